package graphio

import (
	"context"
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/events"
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
	contacts, report, err := run(ctx, r, name, o, events.ReadContacts)
	return Contacts(contacts), report, err
}
