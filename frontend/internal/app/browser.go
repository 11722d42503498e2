package app

import "time"

// File is a file that the browser holds. The page hands it to the engine and
// does not read it, but for the small head of a file of saved work.
type File interface {
	Name() string
	Size() int64
	// Slice returns the bytes from start to end as a file of the given name.
	Slice(start, end int64, name string) File
	Read(done func([]byte, error))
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
	// Layout relaxes the places of a graph's nodes, x and y in turn, in a
	// worker. ends lists each edge's two nodes. If it fails or a later call
	// with the same id overtakes it, done gets nil.
	Layout(id string, ends []int32, places []float32, done func([]float32))
	// ShowScene draws a large graph with WebGL in the element with the id.
	ShowScene(id string, scene Scene, done func(error))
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
	ExportFigure(id, name string, done func(error))
}

// StoredWork is an entry in the list of what the browser keeps: a graph, and all that was done with it.
type StoredWork struct {
	ID      string  `json:"id"`
	Title   string  `json:"title"`   // the graph's name; empty if there is none
	Summary string  `json:"summary"` // such as "3 edits"
	Age     float64 `json:"age"`     // the seconds since it last changed
	Bytes   int64   `json:"bytes"`
	Unsaved bool    `json:"unsaved"` // it is only in this tab
}

// Storage is what the browser keeps between visits.
type Storage interface {
	// ListWork gives what is stored besides this tab's own work, the latest first.
	ListWork(done func([]StoredWork))
	// LoadWork fetches work by its id. With no id it takes the work that this tab
	// had before a reload, or else the latest; if there is none it gives no state.
	LoadWork(id string, done func(id string, state []byte, files map[string]File, err error))
	// SwitchWork makes fetched work this tab's own, or with no id begins new work.
	SwitchWork(id string)
	// StoreWork replaces this tab's work, all at once or not at all. If another tab
	// has that work too, it stores a copy. Work that could not be stored stays in
	// the list for as long as the tab lives.
	StoreWork(about StoredWork, state []byte, files map[string]File, done func(error))
	DeleteWork(id string, done func(error))
	// ClearWork deletes all work.
	ClearWork(done func(error))
	// GoOffline installs the site. The actions "app.offline" and "app.waiting"
	// then tell that it is complete, and that a new version waits.
	GoOffline(done func(error))
	// Upgrade reloads into the waiting version. done is called only if it can't.
	Upgrade(done func(error))
}

// Scene is a large graph, laid out and coloured.
type Scene struct {
	Names    []string  `json:"names"`
	Selected []int32   `json:"selected"`
	Click    string    `json:"click"`
	Palette  []Stroke  `json:"palette"`
	Ends     []int32   `json:"-"`
	Places   []float32 `json:"-"`
	Tones    []byte    `json:"-"` // for each edge, its entry of Palette
}

// Stroke is how an edge is drawn.
type Stroke struct {
	Colour string  `json:"colour"` // a custom property of tokens.css, without its dashes
	Width  float64 `json:"width"`
	Dashed bool    `json:"-"`
}
