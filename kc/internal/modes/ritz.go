package modes

import "cmp"

// A vector is dropped as rounding error if less than leastNew of its squared length is
// orthogonal to the vectors before it.
const leastNew = 1e-13

// rayleighRitz mixes the vectors into the best modes that they span, and drops
// any that a filter has left too like the others.
func (f *Finder) rayleighRitz() error {
	energies, overlaps := newMatrix(lanes*len(f.blocks)), newMatrix(lanes*len(f.blocks))
	for i, y := range f.blocks {
		err := cmp.Or(f.currents(f.spare, y), f.products(energies, f.blocks[:i+1], f.spare))
		f.spare.Weigh(f.Degrees, y)
		if err := cmp.Or(err, f.products(overlaps, f.blocks[:i+1], f.spare)); err != nil {
			return err
		}
	}
	basis, count := overlaps.orthonormalise(leastNew)
	values, vectors, err := energies.inBasis(basis).eigen(count, f.monitor)
	if err != nil {
		return err
	}
	for j := range values {
		values[j] = max(values[j], smallestValue)
	}
	f.values = values
	return f.mix(f.blocks, basis.times(vectors))
}

// smallestValue stands in for a σ that rounding has made 0 or less.
const smallestValue = 1e-290

// measure finds each mode's harmonic value |L·y|²/(yᵀL·y), the length being under
// D⁻¹. For a true mode that is σ. It is higher by as much as y is rough, and its
// inverse is the part of κ that deflating by y would take out.
func (f *Finder) measure() error {
	f.harmonic = f.harmonic[:0]
	for _, y := range f.blocks {
		if err := f.currents(f.spare, y); err != nil {
			return err
		}
		f.image.Weigh(f.inverses, f.spare)
		for _, square := range f.spare.Dots(f.image) {
			if j := len(f.harmonic); j < len(f.values) {
				f.harmonic = append(f.harmonic, max(square/f.values[j], f.values[j]))
			}
		}
	}
	return nil
}
