//go:build !lite

package graphio_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func degreesOf(g *graph.Graph) (degrees []int) {
	g, _ = g.Largest()
	for u := range int32(g.Nodes()) {
		degrees = append(degrees, len(g.Neighbors(u)))
	}
	slices.Sort(degrees)
	return degrees
}

// Each table must give its graph, or be refused with a reading that does.
func TestTablesAreReadRightlyOrRefused(t *testing.T) {
	const seeds = 20
	for _, l := range layouts() {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			tried, refused := 0, 0
			for seed := range uint64(seeds) {
				m := makeGraph(seed)
				if l.largest > 0 && len(m.names) > l.largest {
					continue
				}
				text := m.text(l.write(m))
				g, report, err := graphio.Read(t.Context(), strings.NewReader(text), "", options{})
				right := err == nil && slices.Equal(degreesOf(g), m.degrees())
				if tried++; errors.Is(err, graphio.ErrAmbiguous) {
					refused++
					right = slices.ContainsFunc(report.Readings, func(r graphio.Reading) bool {
						g, _, err := graphio.Read(t.Context(), strings.NewReader(text), "", r.Options)
						return err == nil && slices.Equal(degreesOf(g), m.degrees()) && g.Nodes() == r.Nodes && g.Edges() == r.Edges
					})
				}
				if !right {
					t.Fatalf("seed %d: %v %q\n%s", seed, err, report.Notes, text[:min(len(text), 300)])
				}
			}
			if float64(refused) > math.Ceil(l.doubtful*float64(tried)) {
				t.Errorf("%d of %d were refused", refused, tried)
			}
		})
	}
}

const pawDyads = "a,b,1\na,c,1\na,d,0\nb,c,1\nb,d,0\nc,d,1\n"

var doubtSamples = []sample{
	{name: "ties by name", text: "ego,alter,tie\n" + pawDyads, want: paw, note: "every pair"},
	{name: "ties in words", text: "ego,alter,linked\n" + strings.NewReplacer("1", "TRUE", "0", "FALSE").Replace(pawDyads), want: paw},
	{name: "ties in doubt", text: "ego,alter,toll\n" + pawDyads, want: `!Use --weight toll for an edge where "toll" is not 0 (4 nodes, 4 edges); or --weight none for an edge in every row (4 nodes, 6 edges)`, option: "weight?"},
	{name: "ties waved away", text: "ego,alter,tie\n" + pawDyads, options: options{Weight: "none"}, want: "a-b a-c a-d b-c b-d c-d"},
	{name: "a flag on a sparse graph", text: "from,to,toll\na,b,1\nb,c,0\nc,a,1\nc,d,0\n", want: paw},
	{name: "some pairs that are not edges", text: "u,v,is_edge\n1,2,1\n2,3,1\n3,4,0\n", want: "!zeros", option: "weight?"},
	{name: "an empty diagonal", text: "from,to,weight\na,a,NA\na,b,2\n", want: "a-b:2"},
	{name: "nearly all loops", text: "1 1\n2 2\n3 3\n4 4\n4 5\n", want: "!itself", option: "source?"},
	{name: "loops on the user's word", text: "1 1\n2 2\n3 3\n3 4\n5 5\n", options: options{Source: "1", Target: "2"}, want: "1 2 3-4 5"},
	{name: "a table of nodes", text: "name,team\nAsh,1\nElm,2\nFir,1\nOak,3\nYew,2\nBay,3\nBox,1\nFig,2\n", want: "!table of nodes", option: "source?"},
	{name: "a table of properties", text: "name,age,height,mass\nAsh,12,4.5,80\nElm,31,9.5,420\nFir,7,2.5,33\nOak,90,21.5,6000\nYew,55,6.5,700\n", want: "!line 1"},
	{name: "users and films", text: "userId,movieId\n1,1\n1,2\n2,2\n", want: "!--two-mode yes", option: "two_mode?"},
	{name: "users and films apart", text: "userId,movieId\n1,1\n1,2\n", options: options{TwoMode: "yes"}, want: "left 1-right 1 left 1-right 2"},
	{name: "an id that is a node", text: "id,friend,since\n1,2,2001\n2,3,2004\n3,1,2002\n3,4,2001\n", want: numberedPaw},
	{name: "a rare separator", text: "id#v_1#v_2#name\n7#a#b#x, y\n8#b#c#z\n", want: "a-b b-c"},
	{name: "a last row like a header", text: "a,b,class2,class1\nb,c,class1,class0\nc,a,class0,class2\nc,d,class0,class0\nd,e,class0,class1\ne,f,class1,class2\n", want: paw + " d-e e-f"},
	{name: "fractions or dates", text: "a b 1/2\nb c 1/4\n", want: "!weights or dates", option: "weight?"},
	{name: "fractions", text: "from,to,weight\na,b,1/2\nb,c,25%\n", want: "a-b:0.5 b-c:0.25"},
	{name: "only labels", text: ",Ash,Bay,Cob,Dew\n", want: "!one long row"},
	{name: "a slip among coordinates", text: "x1,y1,x2,y2\nabout 0,0,1,0\n1,0,0,1\n0,0,0,1\n", want: "!line 2"},
	{name: "names with spaces", text: "New York Los Angeles\nLos Angeles Chicago\nChicago New York\n", want: "!line"},
	{name: "triples of nodes", text: "a,b,c\nb,c,d\na,c,d\nd,a,b\n", want: "!--format adjlist", option: "format?"},
	{name: "neighbours with weights", text: "1 2 5 3 7\n2 3 6\n3 4 8 1 7 2 6\n4 3 8\n", want: "!line"},
}

var marginSamples = []sample{
	{name: "totals", text: ",a,b,c,Sum\na,0,2,1,3\nb,2,0,0,2\nc,1,0,0,1\nSum,3,2,1,\n", want: "a-b:2 a-c", note: "totals"},
	{name: "totals with a slip", text: ",a,b,c,Sum\na,0,2,1,4\nb,2,0,0,2\nc,1,0,0,1\nSum,3,2,1,6\n", want: "a-b:2 a-c"},
	{name: "a column of totals", text: ",a,b,c,All\na,0,2,1,3\nb,2,0,0,2\nc,1,0,0,1\n", want: "a-b:2 a-c"},
	{name: "a row of totals", text: ",x,y,z\na,1,0,1\nb,1,1,0\nTotal,2,1,1\n", want: "a-x a-z b-x b-y"},
	{name: "a node named Total", text: ",BP,Eni,Total\nBP,0,2,1\nEni,2,0,5\nTotal,1,5,0\n", want: "BP-Eni:2 BP-Total Eni-Total:5"},
	{name: "a hub that looks like totals", text: "0 1 0 0 1\n1 0 0 0 1\n0 0 0 1 1\n0 0 1 0 1\n1 1 1 1 0\n", want: "1-2 1-5 2-5 3-4 3-5 4-5"},
	{name: "fractions", text: "0 1/2 3\n1/2 0 0/4\n3 0 0\n", want: "1-2:0.5 1-3:3"},
	{name: "two modes with a corner", text: "who,x,y,z\na,1,0,1\nb,0,1,1\n", want: "a-x a-z b-y b-z", note: "bipartite"},
	{name: "two modes with no corner", text: "x y z\na 1 0 1\nb 0 1 1\n", want: "a-x a-z b-y b-z"},
	{name: "two modes, both counted off", text: ",0,1,2\n0,1,0,0\n1,1,1,0\n2,0,1,0\n3,0,1,1\n", want: "column 0-row 0 column 0-row 1 column 1-row 1 column 1-row 2 column 1-row 3 column 2-row 3"},
	{name: "two modes with no labels", text: "1 0 1\n0 1 1\n", options: options{Format: "matrix", TwoMode: "yes"}, want: "column 1-row 1 column 2-row 2 column 3-row 1 column 3-row 2"},
	{name: "short labels", text: ",A,B,C,D\nAsh,0,1,1,0\nBay,1,0,1,0\nCob,1,1,0,1\nDew,0,0,1,0\n", want: "Ash-Bay Ash-Cob Bay-Cob Cob-Dew"},
	{name: "short labels, and directions", text: ",A,B,C,D\nAsh,0,1,1,0\nBay,0,0,1,0\nCob,1,0,0,1\nDew,1,1,1,0\n", want: "!empty diagonal", option: "format?"},
}

var lengthSamples = []sample{
	{name: "a column", text: "from,to,km,weight\na,b,4,9\nb,c,0.5,9\nc,c,0,9\n", options: options{Length: "km"}, want: "a-b:0.25 b-c:2", note: "1 over"},
	{name: "an attribute", text: "p sp 2 2\na 1 2 5\na 2 1 5\n", options: options{Length: "length"}, want: "1-2:0.2"},
	{name: "a matrix", text: "0 2 4\n2 0 0\n4 0 0\n", options: options{Length: "weight"}, want: "1-2:0.5 1-3:0.25"},
	{name: "zero", text: "a b 1\nb c 0\n", options: options{Length: "3"}, want: "!line 2: a length of 0", option: "length"},
	{name: "negative", text: "a b -1\n", options: options{Length: "3"}, want: `!length "-1" is negative`, option: "length"},
	{name: "missing", text: "graph { a -- b [len=2]; b -- c }", options: options{Length: "len"}, want: `!has no "len"`, option: "length"},
	{name: "no such column", text: "from,to\na,b\n", options: options{Length: "km"}, want: "!Give --length", option: "length"},
	{name: "no geometry", text: "from,to\na,b\n", options: options{Length: "geometry"}, want: "!no geometry"},
	{name: "with weights", text: "a b 1", options: options{Length: "3", Weight: "3"}, want: "!leave out --weight", option: "length"},
}

var neighbourSamples = []sample{
	{name: "x.sif", text: "z\na\tpp\tb\tc\nb\tpd\tc\t\nc\tpp\td\n", want: paw + " z"},
	{name: "numbers.sif", text: "1 7 2 3\n2 7 3\n3 8 4\n", want: numberedPaw},
	{name: "named.sif", text: "source\ttarget\tkind\na\tb\tx\n", want: "a-b"},
	{name: "cut SIF", text: "a pp b\nb pp", options: options{Format: "sif"}, want: "!no target"},
	{name: "padded", text: "id,pal1,pal2\n1,2,3\n2,3,NA\n3,4,\n", options: options{Format: "adjlist"}, want: numberedPaw},
	{name: "KONECT's changes", text: "% sym dynamic\n2 1 -1 30\n1 2 +1 10\n2 3 +1 10\n3 4 -1 5\n4 3 +1 6\n", want: "1 2-3 3-4", note: "at the end"},
	{name: "KONECT's large weights", text: "% sym posweighted\n1 2 1999\n2 3 2004\n", want: "1-2:1999 2-3:2004"},
}

func TestDoubts(t *testing.T)     { checkSamples(t, doubtSamples) }
func TestMargins(t *testing.T)    { checkSamples(t, marginSamples) }
func TestLengths(t *testing.T)    { checkSamples(t, lengthSamples) }
func TestNeighbours(t *testing.T) { checkSamples(t, neighbourSamples) }

// The first rows of this table are all one node's, so only the whole graph shows that every pair is listed.
func TestEveryPairPastTheSample(t *testing.T) {
	var text strings.Builder
	text.WriteString("from,to,advice\n")
	for u := range 1100 {
		for v := u + 1; v < 1100; v++ {
			fmt.Fprintf(&text, "%d,%d,%d\n", u, v, min(1, (v-u-1)%500)^1)
		}
	}
	_, report, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "", options{})
	if !errors.Is(err, graphio.ErrAmbiguous) || len(report.Readings) != 2 || report.Readings[0].Options.Weight != "advice" || !report.Readings[0].Partial {
		t.Errorf("got %v and %+v", err, report.Readings)
	}
}
