package score

// fenwick adds to intervals and reads single places, each in logarithmic time.
type fenwick []float64

// add puts an amount on the places before to and takes it from those before
// from. The two descents meet, and from there on would cancel, so a short
// interval is cheap.
func (f fenwick) add(from, to int, amount float64) {
	for ; to > from; to &= to - 1 {
		f[to] += amount
	}
	for ; from > to; from &= from - 1 {
		f[from] -= amount
	}
}

func (f fenwick) read(place int) (sum float64) {
	for i := place + 1; i < len(f); i += i & -i {
		sum += f[i]
	}
	return sum
}

// Touched returns how many cells a move of the pass changes and reads.
func (s *TTF) Touched(e Event) (cells int) {
	from, to := e.From, e.To
	for ; to > from; to &= to - 1 {
		cells++
	}
	for ; from > to; from &= from - 1 {
		cells++
	}
	if place, _ := s.Interval(e.Node); !e.Leave {
		for i := int(place) + 1; i < len(s.cells); i += i & -i {
			cells++
		}
	}
	return cells
}

// put and total use the cells the other way round: they add at single places and
// read intervals. One fenwick serves only one of the two uses.
func (f fenwick) put(place int, amount float64) {
	for i := place + 1; i < len(f); i += i & -i {
		f[i] += amount
	}
}

func (f fenwick) total(from, to int) (sum float64) {
	for ; to > from; to &= to - 1 {
		sum += f[to]
	}
	for ; from > to; from &= from - 1 {
		sum -= f[from]
	}
	return sum
}
