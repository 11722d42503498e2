// Package events reads tables of things that happen to edges: updates, and timed contacts.
package events

import (
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Contacts are those of package graphio, which explains them.
type Contacts struct {
	Names    []string
	From, To []int32
	Times    []float64
	Dated    bool
}

// ReadContacts reads a table with two nodes and a time in each row.
func ReadContacts(r *reading.Reading) (Contacts, error) {
	s, err := rows.Open(r, true)
	if err != nil {
		return Contacts{}, err
	}
	clock, err := assignContactRoles(s)
	if err != nil {
		s.Show()
		return Contacts{}, err
	}
	e := &r.Edges
	source, target := s.Roles[table.Source], s.Roles[table.Target]
	var loops fault.Tally
	err = s.Each(func() error {
		u, v, err := s.Ends(source, target)
		if err != nil {
			return err
		}
		if u == v && !r.Options.Loops {
			loops.Add(s.Line)
			return e.CheckNodes(s.Line)
		}
		if err := clock.add(); err != nil {
			return err
		}
		return e.Add(s.Line, u, v, 1)
	})
	if err != nil {
		return Contacts{}, err
	}
	if e.Len() == 0 {
		return Contacts{}, fault.At(0, "the file holds no contact between two nodes").Use("Name their columns with %s and %s", remedy.Name("source"), remedy.Name("target"))
	}
	if loops.N > 0 {
		r.Note("Dropped %s of a node with itself.", loops.Of("contact"))
	}
	s.FinishNames()
	c := Contacts{Names: e.Names.List}
	c.From, c.To = e.Drain()
	r.Report.Nodes, r.Report.Edges = len(c.Names), len(c.From)
	c.Times, c.Dated, err = clock.finish()
	return c, err
}

func assignContactRoles(s *rows.Reader) (*timeColumn, error) {
	if err := s.Begin(map[table.Role]string{table.Time: s.R.Options.Time}); err != nil {
		return nil, err
	}
	day, clock, err := s.FindTime(s.Roles)
	if err != nil {
		return nil, err
	}
	if err := decide.Ends(s.Table, s.Roles, s.R); err != nil {
		return nil, err
	}
	s.LearnNumbers(s.Rows.Column(day))
	compact := s.R.Options.TimeUnit == "" && s.Rows.All(day, stamp.IsCompactDate)
	return &timeColumn{Reader: s, column: day, clockColumn: clock, compact: compact}, nil
}
