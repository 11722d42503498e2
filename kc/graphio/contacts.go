package graphio

import (
	"context"
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Contacts are meetings of two nodes, each at a time, in the file's order.
type Contacts struct {
	// Names holds the nodes' names, by number.
	Names []string
	// Contact i joins From[i] and To[i] at Times[i] seconds.
	From, To []int32
	Times    []float64
	// Dated reports that the times count from 1970, in UTC.
	Dated bool
}

// ReadContacts reads a table with two nodes and a time in each row. The time may
// be in any column, as a number or as a date in any usual spelling. A date such
// as 01/02/2024 needs [Options.Dates], unless another row shows the order. The
// table is found as by [Read].
func ReadContacts(ctx context.Context, r io.Reader, name string, o Options) (Contacts, Report, error) {
	return run(ctx, r, name, o, (*reading).contacts)
}

func (r *reading) contacts() (Contacts, error) {
	s, err := r.openTable(true)
	if err != nil {
		return Contacts{}, err
	}
	clock, err := assignContactRoles(s)
	if err != nil {
		s.show()
		return Contacts{}, err
	}
	e := &r.edges
	source, target := s.roles[table.Source], s.roles[table.Target]
	var loops fault.Tally
	err = s.each(func() error {
		u, v, err := s.ends(source, target)
		if err != nil {
			return err
		}
		if u == v && !r.options.Loops {
			loops.Add(s.Line)
			return e.checkNodes(s.Line)
		}
		if err := clock.add(); err != nil {
			return err
		}
		return e.add(s.Line, u, v, 1)
	})
	if err != nil {
		return Contacts{}, err
	}
	if e.from.size == 0 {
		return Contacts{}, fault.At(0, "the file holds no contact between two nodes").Use("source", "Name their columns with --source and --target")
	}
	if loops.N > 0 {
		r.note("Dropped %s of a node with itself.", loops.Of("contact"))
	}
	s.finishNames()
	c := Contacts{Names: e.names.List, From: e.from.drain(), To: e.to.drain()}
	r.report.Nodes, r.report.Edges = len(c.Names), len(c.From)
	c.Times, c.Dated, err = clock.finish()
	return c, err
}

func assignContactRoles(s *rows) (*timeColumn, error) {
	if err := s.takeHeader(map[table.Role]string{table.Time: s.r.options.Time}); err != nil {
		return nil, err
	}
	day, clock, err := s.FindTime(s.roles)
	if err != nil {
		return nil, err
	}
	if err := s.FindEnds(s.roles); err != nil {
		return nil, err
	}
	s.learnNumbers(s.Rows.Column(day))
	compact := s.r.options.TimeUnit == "" && s.Rows.All(day, isCompactDate)
	return &timeColumn{rows: s, column: day, clockColumn: clock, compact: compact}, nil
}
