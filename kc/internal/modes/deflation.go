package modes

import (
	"cmp"
	"context"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Deflation is a part of κ that is computed, so that only the rest is sampled.
// For any vectors Y let B = L·Y, and mix both alike until BᵀD⁻¹B = I. Then
//
//	κ = tr(YᵀLY) + tr L†(D − d·dᵀ/V − B·Bᵀ)
//
// and the last matrix has no negative eigenvalue. That holds however rough Y is.
// The closer it is to the slow modes, the less is left to sample.
type Deflation struct {
	Currents []kernel.Block // B
	Count    int            // of its vectors; the other lanes are zero
	Time     float64        // tr(YᵀLY)
}

// A vector is dropped if less than leastCurrent of its squared length is orthogonal to the
// vectors before it. Keeping it would let rounding errors spoil the identity above.
const leastCurrent = 1e-6

// Deflate returns the deflation by some vectors, which it leaves as they are.
func Deflate(ctx context.Context, w Walk, vectors []kernel.Block, goroutines int) (Deflation, error) {
	s := newSpace(w, goroutines)
	s.monitor = task.NewMonitor(ctx, nil)
	var currents []kernel.Block
	energies, overlaps, image := newMatrix(lanes*len(vectors)), newMatrix(lanes*len(vectors)), s.newBlock()
	for i, y := range vectors {
		b := s.newBlock()
		currents = append(currents, b)
		err := s.currents(b, y)
		image.Weigh(s.inverses, b)
		if err = cmp.Or(err, s.products(energies, vectors[:i+1], b), s.products(overlaps, currents, image)); err != nil {
			return Deflation{}, err
		}
	}
	basis, count := overlaps.orthonormalise(leastCurrent)
	err := s.mix(currents, basis)
	d := Deflation{Currents: currents[:kernel.Blocks(count)], Count: count}
	energies = energies.inBasis(basis)
	for j := range count {
		d.Time += energies.column(j)[j]
	}
	return d, err
}

// Write adds the deflation to a message.
func (d Deflation) Write(m *message.Writer) {
	m.Floats([]float64{float64(d.Count), d.Time})
	for _, block := range d.Currents {
		m.Floats(block.Matrix().Data)
	}
}

// ReadDeflation returns what [Deflation.Write] wrote for a graph of so many nodes.
func ReadDeflation(m *message.Reader, nodes int) (Deflation, error) {
	head := m.Floats()
	if len(head) != 2 || !(head[0] >= 0 && head[0] <= Most) {
		return Deflation{}, message.ErrGarbled
	}
	d := Deflation{Count: int(head[0]), Time: head[1]}
	for range kernel.Blocks(d.Count) {
		numbers := m.Floats()
		if len(numbers) != lanes*nodes {
			return Deflation{}, message.ErrGarbled
		}
		d.Currents = append(d.Currents, kernel.BlockOf(numbers))
	}
	return d, nil
}
