package graphio_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio"
)

func TestFollowingARemedyGetsPastTheError(t *testing.T) {
	for _, c := range []struct {
		text     string
		options  graphio.Options
		remedies int
	}{
		{"a b -1\nb c 1\n", graphio.Options{}, 3},
		{"a b 1999\n", graphio.Options{}, 2},
		{"a;b;1,234\n", graphio.Options{}, 2},
		{"a b\n", graphio.Options{Format: "xlsx"}, 1},
		{"from,to,km\na,b,-1\n", graphio.Options{Length: "km"}, 1},
		{"ego,alter,advice,met\na,b,1,1\na,c,1,1\na,d,0,1\nb,c,1,0\nb,d,0,1\nc,d,1,1\n", graphio.Options{}, 3},
	} {
		_, _, err := graphio.ReadWalk(t.Context(), strings.NewReader(c.text), "f", c.options)
		if err == nil {
			t.Fatalf("%q was read", c.text)
		}
		followed := 0
		for _, part := range remedy.Of(err) {
			if part.Changes() == nil {
				continue
			}
			followed++
			o := c.options
			changes := json.NewDecoder(bytes.NewReader(testkit.Must(json.Marshal(part.Changes()))))
			changes.DisallowUnknownFields()
			if err := changes.Decode(&o); err != nil {
				t.Fatal(err)
			}
			if _, _, err := graphio.ReadWalk(t.Context(), strings.NewReader(c.text), "f", o); err != nil {
				t.Errorf("%q with %s: %v", c.text, part.Words, err)
			}
		}
		if followed != c.remedies {
			t.Errorf("%v has %d remedies, want %d", err, followed, c.remedies)
		}
	}
}

func TestAdviceRepeatsOnlyTheNotesThatNameOptions(t *testing.T) {
	_, report, err := graphio.Read(t.Context(), strings.NewReader("a b\nb a\nb b\n"), "", graphio.Options{})
	if err != nil || len(report.Notes) != 2 || len(report.Advice) != 1 || report.Advice[0].String() != report.Notes[0] || report.Advice[0].First() != "loops" {
		t.Errorf("got the notes %q, the advice %q and %v", report.Notes, report.Advice, err)
	}
}
