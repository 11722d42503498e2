package app

import "time"

// restoreStored brings back the work of the last visit.
func (h *Host) restoreStored() {
	h.work.fetching, h.work.restoring = true, true
	h.browser.LoadWork(func(state []byte, files map[string]File, err error) {
		h.resume(func() {
			overtaken := !h.work.fetching
			if !overtaken {
				h.endRestoring()
			}
			switch {
			case err != nil:
				h.storageFailed(err)
			case state != nil && !overtaken:
				saved, err := parseWork(state)
				if err != nil {
					h.holdStored(err)
					return
				}
				h.restore(saved, files, h.holdStored)
			}
		})
	})
}

// endRestoring lets work be stored again.
func (h *Host) endRestoring() {
	if h.work.deferred {
		h.Save()
	}
	h.work.fetching, h.work.restoring, h.work.deferred = false, false, false
}

// holdStored keeps work that we can't open from being written over.
func (h *Host) holdStored(err error) {
	if err != nil {
		h.work.held = true
		h.show(notice{
			topic:  "storage",
			text:   "The work that this browser kept can't be opened: " + err.Error() + ". It is left as it is, so new work is not being kept.",
			button: "Discard it and keep new work", action: "app.release",
		})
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
	if h.work.held || h.work.restoring {
		h.work.deferred = h.work.restoring
		done(nil)
		return
	}
	stored := func(err error) {
		if err != nil {
			h.resume(func() { h.storageFailed(err) })
		} else {
			h.work.failed = false
		}
		done(err)
	}
	h.work.stored = time.Now()
	state, files, err := h.snapshot()
	if err != nil {
		stored(err)
		return
	}
	byID := map[string]File{}
	for _, file := range files {
		byID[h.work.ids[file]] = file
	}
	h.browser.StoreWork(state, byID, stored)
}

func (h *Host) cancelStore() {
	if h.work.cancel != nil {
		h.work.cancel()
		h.work.cancel = nil
	}
}

// storageFailed tells the user, once, and lets the page go on.
func (h *Host) storageFailed(err error) {
	if !h.work.failed {
		h.work.failed = true
		h.show(notice{
			topic:  "storage",
			text:   "This browser's storage is full or blocked (" + err.Error() + "), so your work will not come back after a reload. Everything else works.",
			button: "Save work as a file", action: "app.save",
		})
	}
}

// clearWork forgets the work, on the page and in the browser.
func (h *Host) clearWork() {
	h.dismiss("storage")
	h.restore(savedWork{}, nil, func(error) {})
	h.cancelStore()
	h.work.held = false
	h.browser.ClearWork(h.notifyFailure("The work that this browser kept could not be cleared"))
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
