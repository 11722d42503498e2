package app

import (
	"path"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/kc/graphio"
)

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
func (h *Host) ExportFigure(id, name string) { h.PrintFigure(id, name, 0) }

// PrintFigure is [Host.ExportFigure] for a paper: so many pixels wide, and in the light theme. It takes a scene too.
func (h *Host) PrintFigure(id, name string, pixels int) {
	h.browser.ExportFigure(id, name, pixels, h.notifyFailure("The figure could not be exported"))
}

// Copy puts text on the clipboard.
func (h *Host) Copy(text string, done func(error)) {
	h.browser.Copy(text, func(err error) { h.resume(func() { done(err) }) })
}

// ShowScene is [Browser.ShowScene], once the page shows what this turn has changed.
func (h *Host) ShowScene(id string, packed []byte) {
	h.WhenDrawn(func() { h.browser.ShowScene(id, packed, h.notifyFailure("The graph could not be drawn")) })
}

// SteerScene is the same for [Browser.SteerScene].
func (h *Host) SteerScene(id string, camera scene.Camera) {
	h.WhenDrawn(func() { h.browser.SteerScene(id, camera) })
}

// FileName names an export after the graph, and says so if that is edited.
func (h *Host) FileName(suffix string) string {
	if h.Edited() != "" && !strings.HasPrefix(suffix, "edited") {
		suffix = "edited-" + suffix
	}
	return NameAfter(h.shelf.source.Name, suffix)
}

// NameAfter names an export after a file or a title: "rail.v2.csv.gz" and
// "kemeny.json" give "rail.v2-kemeny.json".
func NameAfter(name, suffix string) string {
	for range 3 { // as in ".csv.tar.gz"
		extension := strings.ToLower(path.Ext(name))
		known := func(f graphio.Format) bool { return slices.Contains(f.Extensions, extension) }
		if slices.Contains(otherExtensions, extension) || slices.ContainsFunc(graphio.Formats(), known) {
			name = name[:strings.LastIndexByte(name, '.')]
		}
	}
	return strings.Join(append(strings.Fields(name), suffix), "-")
}

var otherExtensions = []string{".gz", ".tgz", ".bz2", ".zip", ".tar", ".txt", ".dat", ".xml"}
