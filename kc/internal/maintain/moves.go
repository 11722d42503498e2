package maintain

// Rule says how a move chooses its edge and corrects the tree's weight.
type Rule uint8

const (
	// Balanced offers every tree a swap, with chances that keep the weights
	// even. The factors alone carry the old law of trees to the new one.
	Balanced Rule = iota
	// ISM is the paper's improved sample maintenance. Its factors are right up
	// to a constant among the trees that moved: the caller sets their total.
	ISM
)

// Candidate is an edge that a move may choose: to cut in a link-cut, to link in
// a cut-link.
type Candidate struct {
	U, V   int32
	Chance float64
}

// Move tells what could have happened to a tree, and what did.
type Move struct {
	Candidates []Candidate // good until the editor's next move
	Stay       float64     // the chance of choosing none
	Chosen     int         // in Candidates, or −1 if the tree stayed
	Factor     float64     // for the tree's weight
}

// choose lays the candidates' chances end to end, followed by Stay, and takes
// the one that draw falls in.
func (m *Move) choose(draw float64) {
	for i, candidate := range m.Candidates {
		if draw -= candidate.Chance; draw < 0 {
			m.Chosen = i
			return
		}
	}
	m.Chosen = -1
	if m.Stay == 0 {
		m.Chosen = len(m.Candidates) - 1 // rounding left the chances short of 1
	}
}

// Move brings a tree up to date with the change by a link-cut, if the change
// added weight, or else by a cut-link. A loop moves no tree. draw is uniform in
// [0, 1).
func (e *Editor) Move(t *Tree, rule Rule, draw float64) Move {
	switch {
	case e.change.U == e.change.V:
		e.Reweigh(t)
		return Move{Stay: 1, Chosen: -1, Factor: 1}
	case e.change.Delta() > 0:
		return e.linkCut(t, rule, draw)
	}
	return e.cutLink(t, rule, draw)
}

// linkCut moves a tree after a change that added the weight δ between two
// nodes. It links that edge and cuts an edge x of the cycle. With C the weight
// of a cut before the change and ρ = Σ δ/C(x) over the cycle's other edges:
//
//	Balanced  cuts x with chance (δ/C(x)) / (1+ρ), or stays; the factor is 1+ρ
//	ISM       cuts each x with the same chance; the factor is length·δ/C(x)
func (e *Editor) linkCut(t *Tree, rule Rule, draw float64) Move {
	u, v, delta := e.change.U, e.change.V, e.change.Delta()
	e.trace(t, u, v)
	length := len(e.path) - 1
	move := Move{Candidates: e.candidates[:0]}
	if rule == Balanced {
		move.Factor = 1 + e.rho(t, delta)
		move.Stay = 1 / move.Factor
	}
	for i := range length {
		chance := 1 / float64(length)
		if rule == Balanced {
			chance = move.Stay * delta / t.Subtrees[e.below(i)].Cut
		}
		move.Candidates = append(move.Candidates, Candidate{e.path[i], e.path[i+1], chance})
	}
	e.candidates = move.Candidates
	move.choose(draw)
	e.reweighPath(t)
	if move.Chosen < 0 || length == 1 && rule == Balanced {
		return move
	}
	c := e.below(move.Chosen)
	e.scan(t, c)
	if rule == ISM {
		move.Factor = float64(length) * delta / e.cutBefore()
	}
	if length > 1 {
		if move.Chosen >= e.apex {
			u, v = v, u
		}
		t.count(c, -1)
		e.swap(t, c, u, v)
	}
	return move
}

// cutBefore returns the weight that the cut last scanned had before the change.
func (e *Editor) cutBefore() (cut float64) {
	for _, edge := range e.crossing {
		if c := e.change; min(edge.U, edge.V) == min(c.U, c.V) && max(edge.U, edge.V) == max(c.U, c.V) {
			edge.Weight = c.Before
		}
		cut += edge.Weight
	}
	return cut
}

// cutLink moves a tree after a change that took the weight δ from an edge. A
// tree that holds the part taken cuts it, and links an edge across the cut,
// chosen by weight. With C and ρ as in linkCut, in the tree and the
// graph that result:
//
//	Balanced  gives every tree the factor 1/(1+ρ)
//	ISM       gives a tree that moved the factor C/(length·δ)
func (e *Editor) cutLink(t *Tree, rule Rule, draw float64) Move {
	u, v, delta := e.change.U, e.change.V, -e.change.Delta()
	move := Move{Stay: 1, Chosen: -1, Factor: 1}
	e.Reweigh(t)
	var cut float64
	if t.Holds(u, v) {
		c := e.below(0)
		e.scan(t, c)
		cut = e.offerCrossing(&move, delta/e.change.Before)
		move.choose(draw)
		if move.Chosen >= 0 {
			link := e.crossing[move.Chosen]
			t.count(c, -1)
			e.swap(t, c, link.U, link.V)
			e.trace(t, u, v)
		}
	}
	switch {
	case rule == Balanced:
		move.Factor = 1 / (1 + e.rho(t, delta))
	case move.Chosen >= 0:
		move.Factor = cut / (float64(len(e.path)-1) * delta)
	}
	return move
}

// offerCrossing shares the chance of moving among the crossing edges, by
// weight, and returns their total weight.
func (e *Editor) offerCrossing(move *Move, chance float64) (cut float64) {
	for _, edge := range e.crossing {
		cut += edge.Weight
	}
	e.candidates = e.candidates[:0]
	for _, edge := range e.crossing {
		e.candidates = append(e.candidates, Candidate{edge.U, edge.V, chance * edge.Weight / cut})
	}
	move.Candidates, move.Stay = e.candidates, 1-chance
	return cut
}

// rho returns Σ δ/C(x) over the edges of the path.
func (e *Editor) rho(t *Tree, delta float64) float64 {
	var rho float64
	for i := range len(e.path) - 1 {
		rho += delta / t.Subtrees[e.below(i)].Cut
	}
	return rho
}
