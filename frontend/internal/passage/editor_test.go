package passage

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/a-h/templ"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/chain"
)

type blank struct{ app.View }

func (blank) Enter(url.Values)        {}
func (blank) Render() templ.Component { return templ.NopComponent }

// withRow returns the editor of a matrix whose rows are all the given one. No engine answers it.
func withRow(kind chain.Kind, row ...float64) *Panel {
	browser := offstage.New("")
	host := app.New(browser)
	host.Start(app.Tab{Name: "blank", View: blank{}})
	host.Load(app.Source{})
	offstage.Last(browser, protocol.Load).Reply(protocol.Graph{Kind: kind, Size: protocol.Size{Nodes: len(row)}}, nil)
	p := New(host)
	p.tables = &protocol.Matrices{Names: strings.Split("abcd"[:len(row)], "")}
	for range row {
		p.tables.Entries = append(p.tables.Entries, append([]float64(nil), row...))
	}
	return p
}

func TestWhatIsTypedInARowStays(t *testing.T) {
	for _, c := range []struct {
		kind   chain.Kind
		row    []float64
		typing string // a column of the first row and its text, or a button; | between them
		want   string // the row in force
		says   string
	}{
		{chain.Steps, []float64{.25, .25, .5}, "0=0.3|1=0.2", "[0.3 0.2 0.5]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "0=0.2|1=0.3|2=0.5", "[0.2 0.3 0.5]", ""},
		{chain.Steps, []float64{1, 0, 0}, "0=0.2|1=0.3|2=0.5", "[0.2 0.3 0.5]", ""},
		{chain.Steps, []float64{.5, .5, 0}, "0=0.2|1=0.3", "[0.2 0.8 0]", "sums to 0.5 so far"},
		{chain.Steps, []float64{.5, .25, .25}, "0=0.2|1=0.3|0=0.1", "[0.1 0.3 0.6]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "0=0.2|1=0.3|2=0.5|0=0.6", "[0.6 0.15 0.25]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "0=0.8|1=0.5", "[0.8 0.1 0.1]", "more than 1"},
		{chain.Steps, []float64{.5, .25, .25}, "0=0.8|1=0.5|0=0.4", "[0.4 0.5 0.1]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "0=0.8|1=0.55|share", "[0.4 0.55 0.05]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "0=0.8|1=0.5|discard", "[0.8 0.1 0.1]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "1=0.333 0.333 0.333|scale", "[0.333333 0.333333 0.333333]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "2=[1/2, 10%, 0.4]", "[0.5 0.1 0.4]", ""},
		{chain.Steps, []float64{.5, .25, .25}, "0=oops|1=0.1", "[0.5 0.25 0.25]", "“oops”, in the row “a”, is not a probability"},
		{chain.Steps, []float64{.7, .3}, "0=0.4|1=0.1", "[0.9 0.1]", ""},
		{chain.Directed, []float64{1, 2}, "0=0,25", "[1 2]", "“0,25”"},
		{chain.Directed, []float64{1, 2, 3}, "0=1,000,000", "[1 2 3]", "“1,000,000”"},
		{chain.Directed, []float64{1, 2, 3}, "0=1 000", "[1 2 3]", "“1 000”"},
		{chain.Directed, []float64{1, 2, 3}, "0=4,0,6", "[4 0 6]", ""},
		{chain.Directed, []float64{1, 2, 3}, "1=7\t8", "[1 7 8]", ""},
		{chain.Directed, []float64{1, 2, 3}, "2=7\t8", "[1 2 3]", "does not fit"},
		{chain.Rates, []float64{0, 2, 3}, "1=-9 4 5", "[0 4 5]", ""},
	} {
		p := withRow(c.kind, c.row...)
		for step := range strings.SplitSeq(c.typing, "|") {
			if column, text, typed := strings.Cut(step, "="); typed {
				p.handle(&app.Event{Action: "passage.entry", Name: "0-" + column, Value: text})
			} else {
				p.handle(&app.Event{Action: "passage." + step, Arg: "0"})
			}
		}
		said := p.misfit
		if d := p.typed[0]; d != nil {
			said = d.problem
		}
		if got := fmt.Sprintf("%.6g", p.tables.Entries[0]); got != c.want || !strings.Contains(said, c.says) || (said == "") != (c.says == "") {
			t.Errorf("%v after %q is %s, and the page says %q; want %s and %q", c.row, c.typing, got, said, c.want, c.says)
		}
	}
}
