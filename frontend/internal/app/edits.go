package app

import (
	"strings"

	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// version is the loaded graph as the views show it.
type version struct {
	edits protocol.Edits
	about string
}

// ShowEdits makes every later [Call] about the graph with these edits. They are described as in "3 edits".
func (h *Host) ShowEdits(edits protocol.Edits, about string) {
	changed := edits.Hash != h.shelf.edits.Hash || about != h.shelf.about
	h.shelf.version = version{edits, about}
	if h.current == nil || !changed {
		return
	}
	if view, ok := h.current.View.(EditUser); ok {
		view.EditsChanged()
	}
}

// Edits returns those that the views show.
func (h *Host) Edits() protocol.Edits { return h.shelf.edits }

// Edited says how the graph on show differs from its file, or nothing if it does not.
func (h *Host) Edited() string {
	var parts []string
	if matrix := h.shelf.source.Edited(); matrix != "" {
		parts = append(parts, matrix)
	}
	if h.shelf.edits.Count > 0 {
		parts = append(parts, h.shelf.about)
	}
	return strings.Join(parts, " and ")
}
