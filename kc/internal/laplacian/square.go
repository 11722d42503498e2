package laplacian

import "github.com/twoforest/twoforest/kc/internal/laplacian/dense"

// thin reports whether packing the panel would cost more than it saves.
func (f *front) thin() bool { return f.width < 3 || f.height-f.width < 8 }

// update adds a·bᵀ to the square, a and b being dense copies of panels.
func (f *front) update(entries, a, b []float64) error {
	size := f.height - f.width
	if f.thin() {
		for k := range f.width {
			at := k*f.height + f.width
			f.updateByColumn(entries, a[at:at+size], b[at:at+size])
		}
		return nil
	}
	dense.Pack(f.pairs, a[f.width:], size, f.width, 1, f.height)
	dense.Pack(f.bundles, b[f.width:], size, f.width, 1, f.height)
	work := float64(size) * float64(size) * float64(f.width) / 2
	return f.crew.run(f.meter, dense.Bundles(size-1), work, func(bundle int, s scratch) {
		corner := bundle * dense.Lanes
		product := s.out[:size-corner]
		dense.Multiply(product, f.bundles[bundle*f.width:][:f.width], f.pairs[corner/2*f.width:])
		for lane := range min(dense.Lanes, size-1-corner) {
			column, places := f.squareColumn(entries, corner+lane)
			under := product[lane+1:][:len(places)]
			for i, place := range places {
				column[place] += under[i][lane]
			}
		}
	})
}

func (f *front) updateByColumn(entries, a, b []float64) {
	for j, factor := range b[:len(b)-1] {
		column, places := f.squareColumn(entries, j)
		under := a[j+1:][:len(places)]
		for i, place := range places {
			column[place] += float64(under[i] * factor)
		}
	}
}

// multiply sets y to the square times x, x and y being dense copies of panels.
// The square is symmetric, with zeros on its diagonal.
func (f *front) multiply(y, entries, x []float64) error {
	size := f.height - f.width
	clear(y[:f.width*f.height])
	if f.thin() {
		for k := range f.width {
			at := k*f.height + f.width
			f.multiplyColumn(y[at:at+size], entries, x[at:at+size])
		}
		return nil
	}
	dense.Pack(f.pairs, x[f.width:], f.width, size, f.height, 1)
	work := float64(size) * float64(size) * float64(f.width)
	return f.crew.run(f.meter, dense.Bundles(size), work, func(bundle int, s scratch) {
		corner := bundle * dense.Lanes
		lanes := min(dense.Lanes, size-corner)
		rows, product := s.in[:size], s.out[:f.width]
		f.gather(rows, entries, corner, lanes)
		dense.Multiply(product, rows, f.pairs)
		for k := range f.width {
			copy(y[k*f.height+f.width+corner:][:lanes], product[k][:])
		}
	})
}

func (f *front) multiplyColumn(y, entries, x []float64) {
	for j, factor := range x[:len(x)-1] {
		column, places := f.squareColumn(entries, j)
		xUnder, yUnder := x[j+1:][:len(places)], y[j+1:][:len(places)]
		var sum float64
		for i, place := range places {
			entry := column[place]
			sum += float64(entry * xUnder[i])
			yUnder[i] += float64(entry * factor)
		}
		y[j] += sum
	}
}

// gather copies whole rows of the square, from the given one on, into a bundle.
func (f *front) gather(rows dense.Bundle, entries []float64, corner, lanes int) {
	if lanes == dense.Lanes {
		for j := range rows[:corner] {
			column, at, to := entries[f.base[j]:], (*[dense.Lanes]int32)(f.places[f.from[j]+corner:]), &rows[j]
			to[0], to[1], to[2], to[3] = column[at[0]], column[at[1]], column[at[2]], column[at[3]]
		}
	} else {
		clear(rows)
		for j := range corner {
			for lane := range lanes {
				rows[j][lane] = entries[f.base[j]+int(f.places[f.from[j]+corner+lane])]
			}
		}
	}
	for lane := range lanes {
		j := corner + lane
		rows[j][lane] = 0
		if j == len(rows)-1 {
			break
		}
		column, places := f.squareColumn(entries, j)
		under := rows[j+1:][:len(places)]
		for i, place := range places {
			under[i][lane] = column[place]
		}
		for other := lane + 1; other < lanes; other++ {
			rows[j][other] = rows[corner+other][lane]
		}
	}
}
