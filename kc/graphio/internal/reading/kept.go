package reading

import (
	"slices"
	"strings"
)

// MostKept bounds the attributes of nodes, and those of edges. Each takes memory
// for every node or edge, however few have it.
const MostKept = 100

// Kept is what a file says beyond its graph.
type Kept struct {
	Nodes, Links Columns
	Origin
	// The edges as the file lists them, without those that the rules leave out.
	From, To []int32
	Weights  []float64 // nil if the file gives none
	Directed []bool    // nil if none is
}

// Origin is what an export needs to open in the program that the file came from. Package graphio explains it.
type Origin struct {
	Whole Columns // with one value each
	Types map[string]string
	IDs   []string
}

// DescribeGraph gives the whole graph an attribute.
func (r *Reading) DescribeGraph(name, value string) {
	if r.Kept != nil {
		r.Kept.Whole.set(0, []Attribute{{name, value}})
	}
}

// Attribution is the graph's attribute that says whom to credit. In a comment or a description, it follows AttributionMark.
const (
	Attribution     = "attribution"
	AttributionMark = "Attribution: "
)

// FindAttribution takes the attribution from free text, if that is one.
func (r *Reading) FindAttribution(text string) {
	if credit, found := strings.CutPrefix(text, AttributionMark); found {
		r.DescribeGraph(Attribution, strings.TrimSpace(credit))
	}
}

// Identify gives an id to the edge that is about to be added.
func (r *Reading) Identify(id string) {
	if k := r.Kept; k != nil && (id != "" || k.IDs != nil) {
		k.IDs = (&Values{Values: k.IDs}).pad(r.Edges.Len() + 1)
		k.IDs[r.Edges.Len()] = id
	}
}

// Columns holds attributes by name, in the order in which they first came.
type Columns struct {
	List []Values
	Lost bool // there were more than MostKept
}

// Values is one attribute of all nodes or all edges. "" is no value.
type Values struct {
	Name   string
	Values []string
}

// set gives an item those attributes that it does not have yet.
func (c *Columns) set(item int, attributes []Attribute) {
	for _, a := range attributes {
		if a.Name == "" || a.Value == "" {
			continue
		}
		i := slices.IndexFunc(c.List, func(v Values) bool { return v.Name == a.Name })
		if i < 0 && len(c.List) == MostKept {
			c.Lost = true
			continue
		}
		if i < 0 {
			i, c.List = len(c.List), append(c.List, Values{Name: a.Name})
		}
		if values := c.List[i].pad(item + 1); values[item] == "" {
			values[item] = a.Value
		}
	}
}

func (v *Values) pad(size int) []string {
	v.Values = append(v.Values, make([]string, max(0, size-len(v.Values)))...)
	return v.Values
}

// Keeps reports whether attributes are wanted, so that a reader can spare the work.
func (r *Reading) Keeps() bool { return r.Kept != nil }

// Describe gives a node attributes.
func (r *Reading) Describe(u int32, attributes ...Attribute) {
	if r.Kept != nil {
		r.Kept.Nodes.set(int(u), attributes)
	}
}

// Link is [Edges.Add] for an edge with attributes.
func (r *Reading) Link(line int, u, v int32, weight float64, attributes []Attribute) error {
	if r.Kept != nil && weight != 0 {
		r.Kept.Links.set(r.Edges.Len(), attributes)
	}
	return r.Edges.Add(line, u, v, weight)
}

// keepLinks copies the edges before the rules merge them. An edge that is listed both ways is kept once,
// unless the file has directions or attributes.
func (r *Reading) keepLinks(list edgeArrays, mirrored bool) {
	k, e := r.Kept, &r.Edges
	once := mirrored && !e.Directed && len(k.Links.List) == 0
	var places []int
	for i, u := range list.from {
		if v := list.to[i]; u < v || u > v && !once || u == v && r.Options.Loops {
			places = append(places, i)
		}
	}
	k.From, k.To = pick(list.from, places), pick(list.to, places)
	if list.weights != nil {
		k.Weights = pick(list.weights, places)
	}
	if e.Directed {
		k.Directed = pick(e.directions(len(list.from)), places)
	}
	if !slices.Contains(k.Directed, true) {
		k.Directed = nil
	}
	if k.IDs != nil {
		k.IDs = pick((&Values{Values: k.IDs}).pad(len(list.from)), places)
	}
	for i := range k.Links.List {
		k.Links.List[i].Values = pick(k.Links.List[i].pad(len(list.from)), places)
	}
	for i := range k.Nodes.List {
		k.Nodes.List[i].pad(len(e.Names.List))
	}
	if k.Nodes.Lost || k.Links.Lost {
		r.Note("Kept only the first %d attributes of the nodes, and of the edges.", MostKept)
	}
}

func pick[T any](values []T, places []int) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}
