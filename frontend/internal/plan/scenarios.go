package plan

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/clip"
)

const longestName = 60

func usualName(id int) string { return "Scenario " + strconv.Itoa(id) }

// add gives a scenario an ID, and a name that no other has.
func (p *Plan) add(s Scenario) *Scenario {
	s.ID = 1
	for _, other := range p.Scenarios {
		s.ID = max(s.ID, other.ID+1)
	}
	s.Name = p.freeName(cmp.Or(s.Name, usualName(s.ID)), s.ID)
	p.Scenarios = append(p.Scenarios, &s)
	return &s
}

func (p *Plan) freeName(wanted string, id int) string {
	wanted = clip.Name(strings.Join(strings.Fields(wanted), " "), longestName)
	name := wanted
	taken := func(s *Scenario) bool { return s.Name == name && s.ID != id }
	for n := 2; slices.ContainsFunc(p.Scenarios, taken); n++ {
		name = wanted + " (" + strconv.Itoa(n) + ")"
	}
	return name
}

// show turns to a scenario. Any edits that were on their way in the last one go on when that is shown again.
func (p *Plan) show(s *Scenario) {
	p.Original = false
	if s == p.Scenario {
		p.publish()
		return
	}
	if !p.playing {
		p.Due = p.target - p.Applied()
	}
	p.turnTo(s)
	p.due = p.watched && p.Now() == nil
	p.pump()
}

// begin turns to a new scenario. Its step 0 is that of any other.
func (p *Plan) begin(s Scenario) {
	if len(s.Series) == 0 && len(p.Series) > 0 {
		s.Series = slices.Clone(p.Series[:1])
	}
	p.show(p.add(s))
}

func (p *Plan) handleScenarios(e *app.Event) {
	switch e.Action {
	case "plan.show":
		id, _ := strconv.Atoi(cmp.Or(e.Arg, e.Value)) // Anything else is the original.
		if s := p.Find(id); s != nil {
			p.show(s)
		} else {
			p.Original = true
			p.publish()
		}
	case "plan.name":
		p.Name = p.freeName(cmp.Or(strings.TrimSpace(e.Value), usualName(p.ID)), p.ID)
		p.publish()
	case "plan.new":
		p.begin(Scenario{})
	case "plan.copy":
		p.WhenStill(func() {
			p.begin(Scenario{Name: p.Name, Entries: slices.Clone(p.Entries), Series: slices.Clone(p.Series), Stream: p.Stream})
		})
	case "plan.delete":
		p.delete()
	case "plan.download":
		p.WhenStill(func() {
			p.host.Download(app.NameAfter(p.host.Source().Name, app.NameAfter(p.Name, "updates.txt")), UpdateFile(p.Entries[:p.Applied()]))
		})
	case "plan.open":
		p.host.Receive(e, protocol.UpdateFile)
	}
}

// delete leaves the work as it was among the recent graphs.
func (p *Plan) delete() {
	if len(p.Entries) > 0 {
		p.host.KeepCopy("“" + p.Name + "”")
	}
	at, deleted := p.place(p.ID), p.Scenario
	if p.Scenarios = slices.Delete(p.Scenarios, at, at+1); len(p.Scenarios) == 0 {
		p.add(Scenario{})
	}
	p.show(p.Scenarios[max(at-1, 0)])
	p.deleted = deleted
}

// Open makes a scenario of an update file, with all its updates applied.
func (p *Plan) Open(file app.File) {
	p.reading.Drop()
	p.reading = app.Call(p.host, protocol.ReadUpdates, app.Request[protocol.LoadParams, protocol.None, protocol.Stream]{
		Params: protocol.LoadParams{Name: file.Name()},
		Data:   file,
		Done: func(stream protocol.Stream, _ []byte, err error) {
			if err != nil {
				p.problem, p.blocked = Setbacks.Text(protocol.AsError(err)), false
				return
			}
			// A file that this page wrote is named for the graph and for its scenario.
			name := strings.TrimPrefix(strings.TrimSuffix(file.Name(), path.Ext(file.Name())), app.NameAfter(p.host.Source().Name, ""))
			name = strings.ReplaceAll(strings.TrimSuffix(name, "-updates"), "-", " ")
			if len(p.Entries) > 0 {
				p.begin(Scenario{})
			}
			p.Name = p.freeName(cmp.Or(strings.TrimSpace(name), p.Name), p.ID)
			p.Queue(file.Name(), stream.Updates)
			p.goTo(len(p.Entries), false)
			if len(stream.Notes) > 0 {
				p.host.Notify(strings.Join(stream.Notes, " "))
			}
		},
	})
}
