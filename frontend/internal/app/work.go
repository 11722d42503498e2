package app

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/kc/graphio"
)

// workVersion numbers the stored format: savedWork, with what the views put in
// it. Raise it when a field changes its meaning, and migrate in parseWork.
const workVersion = 4

// savedWork is the user's work, as it is stored in the browser and in a file.
type savedWork struct {
	Version int                        `json:"version"`
	View    string                     `json:"view,omitempty"` // to open a file on; only the Python package sets it
	Source  *Source                    `json:"source,omitempty"`
	Views   map[string]json.RawMessage `json:"views"`
	Files   []savedFile                `json:"files"`
}

type savedFile struct {
	Key  string `json:"key"` // graphKey, or one given to Keep
	ID   string `json:"id"`  // in the browser's store
	Name string `json:"name"`
	Size int64  `json:"size"`
}

const graphKey = "graph"

// work is the state of saving.
type work struct {
	kept   map[string]File // by key
	ids    map[File]string
	cancel func()    // of the store that is due
	next   time.Time // the earliest time for another
	recent []StoredWork

	restoring bool // the work of the last visit is on its way, so nothing may be stored yet
	deferred  bool // the work changed meanwhile
	failed    bool // the user knows that storing fails

	asked, persistent bool // that the browser never clear the work, and it has agreed
}

// Save notes that the work has changed. A lone change is stored at once, and a
// burst of them a few times a second, or less often if the work is large.
func (h *Host) Save() {
	if h.work.cancel == nil && !h.standalone() {
		h.work.cancel = h.After(max(0, time.Until(h.work.next)), h.storeIfDue)
	}
}

// saveSoon is [Host.Save] for work with a new file. A page that is closing can still
// put the state aside, but has no time to write a file.
func (h *Host) saveSoon() {
	h.cancelStore()
	h.work.next = time.Time{}
	h.Save()
}

// Keep adds a file to the saved work, under a key that starts with the view's name.
// It stays when other work is opened that has none under that key.
func (h *Host) Keep(key string, file File) {
	if h.work.kept == nil {
		h.work.kept = map[string]File{}
	}
	h.work.kept[key] = file
	h.saveSoon()
}

// Kept returns the file that was kept under the key, or nil.
func (h *Host) Kept(key string) File { return h.work.kept[key] }

// snapshot returns the work as it is now, and the files that it lists, in order.
func (h *Host) snapshot() (state []byte, files []File, err error) {
	saved := savedWork{Version: workVersion, Files: []savedFile{}}
	byKey := map[string]File{}
	maps.Copy(byKey, h.work.kept)
	if h.shelf.graph != nil {
		saved.Source = &h.shelf.source
		if saved.Source.File != nil {
			byKey[graphKey] = saved.Source.File
		}
	}
	ids := map[File]string{}
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		file := byKey[key]
		if ids[file] = h.work.ids[file]; ids[file] == "" {
			ids[file] = "file-" + strconv.FormatUint(rand.Uint64(), 36)
		}
		saved.Files, files = append(saved.Files, savedFile{key, ids[file], file.Name(), file.Size()}), append(files, file)
	}
	h.work.ids = ids
	if saved.Views, err = h.savedViews(); err != nil {
		return nil, nil, err
	}
	state, err = json.Marshal(saved)
	return state, files, err
}

func (h *Host) savedViews() (views map[string]json.RawMessage, err error) {
	views = map[string]json.RawMessage{}
	for _, part := range h.parts {
		if saver, ok := part.is.(Saver); ok {
			if views[part.name], err = json.Marshal(saver.Saved()); err != nil {
				return nil, err
			}
		}
	}
	return views, nil
}

var errDamagedWork = errors.New("it is damaged or cut short")

func parseWork(state []byte) (saved savedWork, err error) {
	var head struct{ Version int }
	switch err := json.Unmarshal(state, &head); {
	case err != nil || head.Version < 1:
		return saved, errDamagedWork
	case head.Version > workVersion:
		return saved, fmt.Errorf("a newer TwoForest saved it, in format %d; update this one", head.Version)
	}
	if json.Unmarshal(state, &saved) != nil {
		return saved, errDamagedWork
	}
	if saved.Version < 2 && saved.Source != nil && saved.Source.Generator == nil {
		saved.Source.Options.Undirected = true // Version 1 took no file for a chain.
	}
	if edits, has := saved.Views["change"]; has && saved.Version < 4 { // The edits were that view's own. Each of the two reads its part.
		saved.Views["plan"] = edits
	}
	return saved, nil
}

// restore puts saved work on the page, given its files by id, and makes it this
// tab's own under its id in the browser's store, if it has one. The work that was on
// the page stays stored. If the graph can't be read, nothing changes.
func (h *Host) restore(id string, saved savedWork, files map[string]File, done func(error)) {
	kept, ids := map[string]File{}, map[File]string{}
	for _, entry := range saved.Files {
		file := files[entry.ID]
		if file == nil {
			done(fmt.Errorf("it lacks its file %q", entry.Name))
			return
		}
		kept[entry.Key], ids[file] = file, entry.ID
	}
	graphFile := kept[graphKey]
	delete(kept, graphKey)
	leave := func() { h.leaveWork(id) }
	finish := func(loaded bool) {
		if !loaded && h.settleAsSaved(&saved) {
			h.restore(id, saved, files, done)
			return
		}
		if !loaded {
			done(errors.New("its graph could not be read"))
			return
		}
		if id == "" {
			clear(ids) // the ids in a file say nothing about this browser's store
		}
		for key, file := range h.work.kept {
			if kept[key] == nil {
				kept[key], ids[file] = file, h.work.ids[file]
			}
		}
		h.work.kept, h.work.ids = kept, ids
		err := h.restoreViews(saved.Views)
		if err != nil {
			h.cancelStore()
			h.leaveWork("") // so that what is damaged is not written over
		}
		done(err)
	}
	if saved.Source == nil {
		h.shelf.abandon()
		leave()
		h.setGraph(Source{}, nil)
		finish(true)
		h.releaseWaiting()
		return
	}
	saved.Source.File = graphFile
	h.load(*saved.Source, leave, finish)
}

// settleAsSaved is for work from a release that took a doubtful table for a plain list
// of edges, in its leftmost columns. It gives the work the options for that reading,
// and reports whether there is one.
func (h *Host) settleAsSaved(saved *savedWork) bool {
	attempt := h.Attempt()
	if attempt == nil || saved.Source == nil {
		return false
	}
	place := func(option string) int {
		if position, err := strconv.Atoi(strings.TrimPrefix(option, "#")); err == nil {
			return position - 1
		}
		return slices.IndexFunc(attempt.Report.Columns, func(c graphio.Column) bool { return c.Name == option })
	}
	was := saved.Source.Options
	lists := slices.DeleteFunc(slices.Clone(attempt.Report.Readings), func(r graphio.Reading) bool {
		o := r.Options
		return o.Format != was.Format || o.TwoMode == "yes" || o.Weight != was.Weight && o.Weight != "none"
	})
	if len(lists) == 0 {
		return false
	}
	first := slices.MinFunc(lists, func(a, b graphio.Reading) int {
		return cmp.Or(place(a.Options.Source)-place(b.Options.Source), place(a.Options.Target)-place(b.Options.Target))
	})
	saved.Source.Options = first.Options
	h.show(notice{topic: "reading", text: "The table in this work can be read in more than one way. It was opened with " + first.Title + ": check that under “See the rows”."})
	return true
}

func (h *Host) restoreViews(views map[string]json.RawMessage) (failed error) {
	for _, part := range h.parts {
		saver, ok := part.is.(Saver)
		if !ok {
			continue
		}
		saved := views[part.name]
		if string(saved) == "null" {
			saved = nil
		}
		if err := saver.Restore(saved); err != nil && failed == nil {
			failed = fmt.Errorf("its part for %s is damaged: %w", part.title, err)
		}
	}
	return failed
}
