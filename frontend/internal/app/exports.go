package app

import "strings"

// NewFile returns a file with the given content, for the engine to read.
func (h *Host) NewFile(name string, content []byte) File { return h.browser.NewFile(name, content) }

// Sample fetches one of the real graphs that come with the page.
func (h *Host) Sample(name string, done func(File, error)) {
	h.browser.Sample(name, func(file File, err error) { h.resume(func() { done(file, err) }) })
}

// Download hands the user a file.
func (h *Host) Download(name string, content []byte) {
	h.browser.Download(h.browser.NewFile(name, content))
}

// ExportFigure downloads the svg element with the id, with its styles written
// in, as the extension of name says: ".svg" or ".png". A chart exports as ".png".
func (h *Host) ExportFigure(id, name string) {
	h.browser.ExportFigure(id, name, h.notifyFailure("The figure could not be exported"))
}

// Copy puts text on the clipboard.
func (h *Host) Copy(text string, done func(error)) {
	h.browser.Copy(text, func(err error) { h.resume(func() { done(err) }) })
}

// Layout is [Browser.Layout], followed by a redraw.
func (h *Host) Layout(id string, ends []int32, places []float32, done func([]float32)) {
	h.browser.Layout(id, ends, places, func(places []float32) { h.resume(func() { done(places) }) })
}

// ShowScene is [Browser.ShowScene]. If it fails, a redraw follows failed.
func (h *Host) ShowScene(id string, scene Scene, failed func(error)) {
	h.browser.ShowScene(id, scene, func(err error) {
		if err != nil {
			h.resume(func() { failed(err) })
		}
	})
}

// FileName names an export after the graph: "roads.csv.gz" and "kemeny.json"
// give "roads-kemeny.json".
func (h *Host) FileName(suffix string) string {
	if h.Graph() == nil {
		return suffix
	}
	stem, _, _ := strings.Cut(h.shelf.source.Name, ".")
	return strings.TrimPrefix(strings.Join(strings.Fields(stem), "-")+"-"+suffix, "-")
}
