package trace

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Trip draws a target in proportion to degree, and walks at random from start
// until it arrives. It returns the nodes visited, from start to target. The mean
// number of steps, one less than the number of nodes, is the Kemeny constant,
// whatever the start.
func (t *Tracer) Trip(start int32) ([]int32, error) {
	if err := t.checkNodes(start); err != nil {
		return nil, err
	}
	source := t.stream()
	target, _ := slices.BinarySearch(t.volumes, source.Float64()*t.volumes[len(t.volumes)-1])
	trip := append(make([]int32, 0, 16), start)
	for at := start; at != int32(target); t.steps-- {
		if t.steps <= 0 {
			return nil, ErrSteps
		}
		at = t.table.Step(at, source.Uint64())
		trip = append(trip, at)
	}
	return trip, nil
}

// Draw returns a random spanning tree, drawn in proportion to its weight by
// Wilson's algorithm.
func (t *Tracer) Draw() (Tree, error) {
	t.walker.Begin(t.stream())
	done := t.walker.Advance(t.steps)
	t.steps -= int(t.walker.Steps())
	if !done {
		return Tree{}, ErrSteps
	}
	return t.drawn(), nil
}

// Step is one step of a walk in Wilson's algorithm.
type Step struct {
	From, To int32
	// Path is the walk so far with its loops erased, from its start to To.
	Path []int32
	// Loop is what this step erased, from To around to To. It is nil unless the
	// walk came back to itself.
	Loop []int32
	// Joins reports that To is in the tree, so that Path becomes a branch.
	Joins bool
}

// Wilson is [Tracer.Draw], with every step that it takes.
func (t *Tracer) Wilson() (Tree, []Step, error) {
	var steps []Step
	var path []int32
	w := t.walker
	for w.Begin(t.stream()); !w.Done(); t.steps-- {
		if t.steps <= 0 {
			return Tree{}, nil, ErrSteps
		}
		start, from, size := w.Start(), w.At(), w.Size()
		w.Advance(1)
		lastExit := w.Tree().Parent
		step := Step{From: from, To: lastExit[from], Joins: w.Size() > size}
		if from == start {
			path = []int32{start}
		}
		if i := slices.Index(path, step.To); i >= 0 {
			step.Loop = slices.Concat(path[i:], []int32{step.To})
		}
		path = follow(lastExit, start, step.To)
		step.Path = path
		steps = append(steps, step)
	}
	return t.drawn(), steps, nil
}

func (t *Tracer) drawn() Tree { return t.withParents(slices.Clone(t.walker.Tree().Parent)) }

func (t *Tracer) withParents(parent []int32) Tree { return Tree{t, tree.FromParents(parent)} }

// follow returns the nodes that next leads through, from one node to another.
func follow(next []int32, from, to int32) []int32 {
	path := []int32{from}
	for ; from != to; from = next[from] {
		path = append(path, next[from])
	}
	return path
}
