package factor

import "github.com/twoforest/twoforest/kc/internal/kernel"

// The Schur complement is worked on a tile at a time: its entries are scattered over the
// factor, and a product needs them dense and within the cache.
const (
	tileSize = 64

	// tileStep is no power of two, so that a row does not crowd into few sets of the cache.
	tileStep = tileSize + kernel.Lanes
)

// scratch is one goroutine's room for a tile, and for as many rows of a panel.
type scratch struct {
	tile  kernel.Matrix
	panel kernel.Block
}

const scratchBytes = 8 * tileStep * (tileSize + panelWidth)

func newScratch() scratch {
	return scratch{kernel.Matrix{Data: make([]float64, tileStep*tileSize), Step: tileStep}, make(kernel.Block, tileStep*panelWidth/kernel.Lanes)}
}

// thin reports whether packing the panel would cost more than it saves.
func (f *front) thin() bool { return f.width < 3 || f.height-f.width < kernel.Lanes }

// below returns the rows of a dense copy that lie below the panel's own.
func (f *front) below(panel []float64) kernel.Matrix { return f.matrix(panel).From(f.width, 0) }

// pack copies the rows below the panel into strips of kernel.Lanes rows, each of
// which a product then reads in order. The last strip is filled up with zeros.
func (f *front) pack(panel []float64) {
	size := f.height - f.width
	for k := range f.width {
		column := f.below(panel).From(0, k).Data[:size]
		strip := k
		for ; len(column) >= kernel.Lanes; column = column[kernel.Lanes:] {
			f.strips[strip] = kernel.Row(column)
			strip += f.width
		}
		if len(column) > 0 {
			f.strips[strip] = kernel.Row{}
			move(f.strips[strip][:], column)
		}
	}
}

// strip returns the packed strip that begins with the given row of the Schur complement.
func (f *front) strip(row int) kernel.Matrix {
	return f.strips[row/kernel.Lanes*f.width:][:f.width].Matrix()
}

// updateSchur adds a·bᵀ to the Schur complement, a and b being dense copies of panels.
func (f *front) updateSchur(entries, a, b []float64) error {
	size := f.height - f.width
	if f.thin() {
		for k := range f.width {
			at := k*f.height + f.width
			f.updateByColumn(entries, a[at:at+size], b[at:at+size])
		}
		return nil
	}
	f.pack(a)
	work := float64(size) * float64(size) * float64(f.width) / 2
	return f.monitor.Parallel(len(f.scratch), (size+tileSize-2)/tileSize, work, func(piece, goroutine int) {
		left, s := piece*tileSize, f.scratch[goroutine]
		columns := min(tileSize, size-1-left)
		factors := kernel.Matrix{Data: s.panel.Matrix().Data, Step: tileStep}
		for k := range f.width {
			move(factors.From(0, k).Data, f.below(b).From(left, k).Data[:columns])
		}
		for top := left; top < size; top += tileSize {
			bottom := min(top+tileSize, size)
			tile := kernel.Matrix{Data: s.tile.Data, Step: kernel.Lanes * kernel.Blocks(bottom-top)}
			clear(tile.Data[:tile.Step*columns])
			for row := top; row < bottom; row += kernel.Lanes {
				under := min(columns, row+kernel.Lanes-left) // the columns that have entries in this strip
				kernel.AddProduct(tile.From(row-top, 0), f.strip(row), factors.Transposed(), kernel.Lanes, under, f.width)
			}
			for j := left; j < min(left+columns, bottom-1); j++ {
				first := max(top, j+1)
				f.scatter(entries, j, first, tile.From(first-top, j-left).Data[:bottom-first])
			}
		}
	})
}

// scatter adds numbers to column j of the Schur complement, from the given row down.
func (f *front) scatter(entries []float64, j, row int, numbers []float64) {
	column, places := entries[f.base[j]:], f.places[f.from[j]+row:][:len(numbers)]
	if isRun(places) {
		kernel.Add(column[places[0]:][:len(numbers)], numbers)
		return
	}
	for i, place := range places {
		column[place] += numbers[i]
	}
}

// isRun reports whether ascending places have no gaps, as in the dense top of a factor.
func isRun(places []int32) bool { return int(places[len(places)-1]-places[0]) == len(places)-1 }

func (f *front) updateByColumn(entries, a, b []float64) {
	for j, factor := range b[:len(b)-1] {
		column, places := f.schurColumn(entries, j)
		under := a[j+1:][:len(places)]
		for i, place := range places {
			column[place] += float64(under[i] * factor)
		}
	}
}

// multiplySchur sets y to Sᵀ·x, x and y being dense copies of panels. S lies where the Schur
// complement does, with zeros on its diagonal. Under that it has the given entries, and over
// it the mirror's, transposed. For a graph the two are one array.
func (f *front) multiplySchur(y, entries, mirror, x []float64) error {
	size := f.height - f.width
	clear(y[:f.width*f.height])
	if f.thin() {
		for k := range f.width {
			at := k*f.height + f.width
			f.multiplyColumn(y[at:at+size], entries, mirror, x[at:at+size])
		}
		return nil
	}
	// The product is taken transposed, with a band of the panel for its lanes.
	// That way a tile may lie by rows or by columns, just as it is stored.
	bands := kernel.Blocks(f.width)
	for band := range bands {
		f.packBand(f.strips[band*size:][:size], x, band*bandWidth)
	}
	work := float64(size) * float64(size) * float64(f.width)
	return f.monitor.Parallel(len(f.scratch), (size+tileSize-1)/tileSize, work, func(piece, goroutine int) {
		top, s := piece*tileSize, f.scratch[goroutine]
		rows := min(tileSize, size-top)
		product := s.panel[:bands*rows]
		clear(product)
		for left := 0; left < size; left += tileSize {
			columns := min(tileSize, size-left)
			tile := f.gatherTile(s.tile, entries, mirror, left, columns, top, rows)
			for band := range bands {
				kernel.AddProduct(product[band*rows:].Matrix(), f.strips[band*size+left:].Matrix(), tile, bandWidth, rows, columns)
			}
		}
		for k := range f.width {
			column := f.below(y).From(top, k).Data[:rows]
			for i := range column {
				column[i] = product[k/bandWidth*rows+i][k%bandWidth]
			}
		}
	})
}

// packBand interleaves the columns of a band, from the given one on, as far as
// they lie below the panel. Lanes past the panel's last column are zero.
func (f *front) packBand(band kernel.Block, panel []float64, first int) {
	lanes := min(bandWidth, f.width-first)
	if lanes < bandWidth {
		clear(band)
	}
	for lane := range lanes {
		for i, entry := range f.below(panel).From(0, first+lane).Data[:len(band)] {
			band[i][lane&(bandWidth-1)] = entry
		}
	}
}

func (f *front) multiplyColumn(y, entries, mirror, x []float64) {
	for j, factor := range x[:len(x)-1] {
		column, places := f.schurColumn(entries, j)
		row := mirror[f.base[j]:][:len(column)]
		xUnder, yUnder := x[j+1:][:len(places)], y[j+1:][:len(places)]
		var sum float64
		for i, place := range places {
			sum += float64(column[place] * xUnder[i])
			yUnder[i] += float64(row[place] * factor)
		}
		y[j] += sum
	}
}

// gatherTile copies a tile of multiplySchur's matrix.
func (f *front) gatherTile(tile kernel.Matrix, entries, mirror []float64, top, rows, left, columns int) kernel.View {
	if top < left {
		f.gatherTile(tile, mirror, entries, left, columns, top, rows)
		return tile.Transposed()
	}
	for j := left; j < min(left+columns, top+rows-1); j++ {
		first := max(top, j+1)
		f.gather(tile.From(first-top, j-left).Data[:top+rows-first], entries, j, first)
	}
	if top == left {
		for j := range columns {
			tile.Data[j+j*tile.Step] = 0
			if j == columns-1 {
				break
			}
			row, places := f.schurColumn(mirror, left+j)
			for i, place := range places[:columns-1-j] {
				tile.Data[j+(j+1+i)*tile.Step] = row[place]
			}
		}
	}
	return tile.View()
}

// gather copies from column j of the Schur complement, from the given row down.
func (f *front) gather(numbers, entries []float64, j, row int) {
	column, places := entries[f.base[j]:], f.places[f.from[j]+row:][:len(numbers)]
	if isRun(places) {
		move(numbers, column[places[0]:][:len(numbers)])
		return
	}
	for i, place := range places {
		numbers[i] = column[place]
	}
}
