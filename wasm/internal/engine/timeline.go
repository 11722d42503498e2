package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/timeline"
)

func init() {
	handle(protocol.LoadContacts, (*Engine).loadContacts)
	handle(protocol.Timeline, (*Engine).timelinePoints)
	handle(protocol.WindowGraph, (*Engine).windowGraph)
}

var contactFiles = newReader("read.contacts", graphio.ReadContacts)

// keptContacts is the engine's contacts, and the timeline that was asked for last.
type keptContacts struct {
	sync.Mutex
	contacts timeline.Contacts
	windows  protocol.Windows
	line     *timeline.Timeline
}

func (e *Engine) loadContacts(ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (protocol.Contacts, error) {
	read, report, err := contactFiles.read(ctx, e, c.Params.Name, c.Params.Options, c.Data, c.Report)
	if err == nil {
		err = ctx.Err() // so that a slow load does not take the place of a later one
	}
	if err != nil {
		return protocol.Contacts{}, err
	}
	kept := state[keptContacts](e)
	kept.Lock()
	defer kept.Unlock()
	kept.contacts, kept.line = timeline.Contacts{Names: read.Names, Times: read.Times, From: read.From, To: read.To}, nil
	return protocol.Contacts{
		Contacts: len(read.Times), Nodes: len(read.Names), First: slices.Min(read.Times), Last: slices.Max(read.Times),
		Dates: read.Dated, Notes: report.Notes, Advice: report.Advice, Remedies: remedies(report),
	}, nil
}

func (e *Engine) timeline(windows protocol.Windows) (*timeline.Timeline, error) {
	kept := state[keptContacts](e)
	kept.Lock()
	defer kept.Unlock()
	if kept.contacts.Times == nil {
		return nil, errors.New("there are no contacts yet: load a file of them first")
	}
	if kept.line == nil || kept.windows != windows {
		line, err := timeline.New(kept.contacts, timeline.Options(windows))
		if err != nil {
			return nil, err
		}
		kept.line, kept.windows = line, windows
	}
	return kept.line, nil
}

func (e *Engine) timelinePoints(ctx context.Context, c call[protocol.SeriesParams, protocol.Progress]) ([]timeline.Point, error) {
	line, err := e.timeline(c.Params.Windows)
	if err != nil {
		return nil, err
	}
	if line.Len() > protocol.MostWindows {
		return nil, fmt.Errorf("that makes %d windows, and the most here is %d: take a longer step, or use the command", line.Len(), protocol.MostWindows)
	}
	points := make([]timeline.Point, 0, line.Len())
	tell, options := paced(c.Report), c.Params.Options()
	options.Workers, options.Memory = 1, e.memory()
	for point, err := range line.Points(ctx, options) {
		if err != nil {
			return nil, err
		}
		points = append(points, point)
		tell(kc.Progress{Phase: "measuring the windows", Fraction: float64(len(points)) / float64(line.Len())})
	}
	return points, nil
}

func (e *Engine) windowGraph(_ context.Context, c call[protocol.WindowParams, protocol.None]) (protocol.None, error) {
	line, err := e.timeline(c.Params.Windows)
	if err != nil {
		return protocol.None{}, err
	}
	g, err := line.Graph(c.Params.Index)
	if err != nil {
		return protocol.None{}, err
	}
	data, err := g.MarshalBinary()
	c.Attach(data)
	return protocol.None{}, err
}
