package figure

import (
	"fmt"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// This file has the small figures that lead up to the ledger, one idea each.

func composePaths(s *script) error {
	node, tree, err := s.chooseExample()
	if err != nil {
		return err
	}
	s.Choice.Tree = 0 // several are shown
	name, fixed := sketch.Name(node), s.tracer.Reference().Path(node)
	bare := func(caption string, path []int32, legend ...draw.Key) {
		s.single(read, caption, func() draw.Panel {
			scene := draw.NewScene(s.sketch)
			scene.Root(s.root)
			scene.Choose(node)
			scene.Route(path, "fixed")
			return draw.NewPanel("The graph", scene.Element(), draw.Legend(draw.Height-46, legend...))
		})
	}
	bare("Call "+sketch.Name(s.root)+" the root, and follow one other node, "+name+".", nil)
	bare("Before any tree is drawn, give "+name+" a fixed path to the root: "+spell(fixed)+".", fixed, draw.Key{Class: "route fixed", Meaning: "fixed path"})
	for i, title := range []string{"A spanning tree", "Another tree", "And another"} {
		if i > 0 {
			if tree, err = s.tracer.Draw(); err != nil {
				return err
			}
		}
		shown, terms := bothPaths(tree, node), termsOf(tree, node)
		s.showPaths(title, shown, nil, nil, title+". Its one way from "+name+" to the root is the tree path: "+spell(tree.Path(node))+".")
		s.showPaths(title, shown, terms, nil, "The fixed path and this tree path have "+shared(terms)+".")
		if i == 0 {
			s.poster()
		}
	}
	return nil
}

func composeSign(s *script) error {
	node, tree, err := s.chooseExample()
	if err != nil {
		return err
	}
	terms := termsOf(tree, node)
	show := func(caption string, marked, signed []trace.Term) {
		s.showPaths("A spanning tree", bothPaths(tree, node), marked, signed, caption)
	}
	show(sketch.Name(node)+"’s two paths have "+shared(terms)+".", terms, nil)
	for i, term := range terms {
		show("The two arrows cross "+sketch.EdgeName(term.From, term.To)+" "+way(term.Sign)+": "+draw.SignClass(term.Sign)+".", terms[i:i+1], terms[:i+1])
	}
	show("Every shared edge has its sign. An edge that is on only one of the paths gets none.", nil, terms)
	return nil
}

func composeTerm(s *script) error {
	node, tree, err := s.chooseExample()
	if err != nil {
		return err
	}
	terms, name := termsOf(tree, node), sketch.Name(node)
	show := func(caption string, shown comparison, foot string) {
		s.single(read, caption, func() draw.Panel {
			scene := shown.scene(s)
			for u := range int32(s.graph.Nodes()) {
				if shown.cut && !shown.term.Forest.Far[u] {
					scene.Tag(u, "strong near volume", draw.Short(s.graph.Degree(u)))
				}
			}
			return draw.NewPanel("A spanning tree", scene.Element(), svg.Text("mid strong term", draw.Width/2, draw.Height-26, foot))
		})
	}
	uncut := bothPaths(tree, node)
	show(name+" has degree "+draw.Short(s.graph.Degree(node))+", and its paths have "+shared(terms)+". Cut one at a time.", uncut, "")
	var sum float64
	var parts []string
	for i := range terms {
		term := &terms[i]
		value := draw.Signed(term.Value * s.volume)
		sum, parts = sum+term.Value*s.volume, append(parts, value)
		show(fmt.Sprintf("Cut %s. The root’s side has volume %s. The term is %s’s degree times that%s, and its sign is %s.", sketch.EdgeName(term.From, term.To),
			s.nearDegrees(term.Forest), name, s.ifWeighted(", over the edge’s weight"), draw.SignClass(term.Sign)),
			atTerm(tree, term), fmt.Sprintf("%s (%s) = %s", value[:strings.IndexAny(value, "0123456789")], s.factors(term), value))
		if i == 0 || term.Sign < 0 {
			s.poster()
		}
	}
	total := draw.Number(denoise(sum, s.volume))
	show("In this tree, "+name+" adds "+total+" in all"+svg.If(len(parts) > 1, "("+strings.Join(parts, " ")+")")+". Every other node is treated the same way.", uncut, name+" adds "+total)
	return nil
}

// nearDegrees writes the volume of the root's side, as a sum if that is short.
func (s *script) nearDegrees(f trace.Forest) string {
	var degrees []string
	for u, far := range f.Far {
		if !far {
			degrees = append(degrees, draw.Short(s.graph.Degree(int32(u))))
		}
	}
	if len(degrees) < 2 || len(degrees) > 6 {
		return draw.Short(f.NearVolume)
	}
	return strings.Join(degrees, " + ") + " = " + draw.Short(f.NearVolume)
}

// showPaths adds a frame of a node's two paths, with some shared edges marked and some signed.
func (s *script) showPaths(title string, c comparison, marked, signed []trace.Term, caption string) {
	s.single(read, caption, func() draw.Panel {
		scene := c.paths(s)
		for _, term := range marked {
			scene.Edge(term.From, term.To, "near marked")
		}
		for _, term := range signed {
			scene.Sign(term.From, term.To, term.Sign)
		}
		return c.panel(title, scene)
	})
}

// shared names the edges of some terms: "2 shared edges: A–B, B–C".
func shared(terms []trace.Term) string {
	if len(terms) == 0 {
		return "no shared edge"
	}
	edges := make([]graph.Edge, len(terms))
	for i, term := range terms {
		edges[i] = graph.Edge{U: term.From, V: term.To}
	}
	return widget.Plural(len(terms), "shared edge") + ": " + list(edges)
}
