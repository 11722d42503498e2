package contacts

import (
	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/timeline"
)

// begin drops the call under way. A dropped load may still replace the engine's contacts,
// but p.contacts is then nil, so the file is loaded again before they are used.
func (p *Part) begin() {
	p.Leave()
	p.task.Drop()
	p.problem, p.progress = nil, protocol.Progress{Phase: "starting", Fraction: -1}
}

func (p *Part) showProgress(progress protocol.Progress) { p.progress = progress }

// load reads a file and computes its series. If the file can't be read, the
// contacts before it stay.
func (p *Part) load(file app.File, work Work) {
	p.begin()
	before := p.contacts
	p.contacts, p.unread, p.tried = nil, nil, work.Columns
	p.task = app.Call(p.host, protocol.LoadContacts, app.Request[protocol.LoadParams, protocol.Progress, protocol.Contacts]{
		Params:   protocol.LoadParams{Name: file.Name(), Options: work.Columns.options()},
		Data:     file,
		Progress: p.showProgress,
		Done: func(contacts protocol.Contacts, _ []byte, err error) {
			if err != nil {
				p.contacts, p.unread = before, file
				p.fail(err)
				if file != p.file && protocol.Has(err, protocol.Refused) {
					p.host.OfferAsGraph(file, "“"+file.Name()+"” could not be read as contacts.")
				}
				return
			}
			if p.file != nil && p.file != file && p.file.Name() != sampleName {
				p.host.KeepCopy("the contacts of " + p.file.Name())
			}
			if work.Settings == (Settings{}) {
				work.Settings = suggest(contacts.Last - contacts.First)
			}
			p.fetching.Drop()
			p.file, p.Work, p.draft, p.contacts, p.series = file, work, work, &contacts, nil
			p.host.Keep(fileKey, file)
			p.compute(work)
		},
	})
}

// compute slides the window over the engine's contacts. If that fails, the
// series before it stays.
func (p *Part) compute(work Work) {
	p.begin()
	windows, problem := work.windows()
	if problem != "" {
		p.problem = &protocol.Error{Message: problem}
		return
	}
	contacts := *p.contacts
	p.task = app.Call(p.host, protocol.Timeline, app.Request[protocol.SeriesParams, protocol.Progress, []timeline.Point]{
		Params:   protocol.SeriesParams{Windows: windows},
		Progress: p.showProgress,
		Done: func(points []timeline.Point, _ []byte, err error) {
			if err != nil {
				p.fail(err)
				return
			}
			p.fetching.Drop()
			p.drawing.Show(nil)
			p.Work, p.series, p.drawn = work, &series{contacts, windows, points}, -1
			p.show(work.At)
			for _, e := range p.owed {
				p.host.WhenDrawn(func() { p.handleSeries(e) })
			}
			p.owed = nil
		},
	})
}

func (p *Part) fail(err error) {
	p.owed, p.problem = nil, protocol.AsError(err)
	if p.problem.Code == protocol.Crashed {
		p.contacts = nil
	}
}
