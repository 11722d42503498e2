package editable

import (
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// Chain is [Graph] for a chain or a directed graph. It follows the largest strong component. An edit that
// changes which states are in that is the event Overtaken, and none is Joined or Split.
type Chain struct {
	Kind chain.Kind
	// Moved is what the last edit did to the component's rates, if its event was Within.
	Moved markov.Move
	roll

	targets [][]int32 // by state, ascending
	weights [][]float64
	volume  float64

	part    *chain.Chain // a copy of the component, or nil
	members []int32      // of the component, or nil until it is needed
	places  []int32      // by state: its place among those, or −1
	arcs    int          // within it
	seen    []int        // by state: the last search that came to it
}

// NewChain takes one that has at least one state.
func NewChain(c *chain.Chain) *Chain {
	e := &Chain{Kind: c.Kind(), roll: newRoll(c.States(), c.Name), targets: make([][]int32, c.States()), weights: make([][]float64, c.States())}
	for u := range int32(c.States()) {
		e.targets[u], e.weights[u] = c.Row(u)
		e.volume += c.Total(u)
	}
	return e
}

// Weight returns the weight of the arc from one state to another, or 0 if there is none.
func (c *Chain) Weight(from, to string) float64 {
	u, knownU := c.numbers[from]
	v, knownV := c.numbers[to]
	if !knownU || !knownV {
		return 0
	}
	if i, found := slices.BinarySearch(c.targets[u], v); found {
		return c.weights[u][i]
	}
	return 0
}

// Volume returns the sum of all the weights.
func (c *Chain) Volume() float64 { return c.volume }

// Copy returns the whole chain as it now is, with names.
func (c *Chain) Copy() (*chain.Chain, error) {
	var from []int32
	for u, targets := range c.targets {
		from = append(from, slices.Repeat([]int32{int32(u)}, len(targets))...)
	}
	whole, err := chain.New(c.Kind, len(c.names), from, slices.Concat(c.targets...), append([]float64{}, slices.Concat(c.weights...)...))
	if err != nil {
		return nil, err
	}
	return whole.WithNames(slices.Clone(c.names))
}

// Component returns a copy of the largest strong component, and finds it anew after any edit.
func (c *Chain) Component() *chain.Chain {
	if c.part != nil {
		return c.part
	}
	whole, _ := c.Copy() // Whoever edits it keeps the volume finite.
	part, members := whole.Largest()
	c.part, c.members, c.places, c.arcs = part, members, slices.Repeat([]int32{-1}, len(c.names)), part.Arcs()
	for place, u := range members {
		c.places[u] = int32(place)
	}
	return part
}

// Size returns that of the component.
func (c *Chain) Size() network.Size {
	if c.members == nil {
		c.Component()
	}
	return network.Size{Nodes: len(c.members), Edges: c.arcs}
}

// LeftOut says what is not in the component.
func (c *Chain) LeftOut() []string {
	size := c.Size()
	if size.Nodes == len(c.names) {
		return []string{}
	}
	return []string{fmt.Sprintf("Not every state reaches every other. κ is that of the largest set that do, which has %d of the %d.", size.Nodes, len(c.names))}
}

// Put gives an arc another weight, and makes the states if they are new. It leaves the component until that is needed.
func (c *Chain) Put(from, to string, weight float64) {
	c.put(c.prepare(from, to, weight).change)
	c.members = nil
}

// Set is [Chain.Put], and tells what that was to the component.
func (c *Chain) Set(from, to string, weight float64) (network.Event, Edit) {
	c.Size()
	edit := c.prepare(from, to, weight)
	return c.perform(edit.change), edit
}

// Undo takes back the latest edit that is still in force, and the states made for it.
func (c *Chain) Undo(edit Edit) network.Event {
	e := c.perform(edit.change.Inverse())
	c.forget(edit.Nodes)
	c.targets, c.weights, c.places = c.targets[:edit.Nodes], c.weights[:edit.Nodes], c.places[:edit.Nodes]
	return e
}

func (c *Chain) prepare(from, to string, weight float64) Edit {
	nodes, before := len(c.names), c.Weight(from, to)
	edit := Edit{network.Change{U: c.number(from), V: c.number(to), Before: before, After: weight}, nodes}
	for range len(c.names) - nodes {
		c.targets, c.weights, c.places = append(c.targets, nil), append(c.weights, nil), append(c.places, -1)
	}
	return edit
}

// put copies the row, which may be shared.
func (c *Chain) put(change network.Change) {
	targets, weights := slices.Clone(c.targets[change.U]), slices.Clone(c.weights[change.U])
	i, found := slices.BinarySearch(targets, change.V)
	if found {
		targets, weights = slices.Delete(targets, i, i+1), slices.Delete(weights, i, i+1)
	}
	if change.After > 0 {
		targets, weights = slices.Insert(targets, i, change.V), slices.Insert(weights, i, change.After)
	}
	c.targets[change.U], c.weights[change.U], c.volume = targets, weights, c.volume+change.Delta()
	c.part = nil
	c.edits++
}

func (c *Chain) perform(change network.Change) network.Event {
	e, u, v := network.Event{Change: change, Kind: network.Elsewhere}, change.U, change.V
	inside := c.places[u] >= 0 && c.places[v] >= 0
	var targets [2][]int32
	var weights [2][]float64
	targets[0], weights[0] = c.inner(u)
	c.put(change)
	switch members := c.members; {
	case inside && (change.After > 0 || c.reaches(u, v)):
		targets[1], weights[1] = c.inner(u)
		e.Kind, c.Moved = network.Within, markov.NewMove(c.Kind, c.places[u], targets, weights)
		c.arcs += len(targets[1]) - len(targets[0])
	case inside || change.Before == 0 && c.reaches(v, u):
		if c.Component(); !slices.Equal(members, c.members) {
			e.Kind = network.Overtaken
		}
	}
	e.Size, e.Anchor = c.Size(), c.members[0]
	return e
}

// inner returns a state's arcs into the component, in the numbers of that.
func (c *Chain) inner(u int32) (targets []int32, weights []float64) {
	for i, v := range c.targets[u] {
		if c.places[v] >= 0 {
			targets, weights = append(targets, c.places[v]), append(weights, c.weights[u][i])
		}
	}
	return targets, weights
}

// reaches searches breadth first, since the way round an arc is mostly short.
func (c *Chain) reaches(from, to int32) bool {
	c.seen = append(c.seen, make([]int, max(len(c.names)-len(c.seen), 0))...)
	c.seen[from] = c.edits
	for queue := []int32{from}; len(queue) > 0 && c.seen[to] != c.edits; queue = queue[1:] {
		for _, v := range c.targets[queue[0]] {
			if c.seen[v] != c.edits {
				c.seen[v], queue = c.edits, append(queue, v)
			}
		}
	}
	return c.seen[to] == c.edits
}
