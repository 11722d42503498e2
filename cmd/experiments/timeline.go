package main

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/timeline"
)

// The paper's windows, in seconds.
const (
	window, step = 5 * 60, 60
	hour         = 60 * 60
)

// contactTimeline is the paper's second case study. The plot ends with the
// first day: after half a day, or at the first hour in which nobody meets.
func contactTimeline(ctx context.Context, s *study) error {
	t := s.table("timeline", "contacts", "hours", "start", "nodes", "edges", "kemeny", "ratio")
	t.chart = &chart{panels: "contacts", x: axis{"hours", "hours from the first contact", false}, across: 1, y: []axis{
		{"edges", "edges in the largest component", false}, {"kemeny", "κ", false}, {"ratio", "κ ÷ nodes", false},
	}}
	ctx, cancel := context.WithTimeout(ctx, s.Time)
	defer cancel()
	return s.eachContactList(ctx, func(name string, contacts timeline.Contacts) error {
		windows, err := timeline.New(contacts, timeline.Options{Window: window, Step: step})
		if err != nil {
			return err
		}
		first := slices.Min(contacts.Times)
		lastMet := first
		for p, err := range windows.Points(ctx, kc.Options{}) {
			if err != nil || p.Start > min(first+12*hour, lastMet+hour) {
				return err
			}
			if !p.Gap {
				lastMet = p.Start
				t.add(name, (p.Start-first)/hour, int(math.Round(p.Start)), p.Nodes, p.Edges, p.Kemeny, p.PerNode)
			}
		}
		return nil
	})
}
