package app

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/digits"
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
	var parts []string
	if edits := len(h.shelf.source.Entries); edits > 0 {
		parts = append(parts, digits.Counted(edits, "change")+" to the matrix")
	}
	for _, tab := range h.tabs {
		if view, ok := tab.View.(Summarizer); ok && view.Summary() != "" {
			parts = append(parts, view.Summary())
		}
	}
	return strings.Join(parts, ", ")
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
				if h.listRecent(); err != nil {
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
		h.work.recent = slices.Delete(h.work.recent, at, at+1)
		h.browser.DeleteWork(e.Arg, h.notifyFailure("That work could not be forgotten"))
		if h.work.failed { // There may be room now.
			h.work.failed = false
			h.Save()
		}
	}
}
