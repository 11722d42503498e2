package app

import (
	"net/url"
	"slices"
	"strings"
)

// followAddress shows the view that the address names.
func (h *Host) followAddress() {
	_, fragment, _ := strings.Cut(h.browser.Address(), "#")
	name, rawQuery, _ := strings.Cut(strings.TrimPrefix(fragment, "/"), "?")
	i := slices.IndexFunc(h.tabs, func(t Tab) bool { return t.Name == name })
	h.dismiss("address")
	if i < 0 && name != "" {
		h.show(notice{topic: "address", text: "That link names no view of this page, so here is the first. Check that the link was copied whole."})
		rawQuery = ""
	}
	next := &h.tabs[max(i, 0)]
	if h.current != nil && h.current != next {
		h.current.View.Leave()
		h.ScrollTo("")
		h.Focus("view")
	}
	h.current, h.queries[next.Name] = next, rawQuery
	h.browser.SetTitle(next.Title + " · TwoForest")
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		h.show(notice{topic: "address", text: "Part of that link is damaged and was left out. Check that the link was copied whole."})
	}
	next.View.Enter(query)
	h.Redraw()
}

// LeaveFirstView moves on to the second view if the first is on screen. The
// first is the lesson, which has no use for a graph that the user brings.
func (h *Host) LeaveFirstView() {
	if h.current == &h.tabs[0] && len(h.tabs) > 1 {
		h.Go(h.tabs[1].Name, nil)
	}
}

// Go shows a view, as a link to it would. With no query it takes the one that the view had last.
func (h *Host) Go(name string, query url.Values) {
	if query != nil {
		h.queries[name] = query.Encode()
	}
	if query != nil || h.current.Name != name {
		h.browser.SetAddress(h.fragment(name), true)
		h.followAddress()
	}
}

// ViewName returns the name, as in the address, of the view on screen.
func (h *Host) ViewName() string { return h.current.Name }

// Showing reports whether the view is on screen.
func (h *Host) Showing(view View) bool { return h.current != nil && h.current.View == view }

// SetQuery rewrites the query of the view on screen, without a new entry in the
// history and without a call of Enter.
func (h *Host) SetQuery(query url.Values) {
	h.queries[h.current.Name] = query.Encode()
	h.browser.SetAddress(h.fragment(h.current.Name), false)
}

// Link returns the full address of the view on screen with the given query.
func (h *Host) Link(query url.Values) string {
	page, _, _ := strings.Cut(h.browser.Address(), "#")
	return page + "#/" + h.current.Name + "?" + query.Encode()
}

func (h *Host) fragment(name string) string {
	return strings.TrimSuffix("/"+name+"?"+h.queries[name], "?")
}

func (h *Host) standalone() bool {
	view, can := h.current.View.(Standalone)
	return can && view.Standalone()
}
