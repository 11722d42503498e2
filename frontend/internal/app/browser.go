package app

import (
	"time"

	"github.com/twoforest/twoforest/internal/draw/scene"
)

// File is a file that the browser holds. The page hands it to the engine and
// does not read it, but for the small head of a file of saved work.
type File interface {
	Name() string
	Size() int64
	// Slice returns the bytes from start to end as a file of the given name.
	Slice(start, end int64, name string) File
	Read(done func([]byte, error))
	// Copy gives the same file in the browser's own keeping, whatever then becomes of it on the disk.
	Copy(done func(File))
}

// Browser is all that the page needs of its surroundings. Package dom has the
// real one, and package offstage one for tests and the first paint. It calls every callback later,
// never from inside the method that was given it.
type Browser interface {
	Page
	Files
	Storage

	// Call starts an operation of the engine. done is called exactly once.
	Call(op string, params []byte, data File, progress func([]byte), done func(result, data []byte, err error)) (cancel func())
	After(delay time.Duration, fire func()) (cancel func())
	// ShowScene draws a packed scene in the element with the id, which has the attribute data-scene.
	ShowScene(id string, packed []byte, done func(error))
	// SteerScene sets what that element shows of its scene.
	SteerScene(id string, camera scene.Camera)
}

// Page is the document and its address.
type Page interface {
	// Morph makes the element with the id into html, which is that element whole.
	Morph(id, html string)
	Address() string
	// SiteFile returns the address of a file at the top of the site, or "" if this
	// copy of the page does not have it.
	SiteFile(name string) string
	SetAddress(fragment string, push bool)
	SetTitle(title string)
	Focus(id string)
	// ScrollTo brings an element into sight, or the top of the page if id is empty.
	ScrollTo(id string)
	Reveal(id string)
	ReducedMotion() bool
	Theme() string
	SetTheme(theme string)
	Copy(text string, done func(error))
}

// Files makes files and hands them to the user.
type Files interface {
	// NewFile returns a file of the content, followed by that of the others.
	NewFile(name string, content []byte, others ...File) File
	Sample(name string, done func(File, error))
	Download(File)
	// DownloadSiteFile fetches a file at the top of the site, and hands it to the user.
	DownloadSiteFile(name string, done func(error))
	// ExportFigure takes the width of a figure for print, or 0 for one as it is on the screen.
	ExportFigure(id, name string, pixels int, done func(error))
}

// StoredWork is an entry in the list of what the browser keeps: a graph, and all that was done with it.
type StoredWork struct {
	ID      string  `json:"id"`
	Title   string  `json:"title"`   // the graph's name; empty if there is none
	Summary string  `json:"summary"` // such as "3 edits"
	About   string  `json:"about"`   // what tells it from other work with that title
	Age     float64 `json:"age"`     // the seconds since it last changed
	Bytes   int64   `json:"bytes"`
	Unsaved bool    `json:"unsaved"` // it is only in this tab
}

// Storage is what the browser keeps between visits.
type Storage interface {
	// ListWork gives what is stored besides this tab's own work, the latest first.
	ListWork(done func([]StoredWork))
	// LoadWork fetches work by its id. With no id it takes the work that this tab
	// had before a reload, or else the one last used; if there is none it gives no state.
	LoadWork(id string, done func(id string, state []byte, files map[string]File, err error))
	// SwitchWork makes fetched work this tab's own, or with no id begins new work.
	SwitchWork(id string)
	// StoreWork replaces this tab's work, all at once or not at all. If another tab
	// has that work too, it stores a copy. Work that could not be stored stays in
	// the list for as long as the tab lives.
	StoreWork(about StoredWork, state []byte, files map[string]File, done func(error))
	// DeleteWork fails if another tab has the work open.
	DeleteWork(id string, done func(error))
	// ClearWork deletes all work, and counts what it has left because other tabs have it open.
	ClearWork(done func(left int, err error))
	// Persist asks the browser never to clear the work by itself.
	Persist(done func(granted bool))
	// GoOffline installs the site. The actions "app.offline" and "app.waiting"
	// then tell that it is complete, and that a new version waits.
	GoOffline(done func(error))
	// Upgrade reloads into the waiting version. done is called only if it can't.
	Upgrade(done func(error))
}
