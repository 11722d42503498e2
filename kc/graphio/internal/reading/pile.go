package reading

// Pile is a list that grows by blocks. Growing one slice would leave behind
// garbage of four times its size, which WebAssembly never gives back.
type Pile[T any] struct {
	full [][]T
	top  []T
	size int
}

// Push adds a value.
func (p *Pile[T]) Push(value T) {
	if len(p.top) == cap(p.top) {
		p.full = append(p.full, p.top)
		p.top = make([]T, 0, min(max(p.size, 64), 1<<16))
	}
	p.top = append(p.top, value)
	p.size++
}

// update replaces each value.
func (p *Pile[T]) update(change func(T) T) {
	for _, block := range append(p.full, p.top) {
		for i, value := range block {
			block[i] = change(value)
		}
	}
}

// Drain empties the pile into one slice, which is nil if there is nothing.
func (p *Pile[T]) Drain() []T {
	if p.size == 0 {
		return nil
	}
	all := make([]T, 0, p.size)
	for _, block := range append(p.full, p.top) {
		all = append(all, block...)
	}
	*p = Pile[T]{}
	return all
}
