package contacts

import (
	"testing"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/timeline"
)

func TestTheDownloadKeepsItsColumnsInPlace(t *testing.T) {
	s := &series{Points: []timeline.Point{
		{Start: 0, End: 60, Kemeny: 4.5, Low: 4, High: 5, PerNode: 0.75, Method: kc.Cut, Nodes: 6, Edges: 7, Active: 8, Contacts: 9, Jump: true},
		{Start: 60.5, End: 120, Gap: true},
	}}
	s.Dates = true
	const want = `start,end,kemeny,low,high,kemeny_per_node,nodes,edges,active,contacts,version,date,method,gap,jump
1970-01-01 00:00:00,1970-01-01 00:01:00,4.5,4,5,0.75,6,7,8,9,1,1970-01-01T00:00:00Z,cut,false,true
1970-01-01 00:01:00.5,1970-01-01 00:02:00,,,,,0,0,0,0,1,1970-01-01T00:01:00.5Z,,true,false
`
	if got := string(seriesCSV(s)); got != want {
		t.Errorf("the download is\n%s\nwant\n%s", got, want)
	}
}
