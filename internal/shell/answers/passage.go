package answers

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

// Passage has the one Time between two sets; or Times from every start; or the Matrix between all the Names.
// For the end of a reducible chain, it has Times from the live states, its Ends, and κ of the Live states if they have one.
type Passage struct {
	Time   *float64   `json:"time,omitempty"`
	Times  []Arrival  `json:"times,omitzero"`
	Ends   [][]string `json:"ends,omitempty"`
	Live   *Constant  `json:"live,omitempty"`
	Names  []string   `json:"names,omitempty"`
	Matrix [][]Time   `json:"matrix,omitempty"`
	Notes  []string   `json:"notes"`
}

// Arrival is the time from one start, and the chance of each end.
type Arrival struct {
	Name    string    `json:"name"`
	Time    Time      `json:"time"`
	Chances []float64 `json:"chances,omitempty"`
}

// Pass asks what the given ends call for. With no target that is how a reducible chain ends, or else the whole matrix.
func Pass(ctx context.Context, study *kc.Study, from, to []string, o kc.Options) (Passage, error) {
	switch {
	case len(from) > 0 && len(to) > 0:
		found, err := study.Passage(ctx, from, to, o)
		return Passage{Time: &found.Time, Notes: found.Notes}, err
	case len(to) > 0:
		found, err := study.TimesTo(ctx, to, o)
		p := Passage{Notes: found.Notes}
		for i, u := range found.Nodes {
			p.Times = append(p.Times, Arrival{Name: study.Name(u), Time: Time(found.Values[i])})
		}
		return p, err
	case study.Reducible():
		found, err := study.Absorption(ctx, o)
		if err != nil {
			return Passage{}, err
		}
		return Ending(found, study.Name).only(ctx, study, from)
	case len(from) > 0:
		return Passage{}, errors.New("there is a start and no target: name what the walk is to reach")
	}
	return Matrix(ctx, study, o)
}

// Matrix asks [kc.Study.Passages].
func Matrix(ctx context.Context, study *kc.Study, o kc.Options) (Passage, error) {
	found, err := study.Passages(ctx, o)
	return Passage{Names: names(study, found.Nodes), Matrix: timesOf(found.Times), Notes: found.Notes}, err
}

// Ending names an absorption.
func Ending(a kc.Absorption, name func(int32) string) Passage {
	p := Passage{Times: []Arrival{}, Ends: make([][]string, len(a.Ends)), Notes: a.Notes}
	for e, states := range a.Ends {
		for _, u := range states {
			p.Ends[e] = append(p.Ends[e], name(u))
		}
	}
	for i, u := range a.Live {
		p.Times = append(p.Times, Arrival{Name: name(u), Time: Time(a.Times[i])})
		for _, chances := range a.Chances {
			p.Times[i].Chances = append(p.Times[i].Chances, chances[i])
		}
	}
	if a.Estimate != nil {
		p.Live = new(constant(*a.Estimate))
	}
	return p
}

// only keeps the given starts, if there are any.
func (p Passage) only(ctx context.Context, study *kc.Study, starts []string) (Passage, error) {
	if len(starts) == 0 {
		return p, nil
	}
	p.Times = slices.DeleteFunc(p.Times, func(a Arrival) bool { return !slices.Contains(starts, a.Name) })
	if len(p.Times) < len(slices.Compact(slices.Sorted(slices.Values(starts)))) {
		p.Notes = append(p.Notes, "A walk that starts in a closed class has ended already.")
	}
	_, err := study.Passage(ctx, starts, starts, kc.Options{}) // which refuses an unknown name, and does nothing else
	return p, err
}

// EndName calls a closed class by its first state.
func (p Passage) EndName(e int) string {
	if more := len(p.Ends[e]) - 1; more > 0 {
		return p.Ends[e][0] + " and " + strconv.Itoa(more) + " more"
	}
	return p.Ends[e][0]
}

// AboutLive gives κ of the live states, if they have one.
func (p Passage) AboutLive() string {
	if p.Live == nil {
		return ""
	}
	return "Among " + digits.Counted(p.Live.Nodes, "live state") + ", with the ways out dropped and their chances of staying kept, κ = " + p.Live.Value() + "."
}

// Rows is the table of the matrix, or of the times. An infinite time is left empty.
func (p Passage) Rows(number Number) [][]string {
	switch {
	case p.Time != nil:
		return [][]string{{"time"}, {number(*p.Time)}}
	case p.Matrix != nil:
		return matrixRows(p.Names, p.Matrix, number)
	}
	rows := [][]string{{"name", "time"}}
	for e := range p.Ends {
		rows[0] = append(rows[0], "ends in "+p.EndName(e))
	}
	for _, a := range p.Times {
		row := []string{safe.Cell(a.Name), a.Time.cell(number)}
		for _, chance := range a.Chances {
			row = append(row, number(chance))
		}
		rows = append(rows, row)
	}
	return rows
}

func matrixRows(names []string, times [][]Time, number Number) [][]string {
	rows := [][]string{{""}}
	for u, name := range names {
		row := []string{safe.Cell(name)}
		for _, time := range times[u] {
			row = append(row, time.cell(number))
		}
		rows[0] = append(rows[0], row[0])
		rows = append(rows, row)
	}
	return rows
}
