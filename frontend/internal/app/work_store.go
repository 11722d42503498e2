package app

import "time"

// restoreStored brings back the work of the last visit.
func (h *Host) restoreStored() {
	h.work.restoring = true
	h.browser.LoadWork("", func(id string, state []byte, files map[string]File, err error) {
		h.resume(func() {
			h.listRecent()
			switch {
			case err != nil:
				h.endRestoring()
				h.storageFailed(err)
			case state == nil:
				h.endRestoring()
			case h.work.restoring: // or else the user has brought other work meanwhile
				h.openStored(id, state, files)
			}
			h.deliver()
		})
	})
}

// endRestoring lets work be stored.
func (h *Host) endRestoring() {
	if h.work.deferred {
		h.Save()
	}
	h.work.restoring, h.work.deferred = false, false
}

func (h *Host) openStored(id string, state []byte, files map[string]File) {
	reopened := !h.work.restoring
	finish := func(err error) {
		h.endRestoring()
		if err != nil {
			h.show(notice{topic: "storage", text: "Work that this browser kept can't be opened: " + err.Error() + ". It is left as it is, among the recent graphs."})
		} else if reopened {
			h.saveSoon() // with the drawings and the contacts that it has been given
		}
	}
	if saved, err := parseWork(state); err != nil {
		finish(err)
	} else {
		h.restore(id, saved, files, finish)
	}
}

// storeIfDue stores the work now, if it has changed.
func (h *Host) storeIfDue() {
	if h.work.cancel != nil {
		h.store(func(error) {})
	}
}

func (h *Host) store(done func(error)) {
	h.cancelStore()
	if h.work.restoring {
		h.work.deferred = true
		done(nil)
		return
	}
	stored := func(err error) {
		if err != nil {
			h.resume(func() { h.storageFailed(err) })
		} else if h.work.failed {
			h.work.failed = false
			h.resume(func() { h.dismiss("storage") })
		}
		done(err)
	}
	began := time.Now()
	state, files, err := h.snapshot()
	if err != nil {
		stored(err)
		return
	}
	byID := map[string]File{}
	for _, file := range files {
		byID[h.work.ids[file]] = file
	}
	h.browser.StoreWork(h.label(), state, byID, stored)
	h.askToPersist()
	// Storing a long history must not take more than a tenth of the page's time.
	h.work.next = time.Now().Add(max(300*time.Millisecond, 10*time.Since(began)))
}

// askToPersist waits for work that is worth it, since some browsers put the question to the user.
func (h *Host) askToPersist() {
	if h.work.asked || h.shelf.graph == nil && len(h.work.kept) == 0 {
		return
	}
	h.work.asked = true
	h.browser.Persist(func(granted bool) { h.resume(func() { h.work.persistent = granted }) })
}

func (h *Host) cancelStore() {
	if h.work.cancel != nil {
		h.work.cancel()
		h.work.cancel = nil
	}
}

// storageFailed tells the user, once, and lets the page go on. Nothing is ever
// discarded to make room unless the user asks.
func (h *Host) storageFailed(err error) {
	if h.work.failed {
		return
	}
	h.work.failed = true
	n := notice{
		topic:  "storage",
		text:   "This browser's storage is full or blocked (" + err.Error() + "), so your work will not come back after a reload. Everything else works.",
		button: "Save work as a file", action: "app.save",
	}
	for _, earlier := range h.work.recent {
		if !earlier.Unsaved {
			n.text = "This browser's storage is full (" + err.Error() + "), so your work will not come back after a reload. " +
				"Save it as a file from the menu, or make room by forgetting the oldest of your recent graphs: " + earlier.Label() + "."
			n.button, n.action, n.arg = "Forget that one", "app.forget", earlier.ID
		}
	}
	h.show(n)
}

// clearWork forgets all work, on the page and in the browser.
func (h *Host) clearWork() {
	h.dismiss("storage")
	h.cancelStore()
	h.work.restoring, h.work.deferred, h.work.kept, h.arrivals = false, false, nil, nil
	for _, tab := range h.tabs {
		if view, ok := tab.View.(Forgetter); ok {
			view.Forget()
		}
	}
	h.cancelStore()
	h.restore("", savedWork{}, nil, func(error) {})
	h.cancelStore()
	h.browser.ClearWork(func(left int, err error) {
		h.notifyFailure("The work that this browser kept could not be cleared")(err)
		if err == nil && left > 0 {
			h.resume(func() {
				h.Notify("Work that is open in another tab has been kept. To clear that too, close the tab first.")
			})
		}
	})
	h.listRecent()
}

// upgrade reloads into the new version, but only once the work is safe.
func (h *Host) upgrade() {
	refuse := func(why string) {
		h.resume(func() {
			h.show(notice{topic: "upgrade", text: "The new version has to wait: " + why, button: "Try again", action: "app.upgrade"})
		})
	}
	h.store(func(err error) {
		if err != nil && h.Graph() != nil {
			refuse("your work could not be kept. Save it as a file, then close this tab and open the page again.")
			return
		}
		h.browser.Upgrade(func(err error) { refuse(err.Error() + ". Close that one first.") })
	})
}
