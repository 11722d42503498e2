package answers

import (
	"math"
	"strconv"
	"time"

	"github.com/twoforest/twoforest/kc/timeline"
)

// TimelineColumns heads the CSV of a timeline.
var TimelineColumns = []string{
	"start", "end", "date", "kemeny", "low", "high", "kemeny_per_node", "method", "nodes", "edges", "active", "contacts", "gap", "jump",
}

// TimelineRow returns a window's cells, with numbers as the given function writes them.
// A gap has no values of κ, and only a dated timeline has a date.
func TimelineRow(p timeline.Point, dated bool, number Number) []string {
	var date, kemeny, low, high, perNode string
	if dated {
		date = Date(p.Start).Format(time.RFC3339Nano)
	}
	if !p.Gap {
		kemeny, low, high, perNode = number(p.Kemeny), number(p.Low), number(p.High), number(p.PerNode)
	}
	return []string{
		number(p.Start), number(p.End), date, kemeny, low, high, perNode, string(p.Method),
		strconv.Itoa(p.Nodes), strconv.Itoa(p.Edges), strconv.Itoa(p.Active), strconv.Itoa(p.Contacts), strconv.FormatBool(p.Gap), strconv.FormatBool(p.Jump),
	}
}

// Date returns the time so many seconds after 1970 began, in UTC and to the microsecond.
func Date(seconds float64) time.Time {
	whole, fraction := math.Modf(seconds)
	return time.Unix(int64(whole), int64(fraction*1e9)).Round(time.Microsecond).UTC()
}
