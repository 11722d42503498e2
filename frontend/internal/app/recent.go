package app

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/text/digits"
)

// Recent returns the work that the browser keeps besides that on the page, the latest first.
func (h *Host) Recent() []StoredWork { return h.work.recent }

// Name is what to call the work in a list.
func (w StoredWork) Name() string { return cmp.Or(w.Title, "Work without a graph") }

// Label names the work in a sentence.
func (w StoredWork) Label() string {
	if w.Summary == "" {
		return "“" + w.Name() + "”"
	}
	return "“" + w.Name() + "”, with " + w.Summary
}

// listRecent brings [Host.Recent] up to date, with what other tabs have stored too.
func (h *Host) listRecent() {
	h.browser.ListWork(func(list []StoredWork) { h.resume(func() { h.work.recent = list }) })
}

func (h *Host) summary() string {
	parts := h.viewSummaries()
	if edited := h.shelf.source.Edited(); edited != "" {
		parts = slices.Insert(parts, 0, edited)
	}
	return strings.Join(parts, ", ")
}

func (h *Host) viewSummaries() (parts []string) {
	for _, part := range h.parts {
		if view, ok := part.is.(Summarizer); ok && view.Summary() != "" {
			parts = append(parts, view.Summary())
		}
	}
	return parts
}

// label is the work on the page as the list of recent graphs will have it.
func (h *Host) label() StoredWork {
	w := StoredWork{Title: h.shelf.source.Name, Summary: h.summary()}
	if g := h.shelf.graph; g != nil {
		node, edge := digits.Parts(string(g.Kind))
		w.About = digits.Group(strconv.Itoa(g.Nodes)) + " " + digits.Noun(g.Nodes, node) + ", " + digits.Group(strconv.Itoa(g.Edges)) + " " + digits.Noun(g.Edges, edge)
	}
	if opening := h.shelf.source.Opening; opening != "" {
		w.About += " · " + opening
	}
	return w
}

// setAside moves the work on the page to the recent graphs, and goes on with new work.
func (h *Host) setAside() {
	if left := h.label(); left.Summary != "" {
		h.show(notice{topic: "recent", text: left.Label() + ", is now under Recent."})
	}
	h.leaveWork("")
}

// KeepCopy leaves the work as it now is among the recent graphs, before a view replaces the named part of it.
func (h *Host) KeepCopy(part string) {
	h.show(notice{topic: "recent", text: "The work with " + part + " is now under Recent."})
	h.leaveWork("")
	h.Save()
}

// leaveWork stores the work on the page for the last time, and turns to the work with the id.
func (h *Host) leaveWork(id string) {
	if h.work.restoring {
		h.cancelStore() // The page is still blank.
		h.work.deferred = false
	}
	h.storeIfDue()
	h.browser.SwitchWork(id)
	h.listRecent()
}

// handleRecent takes the actions whose argument is the id of stored work.
func (h *Host) handleRecent(e *Event) {
	at := slices.IndexFunc(h.work.recent, func(w StoredWork) bool { return w.ID == e.Arg })
	switch {
	case e.Action == "app.list":
		h.listRecent()
	case at < 0:
	case e.Action == "app.reopen":
		h.dismiss("recent")
		h.endRestoring()
		h.browser.LoadWork(e.Arg, func(id string, state []byte, files map[string]File, err error) {
			h.resume(func() {
				if err == nil && state == nil {
					err = errors.New("another tab has forgotten it")
				}
				h.listRecent()
				if err != nil {
					h.Notify("That work can't be opened: " + err.Error() + ".")
				} else {
					h.openStored(id, state, files)
				}
			})
		})
	case e.Action == "app.confirm-forget":
		h.show(notice{topic: "storage", text: "Forget " + h.work.recent[at].Label() + "? This can't be undone.", button: "Forget it", action: "app.forget", arg: e.Arg})
		h.ScrollTo("")
	case e.Action == "app.forget":
		h.dismiss("storage")
		h.browser.DeleteWork(e.Arg, func(err error) { h.resume(func() { h.forgot(err) }) })
	}
}

func (h *Host) forgot(err error) {
	h.listRecent()
	switch {
	case err != nil:
		h.Notify("That work was not forgotten: " + err.Error() + ".")
	case h.work.failed: // There may be room now.
		h.work.failed = false
		h.Save()
	}
}
