package atlas

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/internal/draw/layout"
	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Source is all that a graph's file says. The atlases of all its versions share it.
type Source struct {
	*graphio.Network
	number map[string]int32

	labels  []string   // by node, if the file has any
	streets [][]string // by node: the labels of its links, in order; nil if those have none
	near    []string   // by node: the nearest of those labels
	metres  float64    // in a unit of y, or 0 if that is not known
	credit  string
}

// NewSource indexes a network.
func NewSource(n *graphio.Network) *Source {
	s := &Source{Network: n, number: component.Numbers(n.Graph.Nodes(), n.Graph.Name), labels: valuesOf(n.NodeAttributes, isLabel)}
	// Off a map, an edge's label is seldom a place.
	if names := valuesOf(n.LinkAttributes, isLabel); names != nil && (n.X != nil || valuesOf(n.LinkAttributes, named("street")) != nil) {
		s.streets = make([][]string, n.Graph.Nodes())
		for i, name := range names {
			for _, u := range [2]int32{n.From[i], n.To[i]} {
				if at, found := slices.BinarySearch(s.streets[u], name); !found && name != "" && len(s.streets[u]) < mostStreets {
					s.streets[u] = slices.Insert(s.streets[u], at, name)
				}
			}
		}
		s.findNear()
	}
	said := func(name string) string { return strings.Join(valuesOf(n.GraphAttributes, named(name)), "") }
	if s.credit = said("attribution"); s.credit == "" && valuesOf(n.LinkAttributes, named("osmid")) != nil {
		s.credit = "© OpenStreetMap contributors"
	}
	if n.Geographic {
		s.metres = metresPerDegree
	} else if inMetres(said("crs")) {
		s.metres = 1
	}
	return s
}

// findNear spreads the streets' names along the edges that have none.
func (s *Source) findNear() {
	var queue []int32
	s.near = make([]string, len(s.streets))
	for u, streets := range s.streets {
		if len(streets) > 0 {
			s.near[u], queue = streets[0], append(queue, int32(u))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, v := range s.Graph.Neighbors(queue[i]) {
			if s.near[v] == "" {
				s.near[v], queue = s.near[queue[i]], append(queue, v)
			}
		}
	}
}

const mostStreets, metresPerDegree = 3, 111_195

// inMetres knows the zones of UTM and a few national grids. Web Mercator is not among them: its unit is a metre only at the equator.
func inMetres(crs string) bool {
	crs = strings.ToLower(crs)
	code, _ := strconv.Atoi(crs[strings.LastIndexAny(crs, ":/")+1:]) // Anything else is none.
	zone := code % 100
	return strings.Contains(crs, "proj=utm") && !strings.Contains(crs, "ft") || slices.Contains([]int{2056, 2154, 27700, 28992}, code) ||
		(code/100 == 326 || code/100 == 327) && zone <= 60 || code/100 == 258 && zone >= 28 && zone <= 38 || code/100 == 269 && zone <= 23
}

func named(want string) func(string) bool {
	return func(name string) bool { return strings.EqualFold(name, want) }
}

func isLabel(name string) bool {
	return slices.Contains([]string{"label", "name", "street"}, strings.ToLower(name))
}

// valuesOf returns those of the first such attribute that has any, or nil.
func valuesOf(attributes []graphio.Attribute, such func(name string) bool) []string {
	for _, a := range attributes {
		if such(a.Name) && slices.ContainsFunc(a.Values, func(text string) bool { return text != "" }) {
			return a.Values
		}
	}
	return nil
}

// isID tells a name such as 4711, n12 or a pair of coordinates from one that says something.
func isID(name string) bool {
	return strings.ContainsFunc(name, unicode.IsDigit) && !strings.ContainsFunc(name[1:], unicode.IsLetter)
}

const nearMark = "near "

// title calls a node by its label, or by its streets if its name is a mere id. The number may be −1.
func (s *Source) title(u int32, name string) string {
	switch {
	case u < 0:
	case s.labels != nil && s.labels[u] != "" && (s.labels[u] != name || !isID(name)):
		return s.labels[u]
	case s.streets == nil || s.near[u] == "" || !isID(name):
	case len(s.streets[u]) == 0:
		return nearMark + s.near[u]
	case len(s.streets[u]) > 1:
		return strings.Join(s.streets[u], " & ")
	case len(s.Graph.Neighbors(u)) == 1:
		return "end of " + s.streets[u][0]
	default:
		return "junction on " + s.streets[u][0]
	}
	return name
}

// along calls a node as one does on a given street, which goes without saying. It gives nothing for a node with only an id.
func (s *Source) along(street string, u int32, name string) string {
	title := s.title(u, name)
	if u < 0 || s.streets == nil || !isID(name) || s.labels != nil && title == s.labels[u] {
		return title
	}
	others := slices.DeleteFunc(slices.Clone(s.streets[u]), func(other string) bool { return other == street })
	if len(others) == 0 && len(s.Graph.Neighbors(u)) == 1 {
		return "its end"
	}
	return strings.Join(others, " & ")
}

// find returns the number of a node, or −1.
func (s *Source) find(name string) int32 {
	if u, found := s.number[name]; found {
		return u
	}
	return -1
}

// has reports whether the file has a node or a link of that name or label, in any case.
func (s *Source) has(typed string) bool {
	for u := range int32(s.Graph.Nodes()) {
		if strings.EqualFold(s.Graph.Name(u), typed) {
			return true
		}
	}
	return slices.ContainsFunc(s.labels, named(typed)) || slices.ContainsFunc(valuesOf(s.LinkAttributes, isLabel), named(typed))
}

// trace returns the course of each link that bends, from its well-known text.
func (s *Source) trace(projection layout.Projection) (courses [][]float32) {
	for i, text := range valuesOf(s.LinkAttributes, named("geometry")) {
		kind, points, _ := strings.Cut(strings.TrimSuffix(strings.TrimSpace(text), ")"), "(")
		if !strings.HasPrefix(strings.ToUpper(kind), "LINESTRING") || strings.Count(points, ",") < 2 {
			continue
		}
		var course []float32
		for point := range strings.SplitSeq(points, ",") {
			numbers := append(strings.Fields(point), "", "")
			x, errX := strconv.ParseFloat(numbers[0], 64)
			y, errY := strconv.ParseFloat(numbers[1], 64)
			across, down := projection.Place(x, y)
			if cmp.Or(errX, errY) != nil || !(max(across, -across, down, -down) < 1e30) {
				course = nil
				break
			}
			course = append(course, across, down)
		}
		if courses == nil {
			courses = make([][]float32, len(s.From))
		}
		courses[i] = course
	}
	return courses
}
