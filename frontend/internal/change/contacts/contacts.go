// Package contacts is the part of the Change view that slides a window over
// timestamped contacts, and shows each window's graph beside the series.
package contacts

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/drawing"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/timeline"
)

// fileKey is the contacts' file in the saved work.
const fileKey = "change-contacts"

const sampleName = "a made-up school day.csv"

// Part is the state of the contacts' part.
type Part struct {
	host   *app.Host
	file   app.File
	unread app.File // the latest file, if it could not be read
	tried  Columns  // how the latest file was read
	Work
	draft Work // as the fields stand

	task     *app.Task
	progress protocol.Progress
	problem  *protocol.Error
	contacts *protocol.Contacts // nil unless the engine holds those of file
	series   *series
	owed     []*app.Event // downloads that wait for the series

	drawing  *drawing.Drawing
	drawn    int // the window in the drawing or on its way there; −1 for none
	tooLarge bool
	fetching *app.Task
	playing  func() // stops it
}

// Work is what outlives a reload, beside the file. Its JSON is a stored format.
type Work struct {
	Settings
	Columns Columns `json:"columns"`
	At      int     `json:"at"` // the window on show
}

// set takes the change of one field.
func (w *Work) set(e *app.Event) {
	c := &w.Columns
	fields := map[string]*string{
		"window": &w.Window, "step": &w.Step, "time": &c.Time, "source": &c.Source, "target": &c.Target, "unit": &c.Unit, "dates": &c.Dates,
	}
	if field := fields[e.Name]; field != nil {
		*field = e.Value
	} else {
		w.Weighted = e.Checked
	}
}

// New returns the part, with no contacts.
func New(host *app.Host) *Part {
	p := &Part{host: host, drawing: drawing.NewOwn(host, "contacts-drawing")}
	p.Restore(nil)
	return p
}

// Enter is called when the part comes on screen.
func (p *Part) Enter() {
	p.drawing.Reenter()
	if p.file != nil && p.series == nil && p.problem == nil && !p.task.Running() {
		p.load(p.file, p.Work)
	}
}

// Leave stops the playing.
func (p *Part) Leave() {
	if p.playing != nil {
		p.playing()
		p.playing = nil
	}
}

// Saved returns the work to keep, or nil.
func (p *Part) Saved() *Work {
	if p.file == nil {
		return nil
	}
	return &p.Work
}

// Restore takes back what Saved gave. Contacts belong to no graph, so they stay if it gave none, for as long as their file is kept.
func (p *Part) Restore(saved *Work) {
	if saved == nil && p.host.Kept(fileKey) != nil {
		return
	}
	p.Leave()
	p.task.Drop()
	p.fetching.Drop()
	p.drawing.Show(nil)
	*p = Part{host: p.host, drawing: p.drawing, drawn: -1}
	if saved != nil {
		p.file, p.Work, p.draft = p.host.Kept(fileKey), *saved, *saved
	}
}

// Open reads a file of contacts.
func (p *Part) Open(file app.File) { p.load(file, Work{}) }

// Handle takes an event of an element that the part drew.
func (p *Part) Handle(e *app.Event) {
	switch e.Action {
	case "contacts-file":
		p.host.Receive(e, protocol.ContactFile)
	case "contacts-sample":
		p.load(p.host.NewFile(sampleName, sampleFile()), Work{Settings: Settings{Window: "10m", Step: "2m"}})
	case "contacts-draft":
		p.draft.set(e)
	case "contacts-settings":
		p.applySettings()
	case "contacts-remedy":
		p.draft.Columns = p.tried.follow(e.Arg)
		fallthrough
	case "contacts-columns":
		if file := cmp.Or(p.unread, p.file); file != nil {
			p.load(file, Work{Columns: p.draft.Columns})
		}
	case "contacts-stop":
		p.task.Stop()
	case "key":
		e.Quiet()
	default:
		download := e.Action == "contacts-csv" || e.Action == "contacts-png"
		switch {
		case p.series == nil:
		case download && p.draft.Settings != p.Settings:
			p.applySettings()
			if p.task.Running() {
				p.owed = append(p.owed, e)
			}
		default:
			p.handleSeries(e)
		}
	}
}

func (p *Part) applySettings() {
	work := Work{Settings: p.draft.Settings, Columns: p.Columns}
	if p.contacts != nil {
		p.compute(work)
	} else if p.file != nil {
		p.load(p.file, work)
	}
}

func (p *Part) handleSeries(e *app.Event) {
	switch points := p.series.Points; e.Action {
	case "contacts-scrub":
		at, _ := strconv.Atoi(e.Value) // a slider's value is a number
		p.Leave()
		p.show(at)
	case "contacts-jump":
		at, _ := slices.BinarySearchFunc(points, e.X, func(point timeline.Point, x float64) int { return cmp.Compare(point.Start, x) })
		if at > 0 && (at == len(points) || math.Abs(points[at-1].Start-e.X) < points[at].Start-e.X) {
			at--
		}
		p.Leave()
		p.show(at)
	case "contacts-play":
		p.Leave()
		p.At %= max(len(points)-1, 1) // from the start again, if at the end
		p.play()
	case "contacts-pause":
		p.Leave()
	case "contacts-csv":
		p.host.Download(app.NameAfter(p.file.Name(), "timeline.csv"), seriesCSV(p.series))
	case "contacts-png":
		p.host.ExportFigure("contacts-plot", app.NameAfter(p.file.Name(), "timeline.png"))
	}
}

// show moves to a window.
func (p *Part) show(at int) {
	p.At = min(max(at, 0), len(p.series.Points)-1)
	p.fetch()
	p.host.Save()
}

// fetch gets the graph of the window on show. Scrubbing asks for one at a time,
// and so passes over those in between.
func (p *Part) fetch() {
	if p.fetching.Running() || p.drawn == p.At || p.point().Gap {
		return
	}
	p.drawn = p.At
	p.fetching = app.Call(p.host, protocol.WindowGraph, app.Request[protocol.WindowParams, protocol.None, protocol.None]{
		Params: protocol.WindowParams{Windows: p.series.Windows, Index: p.At},
		Done: func(_ protocol.None, data []byte, err error) {
			g := new(graph.Graph)
			if err == nil {
				err = g.UnmarshalBinary(data)
			}
			if err != nil {
				p.Leave()
				p.problem, p.drawn, p.contacts = &protocol.Error{Message: widget.Sentence(err.Error()) + " Press Apply to read the contacts again."}, -1, nil
				return
			}
			p.draw(g)
			p.fetch()
		},
	})
}

// draw shows a window's graph, and brings out the component that κ is of.
func (p *Part) draw(g *graph.Graph) {
	p.tooLarge = !drawing.Fits(g.Nodes(), g.Edges())
	if p.tooLarge {
		return
	}
	_, largest := g.Largest()
	p.drawing.Update(g)
	p.drawing.Mark(func(e graph.Edge) drawing.Stroke {
		if _, inside := slices.BinarySearch(largest, e.U); inside {
			return drawing.Stroke{Colour: "tree", Width: 1.5}
		}
		return drawing.Stroke{}
	})
}

const frame = 250 * time.Millisecond

// play moves on a window at a time, and leaps over gaps.
func (p *Part) play() {
	p.playing = p.host.After(frame, func() {
		p.playing = nil
		next := slices.IndexFunc(p.series.Points[p.At+1:], func(point timeline.Point) bool { return !point.Gap })
		if next >= 0 {
			p.show(p.At + 1 + next)
			p.play()
		}
		p.host.Redraw()
	})
}

func (p *Part) point() timeline.Point { return p.series.Points[p.At] }
