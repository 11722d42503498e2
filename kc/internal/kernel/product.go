package kernel

// Matrix is stored by columns: entry (i, j) is Data[i + j·Step].
type Matrix struct {
	Data []float64
	Step int
}

// From returns the part of the matrix that has entry (i, j) in its corner.
func (m Matrix) From(i, j int) Matrix { return Matrix{m.Data[i+j*m.Step:], m.Step} }

// View is a matrix stored in any way: entry (i, j) is Data[i·Down + j·Across].
type View struct {
	Data         []float64
	Down, Across int
}

// View returns the matrix as it is.
func (m Matrix) View() View { return View{m.Data, 1, m.Step} }

// Transposed returns the matrix with its rows for columns.
func (m Matrix) Transposed() View { return View{m.Data, m.Step, 1} }

// AddProduct adds a·b to c, where a is rows × depth and b is depth × columns.
// Each entry of c takes its products one at a time and in order, so a product
// may be cut into pieces in any direction without a change in its bits.
func AddProduct(c, a Matrix, b View, rows, columns, depth int) {
	if rows == 0 || columns == 0 || depth == 0 {
		return
	}
	// The vector versions check no bounds.
	_ = c.Data[rows-1+(columns-1)*c.Step]
	_ = a.Data[rows-1+(depth-1)*a.Step]
	_ = b.Data[(depth-1)*b.Down+(columns-1)*b.Across]
	i := 0
	for ; i+Lanes <= rows; i += Lanes {
		addStrip(c.From(i, 0), a.From(i, 0), b, columns, depth)
	}
	for ; i < rows; i++ {
		for j := range columns {
			sum := c.Data[i+j*c.Step]
			for k := range depth {
				sum += float64(a.Data[i+k*a.Step] * b.Data[k*b.Down+j*b.Across])
			}
			c.Data[i+j*c.Step] = sum
		}
	}
}
