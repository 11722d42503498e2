package app

import (
	"cmp"
	"encoding/json"
	"reflect"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Source is where a graph comes from: a file and how to read it, or a
// generator. It is part of the saved work, so its JSON is a stored format.
type Source struct {
	protocol.LoadParams
	Credit  string `json:"credit,omitempty"`
	Opening string `json:"opening,omitempty"` // of a paste, which has no name to know it by
	File    File   `json:"-"`
}

// Edits counts the changes to the matrix. A pasted block is one.
func (s Source) Edits() (count int) {
	for _, entry := range s.Entries {
		if !entry.Joined {
			count++
		}
	}
	return count
}

// Edited says how the graph differs from its file, or nothing if it does not.
func (s Source) Edited() string {
	if len(s.Entries) == 0 {
		return ""
	}
	return digits.Counted(s.Edits(), "change") + " to the matrix"
}

// Attempt is a load that is under way or has failed. The graph that was loaded
// before it stays loaded.
type Attempt struct {
	Source   Source
	Progress protocol.Progress
	Err      *protocol.Error // nil while under way
	Report   graphio.Report  // as far as a failed read got
}

// shelf is the graph that the views share. The engine holds the graph itself.
type shelf struct {
	source  Source
	graph   *protocol.Graph
	attempt *Attempt
	version

	task    *Task         // the load under way, the user's or a reload
	lost    bool          // the engine may not hold what source gives
	waiting []func(error) // calls held back until it does
}

// Graph describes the loaded graph. It is nil if there is none.
func (h *Host) Graph() *protocol.Graph { return h.shelf.graph }

// Undirected is [Host.Graph] for a view that has no directed form. It is nil if directions matter.
func (h *Host) Undirected() *protocol.Graph {
	if g := h.shelf.graph; g != nil && !g.OneWay {
		return g
	}
	return nil
}

// Source returns where the loaded graph came from.
func (h *Host) Source() Source { return h.shelf.source }

// Attempt returns the latest load if it is under way or has failed, else nil.
func (h *Host) Attempt() *Attempt { return h.shelf.attempt }

// Load reads or generates a graph. If that succeeds, the graph takes the place
// of the loaded one in every view, and that one joins the recent graphs.
func (h *Host) Load(source Source) {
	h.endRestoring()
	h.dismiss("arrival")
	h.load(source, func() {
		h.dismiss("recent")
		// The same file read another way is the same work, until something has been done with it.
		was := h.shelf.source
		again := was.File == source.File && reflect.DeepEqual(was.Generator, source.Generator)
		if h.shelf.graph != nil && (!again || h.summary() != "") {
			h.setAside()
		}
	}, func(loaded bool) {
		if loaded {
			h.saveSoon()
		}
	})
}

// addNodes gives the loaded graph a table of its nodes, in place of any that it has. It is the same graph, so all the work stays.
func (h *Host) addNodes(table File) {
	source := h.shelf.source
	if h.shelf.graph == nil || source.File == nil {
		h.OfferAsGraph(table, "“"+table.Name()+"” lists nodes. Open the file of their edges first, or drop both together.")
		return
	}
	if source.Nodes != nil {
		source.File = source.File.Slice(0, source.File.Size()-source.Nodes.Size, source.File.Name())
	}
	source.File, source.Nodes = h.browser.NewFile(source.File.Name(), nil, source.File, table), &protocol.NodeTable{Name: table.Name(), Size: table.Size()}
	var views map[string]json.RawMessage
	var err error
	h.load(source, func() { views, err = h.savedViews() }, func(loaded bool) {
		if !loaded {
			h.OfferAsGraph(table, "“"+table.Name()+"” was taken for a table of this graph’s nodes.")
			return
		}
		h.notifyFailure("Some of the work was lost")(cmp.Or(err, h.restoreViews(views)))
		h.saveSoon()
	})
}

// Edit replaces the list of changes to the loaded chain's matrix, which must be valid. They are part of
// the work at once, and every later call finds them in the engine.
func (h *Host) Edit(entries []protocol.Entry) {
	s := &h.shelf
	if len(h.viewSummaries()) > 0 { // That work was done on the matrix as it was.
		h.setAside()
	}
	if !h.loading() {
		s.task.Drop()
	}
	s.source.Entries, s.graph.OneWay, s.lost, s.version = entries, true, true, version{}
	for _, part := range h.parts {
		switch user := part.is.(type) {
		case MatrixUser:
			user.EntriesChanged()
		case GraphUser:
			user.GraphChanged()
		}
	}
	h.whenGraphIsHeld(func(error) {})
	h.Save()
}

// loading reports whether another graph is on its way.
func (h *Host) loading() bool { return h.shelf.attempt != nil && h.shelf.attempt.Err == nil }

// load calls leave just before the new graph takes the place of the loaded one.
func (h *Host) load(source Source, leave func(), done func(loaded bool)) {
	s := &h.shelf
	s.abandon()
	attempt := &Attempt{Source: source, Progress: protocol.Progress{Phase: "starting", Fraction: -1}}
	s.attempt, s.task = attempt, new(Task)
	start(h, s.task, protocol.Load, protocolLoad{
		Params:   source.LoadParams,
		Data:     source.File,
		Progress: func(p protocol.Progress) { attempt.Progress = p },
		Done: func(graph protocol.Graph, _ []byte, err error) {
			if err == nil {
				leave()
				h.setGraph(source, &graph)
			} else {
				attempt.Err = protocol.AsError(err)
				_ = json.Unmarshal(attempt.Err.Detail, &attempt.Report) // not every failure has one
			}
			done(err == nil)
			h.releaseWaiting()
			h.deliver()
		},
	}, nil, nil)
}

type protocolLoad = Request[protocol.LoadParams, protocol.Progress, protocol.Graph]

// DismissAttempt cancels the load under way, or forgets the one that failed.
func (h *Host) DismissAttempt() {
	h.arrivals = nil
	h.endRestoring()
	h.shelf.abandon()
	h.releaseWaiting()
}

// abandon drops the load under way. It may have finished all the same, so we no
// longer know which graph the engine holds.
func (s *shelf) abandon() {
	s.lost = s.lost || s.task.Running()
	s.task.Drop()
	s.attempt = nil
}

func (h *Host) setGraph(source Source, graph *protocol.Graph) {
	s := &h.shelf
	s.source, s.graph, s.attempt, s.lost, s.version = source, graph, nil, false, version{}
	for _, part := range h.parts {
		if user, ok := part.is.(GraphUser); ok {
			user.GraphChanged()
		}
	}
}

// whenGraphIsHeld runs fn once the engine holds the loaded graph, reading it
// again after a crash or an edit.
func (h *Host) whenGraphIsHeld(fn func(error)) {
	h.shelf.waiting = append(h.shelf.waiting, fn)
	h.releaseWaiting()
}

func (h *Host) releaseWaiting() {
	s := &h.shelf
	release := func(err error) {
		waiting := s.waiting
		s.waiting = nil
		for _, fn := range waiting {
			fn(err)
		}
	}
	switch {
	case !s.lost || s.graph == nil:
		release(nil)
	case len(s.waiting) > 0 && !s.task.Running():
		s.task = new(Task)
		start(h, s.task, protocol.Load, protocolLoad{
			Params: s.source.LoadParams,
			Data:   s.source.File,
			Done: func(graph protocol.Graph, _ []byte, err error) {
				s.lost = err != nil
				switch {
				case err != nil:
				case graph.OneWay != s.graph.OneWay: // Its last edit has been undone.
					h.setGraph(s.source, &graph)
				default:
					*s.graph = graph
				}
				release(err)
			},
		}, nil, nil)
	}
}
