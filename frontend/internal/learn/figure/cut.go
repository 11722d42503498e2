package figure

import (
	"cmp"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/kc/trace"
)

// cutFigure snaps a tree at one edge after another.
type cutFigure struct {
	*script
	tree   trace.Tree
	shares []trace.Share
}

// The moments of a cut.
const (
	whole = iota
	snapped
	gathered
)

// composeSnap is for a reader who knows no term yet. It makes the most even cuts of a random tree.
func composeSnap(s *script) error {
	const cuts = 4
	tree, err := s.tracer.Draw()
	if err != nil {
		return err
	}
	f := &cutFigure{s, tree, tree.Shares()}
	slices.SortStableFunc(f.shares, func(a, b trace.Share) int { return cmp.Compare(worth(b.Forest), worth(a.Forest)) })
	f.show(glance, 0, whole, "A random tree joins all the nodes.")
	for i := range min(cuts, len(f.shares)) {
		f.show(glance, i, snapped, "Snap one edge, and there are two trees.")
		f.show(glance*3/2, i, gathered, "Each half adds up its nodes’ numbers of edges: its volume.")
		if i == 0 {
			s.poster()
		}
		f.show(glance, i, whole, "Mend it. Enough such cuts give the constant.")
	}
	return nil
}

func composeCut(s *script) error {
	_, tree, err := s.chooseExample()
	if err != nil {
		return err
	}
	f := &cutFigure{s, tree, tree.Shares()}
	s.cues = map[int]Cue{}
	f.show(read, 0, whole, "A spanning tree, with each node’s degree. Click any thick edge to cut it.")
	s.poster()
	for i, share := range f.shares {
		forest, name, first := share.Forest, sketch.EdgeName(share.From, share.To), s.Steps()
		s.cues[f.item(i, whole)], s.cues[f.item(i, snapped)] = Cue{first, first + 1}, Cue{first + 2, first + 2}
		f.show(glance*2/3, i, snapped, "Cut "+name+", and the tree falls into the 2-forest "+sides(forest)+".")
		f.show(read, i, gathered, "Each side adds up its degrees. The forest is worth "+draw.Number(forest.NearVolume)+" × "+draw.Number(forest.FarVolume)+
			" = "+draw.Number(worth(forest))+". Click the gap to mend it, or cut another edge.")
		f.show(glance, i, whole, name+" is back, and the tree is whole.")
	}
	return nil
}

func worth(f trace.Forest) float64 { return f.NearVolume * f.FarVolume }

// item numbers the clicks on an edge, while it is whole or snapped, after those on nodes.
func (f *cutFigure) item(edge, moment int) int { return sketch.MaxNodes + 2*edge + moment }

func (f *cutFigure) show(hold time.Duration, cut, moment int, caption string) {
	f.single(hold, caption, func() draw.Panel {
		scene, share, title := draw.TreeScene(f.sketch, f.tree.Edges()), f.shares[cut], "One tree"
		var far []bool
		if moment != whole {
			far, title = share.Forest.Far, "Two trees: a 2-forest"
			scene.Split(share.Forest.Edges, far)
			scene.Edge(share.From, share.To, "gap")
		}
		scene.Halves(f.tree.Edges(), far)
		f.tagDegrees(scene)
		var foot *svg.Element
		if moment == gathered {
			foot = scene.Gather(far, share.Forest.NearVolume, share.Forest.FarVolume)
		}
		if f.cues != nil {
			for i, edge := range f.shares {
				state := whole
				if i == cut && moment != whole {
					state = snapped
				}
				scene.Clickable(edge.From, edge.To, f.item(i, state))
			}
		}
		return draw.NewPanel(title, scene.Element(), foot)
	})
}
