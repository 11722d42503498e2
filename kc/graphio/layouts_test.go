//go:build !lite

package graphio_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// made is a random connected graph, to be laid out in a table.
type made struct {
	*rand.Rand
	names []string
	edges [][2]int
}

func makeGraph(seed uint64) made {
	m := made{Rand: rand.New(rand.NewPCG(seed, 14))}
	n := []int{7, 12, 30, 90, 700}[m.IntN(5)]
	first, words := []int{0, 1, 1001}[m.IntN(3)], m.IntN(2) == 0
	for u := range n {
		if m.names = append(m.names, strconv.Itoa(first+u)); words {
			m.names[u] = string(rune('A'+u%26)) + strings.Repeat("o", 1+u/26%6) + string(rune('b'+u/156))
		}
	}
	seen := map[[2]int]bool{}
	for u := 1; len(m.edges) < n*(3+int(seed%3))/2; u++ {
		e := [2]int{m.IntN(n), m.IntN(n)}
		if u < n {
			e = [2]int{m.IntN(u), u}
		}
		if e = [2]int{min(e[0], e[1]), max(e[0], e[1])}; e[0] != e[1] && !seen[e] {
			seen[e], m.edges = true, append(m.edges, e)
		}
	}
	if m.IntN(2) == 0 {
		slices.SortFunc(m.edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		return m
	}
	m.Shuffle(len(m.edges), func(i, j int) { m.edges[i], m.edges[j] = m.edges[j], [2]int{m.edges[i][1], m.edges[i][0]} })
	return m
}

// list writes a row for each edge. In the form, u and v are its ends, and the other
// letters are columns that have nothing to do with them.
func (m made) list(header, form string) (rows [][]string) {
	if header != "" {
		rows = append(rows, strings.Split(header, ","))
	}
	for i, e := range m.edges {
		start := m.IntN(50)
		cells := map[rune]any{
			'u': m.names[e[0]], 'v': m.names[e[1]], 'U': "Dr " + m.names[e[0]], 'V': "Dr " + m.names[e[1]],
			'c': "class" + strconv.Itoa(e[0]%3), 'C': "class" + strconv.Itoa(e[1]%3),
			'x': float64(e[0]%9) + 0.5, 'y': float64(e[0]/9) + 0.25, 'X': float64(e[1]%9) + 0.5, 'Y': float64(e[1]/9) + 0.25,
			'#': i, 't': 28820 + 20*(i/2), 'T': 28840 + 20*(i/2), 's': start, 'S': start + 1 + m.IntN(9), 'z': 1990 + m.IntN(30),
			'k': 1 + m.IntN(5), 'n': 1 + m.IntN(len(m.names)), 'f': float64(1+m.IntN(999)) / 8, '0': 0, 'r': []string{"likes", "knows"}[m.IntN(2)],
		}
		var row []string
		for _, letter := range form {
			row = append(row, fmt.Sprint(cells[letter]))
		}
		rows = append(rows, row)
	}
	return rows
}

func (m made) joined() map[[2]int]int {
	joined := map[[2]int]int{}
	for _, e := range m.edges {
		joined[e], joined[[2]int{e[1], e[0]}] = 1, 1
	}
	return joined
}

// neighbours writes a row for each node, with a word after it if there is one.
func (m made) neighbours(word string, padded bool) (rows [][]string) {
	lists := map[int][]string{}
	for _, e := range m.edges {
		lists[e[0]] = append(lists[e[0]], m.names[e[1]])
	}
	width := 0
	for _, u := range slices.Sorted(maps.Keys(lists)) {
		rows = append(rows, slices.Concat([]string{m.names[u]}, strings.Fields(word), lists[u]))
		width = max(width, len(lists[u])+1)
	}
	if !padded {
		return rows
	}
	header := []string{"id"}
	for i := 1; i < width; i++ {
		header = append(header, "friend"+strconv.Itoa(i))
	}
	for i, row := range rows {
		rows[i] = append(row, slices.Repeat([]string{"NA"}, width-len(row))...)
	}
	return append([][]string{header}, rows...)
}

// matrix labels its columns with a prefix and a count, or with the nodes' names if that is "=".
func (m made) matrix(prefix string, rowLabels, totals bool) (rows [][]string) {
	names, joined, sums := m.names, m.joined(), make([]int, len(m.names)+1)
	if totals {
		names = append(slices.Clip(names), "Total")
	}
	var header []string
	for u, name := range names {
		var row []string
		for v := range names {
			entry := joined[[2]int{u, v}]
			if last := len(m.names); max(u, v) == last {
				entry = sums[min(u, v)]
			}
			if sums[u] += entry; u < len(m.names) && v < len(m.names) {
				sums[len(m.names)] += entry
			} else {
				sums[u] -= entry
			}
			row = append(row, strconv.Itoa(entry))
		}
		if header = append(header, name); prefix != "=" {
			header[u] = prefix + strconv.Itoa(u+1)
		}
		if rowLabels {
			row = append([]string{name}, row...)
		}
		rows = append(rows, row)
	}
	if rowLabels {
		header = append([]string{[]string{"", "name"}[m.IntN(2)]}, header...)
	}
	if prefix == "" {
		return rows
	}
	return append([][]string{header}, rows...)
}

func (m made) dyads(header string, diagonal bool) [][]string {
	rows, joined := [][]string{strings.Split(header, ",")}, m.joined()
	for u, a := range m.names {
		for v, b := range m.names {
			if u < v || diagonal {
				rows = append(rows, []string{a, b, strconv.Itoa(joined[[2]int{u, v}])})
			}
		}
	}
	return rows
}

// A layout is a way in which people save a graph as a table.
type layout struct {
	name  string
	write func(made) [][]string
	// doubtful is the share of such tables that may be refused.
	doubtful float64
	largest  int // the most nodes to try, or 0
}

func layouts() []layout {
	var all []layout
	for _, l := range []struct {
		header, form string
		doubtful     float64
	}{
		{"", "uv", 0}, {"", "uvk", 0}, {"", "uvn", 0.05}, {"", "uvf", 0}, {"", "uvkt", 0}, {"", "uvksS", 0.05}, {"", "uvcC", 0}, {"", "uvr", 0}, {"", "uvkfn", 0.05},
		{"", "tuv", 0.5}, {"", "tuvcC", 0.5}, {"", "urv", 0.1}, {"", "#uvf", 1}, {"", "xyXY", 0.1},
		{"who,whom", "uv", 0}, {"who,whom,km", "uvf", 0}, {"who,whom,since,trips", "uvzn", 0.05}, {"year,who,whom", "zuv", 0.05}, {"id,who,whom", "#uv", 0.05},
		{"session,trial,who,whom,grade", "0#uvk", 1}, {"V1,V2,V3", "uvk", 0}, {"LINK,A,B,a0,a1,a2", "#uvk0f", 0},
		{"start,end,who,whom", "tTuv", 0.3}, {"start,end,node1,node2", "sSuv", 0.05}, {"i,j,from,to", "uvsS", 0.5}, {"start_time,end_time,sender_id,receiver_id", "tTuv", 0},
		{"from,to,capacity,cost", "uvnn", 0}, {"from,to,foo,bar", "uvnk", 0.05}, {"start,end,km", "uvf", 0}, {"onset,terminus,tail,head", "sSuv", 0},
		{"source,target,source_class,target_class", "uvcC", 0}, {"class1,class2,gene1,gene2", "cCuv", 0}, {"id1,id2,name1,name2", "uvUV", 0},
		{"club,rival,goals1,goals2", "uvkk", 0.3}, {"subject,predicate,object", "urv", 0.05},
		{"x1,y1,x2,y2", "xyXY", 0}, {"x1,x2,y1,y2,km", "xXyYf", 0}, {"from_lon,from_lat,to_lon,to_lat", "xyXY", 0}, {"x1,y1,x2,y2,node_a,node_b", "xyXYuv", 0},
	} {
		all = append(all, layout{l.header + ":" + l.form, func(m made) [][]string { return m.list(l.header, l.form) }, l.doubtful, 0})
	}
	return append(all,
		layout{"neighbours", func(m made) [][]string { return m.neighbours("", false) }, 0.3, 0},
		layout{"padded neighbours", func(m made) [][]string { return m.neighbours("", true) }, 0.1, 0},
		layout{"relations", func(m made) [][]string { return m.neighbours("pp", false) }, 0.1, 0},
		layout{"bare matrix", func(m made) [][]string { return m.matrix("", false, false) }, 0, 90},
		layout{"bare matrix with totals", func(m made) [][]string { return m.matrix("", false, true) }, 0, 90},
		layout{"matrix under V1", func(m made) [][]string { return m.matrix("V", false, false) }, 0, 90},
		layout{"labelled matrix under id1", func(m made) [][]string { return m.matrix("id", true, false) }, 0, 90},
		layout{"labelled matrix", func(m made) [][]string { return m.matrix("=", true, false) }, 0, 90},
		layout{"labelled matrix with totals", func(m made) [][]string { return m.matrix("=", true, true) }, 0, 90},
		layout{"dyads", func(m made) [][]string { return m.dyads("ego,alter,tie", false) }, 0, 90},
		layout{"melted matrix", func(m made) [][]string { return m.dyads("Var1,Var2,advice", true) }, 0.3, 90},
		layout{"dyads in other words", func(m made) [][]string { return m.dyads("from,to,advice", false) }, 1, 90},
	)
}

func (m made) text(rows [][]string) string {
	var b strings.Builder
	separator := []string{",", "\t", ";"}[m.IntN(3)]
	for _, row := range rows {
		b.WriteString(strings.Join(row, separator) + "\n")
	}
	return b.String()
}

// degrees tells a graph from a misreading, whatever its nodes are called.
func (m made) degrees() []int {
	degrees := make([]int, len(m.names))
	for _, e := range m.edges {
		degrees[e[0]]++
		degrees[e[1]]++
	}
	slices.Sort(degrees)
	return degrees
}
