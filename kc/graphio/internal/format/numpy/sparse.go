package numpy

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// sparse is the arrays into which scipy.sparse.save_npz parts a matrix.
type sparse struct {
	*matrix
	prefix string // of their names, in a file that holds other things too
	err    error  // the first
}

func (m *matrix) readSparse() error {
	s := &sparse{matrix: m}
	if err := s.choosePrefix(); err != nil {
		return err
	}
	shape := s.indexes("shape")
	if s.err == nil && len(shape) != 2 {
		return unreadable("the sparse array has %s, where a matrix has 2", fault.Count(len(shape), "dimension"))
	}
	if s.err == nil {
		s.err = m.begin(int(shape[0]), int(shape[1]))
	}
	if s.err != nil {
		return s.err
	}
	switch layout := s.layout(); layout {
	case "csr", "csc":
		s.readCompressed(1, layout == "csc")
	case "bsr":
		s.readCompressed(3, false)
	case "coo":
		s.readCoordinates()
	case "dia":
		s.readDiagonals()
	default:
		s.err = cmp.Or(s.err, unreadable("SciPy's format %s is not read", fault.Quote(layout)))
	}
	m.finish()
	return s.err
}

// choosePrefix finds the adjacency matrix among others, as in the benchmarks for graph neural networks.
func (s *sparse) choosePrefix() error {
	var prefixes []string
	for _, name := range slices.Sorted(maps.Keys(s.Arrays)) {
		if prefix, found := strings.CutSuffix(name, "shape"); found && (prefix == "" || strings.HasPrefix(prefix, "adj")) {
			prefixes = append(prefixes, prefix)
		}
	}
	if len(prefixes) != 1 {
		return unreadable("it is not clear which arrays hold the adjacency matrix")
	}
	s.prefix = prefixes[0]
	return nil
}

func (s *sparse) has(name string) bool { return s.Arrays[s.prefix+name] != nil }

func (s *sparse) use(name string, use func(*array) error) {
	if s.err == nil {
		s.err = s.with(s.prefix+name, use)
	}
}

// layout is CSR or COO, by the arrays there are, if the file does not say.
func (s *sparse) layout() (layout string) {
	if !s.has("format") {
		return map[bool]string{true: "csr", false: "coo"}[s.has("indptr")]
	}
	s.use("format", func(a *array) (err error) {
		layout, err = a.text()
		return err
	})
	return layout
}

// count returns the number of an array's values, within the limit on edges.
func (s *sparse) count(a *array) (int, error) {
	count := 1
	for _, size := range a.shape {
		if count *= size; count > 2*s.Options.Limits.Edges+s.Options.Limits.Nodes {
			return 0, s.Edges.TooManyEdges(0)
		}
	}
	return count, nil
}

func (s *sparse) indexes(name string) []int32 {
	var values reading.Pile[int32]
	s.use(name, func(a *array) error {
		count, err := s.count(a)
		for i := 0; i < count && err == nil; i++ {
			var x float64
			if x, err = a.number(); err == nil && (x != float64(int32(x)) || x < 0 && name != "offsets") {
				err = unreadable("%v in the array %s is not an index", x, fault.Quote(name))
			}
			values.Push(int32(x))
		}
		return err
	})
	return values.Drain()
}

// eachValue adds the values of "data", which must have so many dimensions and blocks.
// place turns a value's position into its row and column, or −1 to leave it out.
func (s *sparse) eachValue(dimensions, blocks int, place func(k int, shape []int) (i, j int)) {
	s.use("data", func(a *array) error {
		count, err := s.count(a)
		if err == nil && (len(a.shape) != dimensions || a.shape[0] != blocks || a.fortran && dimensions > 2) {
			return unreadable("the arrays of the sparse matrix do not agree in size")
		}
		s.Edges.Additive = a.kind != 'b'
		for k := 0; k < count && err == nil; k++ {
			at := k
			if a.fortran && dimensions == 2 {
				at = k%blocks*a.shape[1] + k/blocks
			}
			var x float64
			if x, err = a.number(); err == nil {
				if i, j := place(at, a.shape); i >= 0 {
					err = s.add(i, j, x)
				}
			}
		}
		return err
	})
}

// readCompressed reads rows, or columns, of values or of blocks.
func (s *sparse) readCompressed(dimensions int, byColumn bool) {
	starts, indices := s.indexes("indptr"), s.indexes("indices")
	if s.err == nil && (len(starts) == 0 || starts[0] != 0 || !slices.IsSorted(starts) || int(starts[len(starts)-1]) != len(indices)) {
		s.err = unreadable("the arrays of the sparse matrix do not agree in size")
	}
	line := 0
	s.eachValue(dimensions, len(indices), func(k int, shape []int) (i, j int) {
		height, width := 1, 1
		if len(shape) == 3 {
			height, width = shape[1], shape[2]
		}
		block := k / (height * width)
		for block >= int(starts[line+1]) {
			line++
		}
		i, j = line*height+k/width%height, int(indices[block])*width+k%width
		if byColumn {
			return j, i
		}
		return i, j
	})
}

func (s *sparse) readCoordinates() {
	var rows, columns []int32
	if s.has("coords") {
		both := s.indexes("coords")
		rows, columns = both[:len(both)/2], both[len(both)/2:]
	} else {
		rows, columns = s.indexes("row"), s.indexes("col")
	}
	if s.err == nil && len(rows) != len(columns) {
		s.err = unreadable("the arrays of the sparse matrix do not agree in size")
	}
	s.eachValue(1, len(rows), func(k int, _ []int) (i, j int) { return int(rows[k]), int(columns[k]) })
}

// readDiagonals passes over the values that hang outside the matrix.
func (s *sparse) readDiagonals() {
	offsets := s.indexes("offsets")
	s.eachValue(2, len(offsets), func(k int, shape []int) (i, j int) {
		width := shape[1]
		j = k % width
		if i = j - int(offsets[k/width]); i >= s.rows || j >= s.columns {
			return -1, 0
		}
		return i, j
	})
}
