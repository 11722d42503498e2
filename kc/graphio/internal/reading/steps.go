package reading

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// Steps counts those of sequences of states. Its memory does not grow with their length.
type Steps struct {
	r            *Reading
	counts       map[[2]int32]int
	seen, breaks int
	fraction     string // the first state that is a number and not whole
}

// Run is the last states of one sequence. Its zero value is at the start of one.
type Run struct {
	last  []int32 // a ring, of up to the lag
	count int
}

// NewSteps begins the count.
func (r *Reading) NewSteps() *Steps { return &Steps{r: r, counts: map[[2]int32]int{}} }

// Break ends a run, so that no step is counted across here.
func (run *Run) Break() { run.last, run.count = run.last[:0], 0 }

// isGap reports whether a value stands for no state.
func isGap(state []byte) bool {
	switch string(state) {
	case "", "-1", "-1.0", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "?", ".":
		return true
	}
	return false
}

// Add takes the next state of a run. A name that is a whole number may be spelled in any way.
func (s *Steps) Add(line int, run *Run, state []byte) error {
	e, lag := &s.r.Edges, max(s.r.Options.Lag, 1)
	if len(state) > 2 && ('0' <= state[0] && state[0] <= '9' || state[0] == '-') && slices.Contains(state, '.') {
		if x, err := strconv.ParseFloat(string(state), 64); err == nil && x == float64(int32(x)) {
			state = strconv.AppendInt(nil, int64(x), 10)
		} else if err == nil && s.fraction == "" {
			s.fraction = string(state)
		}
	}
	if word := string(state); word == ">" || word == "->" || word == "→" {
		return nil
	}
	if isGap(state) || string(state) == "None" && len(e.Names.List) > 0 && number.Is(e.Names.List[0]) && e.Names.List[len(e.Names.List)-1] != "None" { // Among words it is a state.
		s.breaks += min(run.count, 1)
		run.Break()
		return nil
	}
	v := e.Node(state)
	if place := run.count % lag; run.count < lag {
		run.last = append(run.last, v)
	} else {
		s.counts[[2]int32{run.last[place], v}]++
		run.last[place] = v
	}
	run.count++
	s.seen++
	const enough = 1 << 16
	if s.seen%enough == 0 {
		if err := cmp.Or(s.r.Ctx.Err(), e.Expect(line, 0, len(s.counts))); err != nil || s.fraction != "" {
			return cmp.Or(err, s.checkStates())
		}
	}
	return e.CheckNodes(line)
}

func (s *Steps) checkStates() error {
	states := len(s.r.Edges.Names.List)
	switch {
	case s.fraction != "" && states > 20 && 10*states > s.seen:
		return fault.At(0, "the values, such as %s, are measurements and not states", s.fraction).Fix("Sort them into a few bins first")
	case states > 3 && states == s.seen:
		return fault.At(0, "no value comes twice, so they are not the states of a chain").
			Use("Name the column of states with %s, or what parts them with %s", remedy.Name("state"), remedy.Name("separator"))
	}
	return nil
}

// Finish makes an edge of each pair of states, with its count.
func (s *Steps) Finish() error {
	r, lag, total := s.r, max(s.r.Options.Lag, 1), 0
	if err := s.checkStates(); err != nil {
		return err
	}
	if len(s.counts) == 0 && lag > 1 {
		return fault.Option("lag", lag, "No run of states is that long: give a shorter one")
	}
	if len(s.counts) == 0 {
		return fault.At(0, "no state follows another").Use("List each run in one column or in one row, or name the column with %s", remedy.Name("state"))
	}
	// A state of a run that is shorter than the lag has no step at all.
	old, used := r.Edges.Names.List, make([]bool, len(r.Edges.Names.List))
	for step := range s.counts {
		used[step[0]], used[step[1]] = true, true
	}
	r.Edges = newEdges(r.Options)
	numbers := make([]int32, len(old))
	for u, name := range old {
		if used[u] {
			numbers[u] = r.Edges.Node([]byte(name))
		}
	}
	r.Edges.Weighted, r.Edges.Directed = true, true
	for _, step := range slices.SortedFunc(maps.Keys(s.counts), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) }) {
		total += s.counts[step]
		if err := r.Edges.Add(0, numbers[step[0]], numbers[step[1]], float64(s.counts[step])); err != nil {
			return err
		}
	}
	r.Note("Counted %s among %s.", fault.Count(total, "step"), fault.Count(len(r.Edges.Names.List), "state"))
	if lag > 1 {
		r.Note("Each step spans %d of the file's, and is the unit of every time.", lag)
	}
	if s.breaks > 0 {
		r.Note("Counted none across %s, such as -1, NA or a blank.", fault.Count(s.breaks, "gap"))
	}
	return nil
}
