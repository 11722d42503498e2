package factor

import (
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// panelWidth is the most columns that are handled together. Work inside a panel
// runs slower than the product that follows, and grows with the width; the cost
// of scattering that product shrinks with it.
const panelWidth = 96

// bandWidth is the number of a panel's columns that are finished one at a time.
// What the other bands add to them is a matrix product.
const bandWidth = kernel.Lanes

// front is the workspace for one panel, a run of columns from one supernode. The
// rows below the panel are a clique, so all pairs of them are on the pattern.
// Those entries are the panel's part of the Schur complement: the factorisation
// updates them, and the selected inversion reads them.
//
// A dense copy of a panel has its columns one after another, each with a place
// for every row; only the places under the diagonal mean anything.
type front struct {
	*pattern
	monitor *task.Monitor
	scratch []scratch // one for each goroutine

	begin         int32   // the panel's first column
	width, height int     // height counts the panel's own rows too
	rows          []int32 // the panel's own, and those below

	// For rows i > j of the Schur complement, counted from its corner, the entry is at
	// base[j] + places[from[j]+i].
	base, from []int
	places     []int32

	strips       kernel.Block // see pack
	transposed   [panelWidth]kernel.Row
	coefficients [bandWidth]float64
}

// mostGoroutines is as many as the product of one panel keeps busy.
func mostGoroutines(tallest int) int { return max(1, min(tallest/tileSize, 16)) }

// workspaceBytes bounds the dense copies, packed operands and scratch of a front.
func workspaceBytes(tallest int) int64 {
	const panels = 11
	return 8*panels*int64(min(tallest, panelWidth))*int64(tallest) + int64(mostGoroutines(tallest))*scratchBytes
}

func (p *Plan) newFront(m *task.Monitor) *front {
	f := &front{pattern: &p.pattern, monitor: m, base: make([]int, p.tallest), from: make([]int, p.tallest)}
	for range min(p.limits.Workers, mostGoroutines(p.tallest)) {
		f.scratch = append(f.scratch, newScratch())
	}
	f.strips = make(kernel.Block, kernel.Lanes*kernel.Blocks(p.tallest)*kernel.Blocks(min(p.tallest, panelWidth)))
	return f
}

// newPanel returns room for a dense copy of any panel.
func (f *front) newPanel() []float64 { return make([]float64, min(f.tallest, panelWidth)*f.tallest) }

// forward visits the panels in the order of elimination. The root's column is
// empty, and belongs to none.
func (f *front) forward(visit func() error) error {
	err := f.monitor.Begin("factoring", f.effort)
	root := int32(len(f.nodes) - 1)
	for k := int32(0); k < root && err == nil; k += int32(f.width) {
		err = f.visit(k, min(k+panelWidth, f.first[f.supernodeOf[k]+1], root), visit)
	}
	return err
}

// backward visits panels from the root to the first column.
func (f *front) backward(visit func() error) error {
	err := f.monitor.Begin("inverting", f.effort)
	for end := int32(len(f.nodes) - 1); end > 0 && err == nil; end = f.begin {
		err = f.visit(max(end-panelWidth, f.first[f.supernodeOf[end-1]]), end, visit)
	}
	return err
}

func (f *front) visit(begin, end int32, visit func() error) error {
	f.begin, f.width, f.rows = begin, int(end-begin), f.rowsFrom(begin)
	f.height = len(f.rows)
	f.locate()
	if err := visit(); err != nil {
		return err
	}
	return f.monitor.Advance(float64(f.width) * columnEffort(f.height-1-f.width/2))
}

// locate finds the Schur complement's entries. Its columns that lie in one supernode have
// the same places.
func (f *front) locate() {
	below := f.rows[f.width:]
	for j, used := 0, 0; j < len(below)-1; {
		s := f.supernodeOf[below[j]]
		first, end := f.first[s], f.first[s+1]
		rows := f.pattern.rows[f.rowStart[s]:f.rowStart[s+1]]
		from := used - j - 1
		if used = from + len(below); used > len(f.places) {
			f.places = append(f.places, make([]int32, used)...)
		}
		place, places := int(below[j]-first), f.places[from+j+1:used]
		for i, row := range below[j+1:] {
			place = seek(rows, place+1, row)
			places[i] = int32(place)
		}
		for ; j < len(below) && below[j] < end; j++ {
			f.base[j], f.from[j] = f.start[below[j]]-int(below[j]-first)-1, from
		}
	}
}

// schurColumn returns column j of the Schur complement: its entry for row j+1+i is
// column[places[i]]. The last column has no entries, and may not be asked for.
func (f *front) schurColumn(entries []float64, j int) (column []float64, places []int32) {
	return entries[f.base[j]:], f.places[f.from[j]+j+1 : f.from[j]+f.height-f.width]
}

// under returns the part of a dense copy's column k that is under the diagonal.
func (f *front) under(panel []float64, k int) []float64 {
	return panel[k*f.height+k+1 : (k+1)*f.height]
}

// matrix returns a dense copy as a whole.
func (f *front) matrix(panel []float64) kernel.Matrix {
	return kernel.Matrix{Data: panel, Step: f.height}
}

// load makes a dense copy of the panel.
func (f *front) load(panel, entries []float64) {
	for k := range f.width {
		move(f.under(panel, k), f.column(entries, f.begin+int32(k)))
	}
}

// store writes a dense copy back.
func (f *front) store(entries, panel []float64) {
	for k := range f.width {
		move(f.column(entries, f.begin+int32(k)), f.under(panel, k))
	}
}

// move is copy without the call, which for most columns costs more than they do.
func move(to, from []float64) {
	if len(from) > 16 {
		copy(to, from)
		return
	}
	for i := range from { //nolint:staticcheck // See above.
		to[i] = from[i]
	}
}
