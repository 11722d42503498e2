package component

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/nearest"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
)

// Strong is a chain and the part of it that is used.
type Strong struct {
	Whole, Used *chain.Chain
	States      []int32 // the number in Whole of each state of Used
}

// OfChain takes the largest strong component of a directed graph. Any other chain must be
// all one, and the error for one that is not says where it traps the walk.
func OfChain(whole *chain.Chain) (Strong, error) {
	if whole == nil || whole.States() == 0 {
		return Strong{}, errors.New("the chain has no states: give it at least one")
	}
	used, states := whole.Largest()
	s := Strong{whole, used, states}
	switch {
	case used != whole && whole.Kind() != chain.Directed:
		return s, reducible(whole)
	case used != whole && used.States() == 1:
		return s, remedy.Errorf("no node of the directed graph can be reached again from another, so it has no Kemeny constant: to ignore the directions, use %s", remedy.Set("undirected", true))
	}
	return s, nil
}

func reducible(c *chain.Chain) error {
	var absorbing []int32
	var traps []string
	for _, class := range c.Closed() {
		if len(class) == 1 {
			absorbing = append(absorbing, class[0])
		} else {
			traps = append(traps, "{"+list(c, class)+"}")
		}
	}
	var parts []string
	switch len(absorbing) {
	case 0:
	case 1:
		parts = append(parts, "the state "+list(c, absorbing)+" is absorbing")
	default:
		parts = append(parts, "the states "+list(c, absorbing)+" are absorbing")
	}
	switch len(traps) {
	case 0:
	case 1:
		parts = append(parts, "nothing leaves the closed class "+traps[0])
	default:
		parts = append(parts, "nothing leaves the closed classes "+few(len(traps), 3, func(i int) string { return traps[i] }))
	}
	largest := remedy.Set("directed", true)
	if c.Kind() == chain.Steps { // Its chances of staying are part of it.
		largest = remedy.All(largest, remedy.Set("loops", true))
	}
	return remedy.Errorf("the chain is reducible, so it has no Kemeny constant: %s. Its passage times say how long it takes to end, and where. For the largest set of states that all reach each other, use %s",
		strings.Join(parts, ", and "), largest)
}

func list(c *chain.Chain, states []int32) string {
	return few(len(states), 6, func(i int) string { return strconv.Quote(c.Name(states[i])) })
}

// few lists the first items, and counts the rest.
func few(count, most int, item func(int) string) string {
	var items []string
	for i := range min(count, most) {
		items = append(items, item(i))
	}
	if count > most {
		return strings.Join(items, ", ") + " and " + digits.Group(strconv.Itoa(count-most)) + " more"
	}
	return strings.Join(items, ", ")
}

// Notes says what the largest strong component leaves out, if anything.
func (s Strong) Notes() []string {
	if s.Used == s.Whole {
		return nil
	}
	nodes := s.Whole.States() - s.Used.States()
	return []string{fmt.Sprintf("Not every node reaches every other. This is for the largest strong component, which leaves out %d of %d nodes (%.3g%%) and %d of %d arcs.",
		nodes, s.Whole.States(), 100*float64(nodes)/float64(s.Whole.States()), s.Whole.Arcs()-s.Used.Arcs(), s.Whole.Arcs())}
}

// Find returns the number, in the part that is used, of a state that a user named.
func (s Strong) Find(name string) (int32, error) { return find(name, s.Whole, s.Used, s.Used.States()) }

// named is a graph or a chain.
type named interface {
	Find(name string) (int32, bool)
	Name(int32) string
}

func find(name string, whole, used named, count int) (int32, error) {
	if u, found := used.Find(name); found {
		return u, nil
	}
	if _, found := whole.Find(name); found {
		return 0, fmt.Errorf("%q is outside the largest component: name a node in it", name)
	}
	return 0, fmt.Errorf("there is no node or state %q: %s", name, nearest.Hint(name, count, used.Name))
}
