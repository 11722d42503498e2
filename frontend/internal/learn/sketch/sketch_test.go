package sketch

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/kc/graph"
)

// After any edits, nodes keep their distance, the sketch survives a link, and
// the sketch that was edited is as it was.
func TestRandomEdits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	s := Ring(graph.Cycle(MaxNodes))
	for range 2000 {
		nodes, edges := s.Text()
		at := svg.Pt(random.Float64()*500-70, random.Float64()*400-70)
		u, v := random.Int32N(int32(len(s.Nodes))), random.Int32N(int32(len(s.Nodes)))
		next := s
		switch random.IntN(8) {
		case 0, 1:
			next, _ = s.WithNode(at)
		case 2:
			if len(s.Nodes) > 1 {
				next = s.WithoutNode(u)
			}
		case 3:
			next = s.Moved(u, at)
		case 4:
			next = s.WithoutEdge(u, v)
		default:
			next, _ = s.WithEdge(u, v, random.Float64()*120)
		}
		if parsed, err := Parse(nodes, edges); err != nil || !parsed.Equal(s) {
			t.Fatalf("%s %s reads back as %v, not %v (%v)", nodes, edges, parsed, s, err)
		}
		s = next
		for u, p := range s.Nodes {
			if !s.clear(p, int32(u)) || p != onSheet(p) {
				t.Fatalf("node %d at %v is crowded or off the sheet: %v", u, p, s.Nodes)
			}
		}
	}
}

func TestPresetsAreConnectedAndSurviveALink(t *testing.T) {
	for _, p := range Presets {
		g, err := p.Sketch.Graph()
		if err != nil {
			t.Fatal(err)
		}
		parsed, _ := Parse(p.Sketch.Text())
		if _, sizes := g.Components(); len(sizes) != 1 || !parsed.Equal(p.Sketch) {
			t.Errorf("%s has %d pieces, and reads back as %v", p.ID, len(sizes), parsed)
		}
	}
}

func TestFromGraphScalesWeightsThatAreOutOfRange(t *testing.T) {
	for weights, want := range map[[2]float64]string{
		{80, 1200}: "AB0.8_BC12", {0.5, 100}: "AB0.5_BC100", {7e-5, 3e-4}: "AB7_BC30", {2, 16000}: "AB0.0125_BC100",
	} {
		g, _ := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: weights[0]}, {U: 1, V: 2, Weight: weights[1]}})
		s, _, err := FromGraph(g, nil)
		if _, edges := s.Text(); err != nil || edges != want {
			t.Errorf("%v became %s (%v), want %s", weights, edges, err, want)
		}
	}
}

func TestFromGraphKeepsNamesThatAreItsLetters(t *testing.T) {
	for names, want := range map[string]string{"C A B": "AB_AC []", "b c a": "AC_BC []", "hub A a": "AB_AC [ hub a]"} {
		g, _ := graph.Path(3).WithNames(strings.Fields(names))
		s, _, err := FromGraph(g, nil)
		if _, edges := s.Text(); err != nil || fmt.Sprint(edges, " ", s.Names) != want {
			t.Errorf("the path %s became %s %q (%v), want %s", names, edges, s.Names, err, want)
		}
	}
}

func TestFromGraphRefusesWhatItCannotDraw(t *testing.T) {
	uneven, _ := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1e6}, {U: 1, V: 2, Weight: 1}})
	for _, g := range []*graph.Graph{uneven, graph.Path(MaxNodes + 1)} {
		if _, _, err := FromGraph(g, nil); err == nil {
			t.Errorf("drew a graph of %d nodes and volume %v", g.Nodes(), g.Volume())
		}
	}
	want := Ring(graph.Star(5))
	want.Names = []string{"0", "1", "2", "3", "4"}
	if s, _, err := FromGraph(graph.Star(5), nil); err != nil || !s.Equal(want) {
		t.Errorf("the star became %v (%v)", s, err)
	}
}
