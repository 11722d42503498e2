package offstage

import (
	"cmp"
	"crypto/rand"
	"maps"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
)

// Work is one entry of the browser's store.
type Work struct {
	app.StoredWork
	State []byte
	Files map[string]app.File
}

func (b *Browser) without(id string) []Work {
	return slices.DeleteFunc(slices.Clone(b.Works), func(w Work) bool { return w.ID == id })
}

func (b *Browser) ListWork(done func([]app.StoredWork)) {
	b.After(0, func() {
		var list []app.StoredWork
		for _, w := range b.without(b.own) {
			list = append(list, w.StoredWork)
		}
		done(list)
	})
}

func (b *Browser) LoadWork(id string, done func(string, []byte, map[string]app.File, error)) {
	b.After(0, func() {
		var found Work
		if at := slices.IndexFunc(b.Works, func(w Work) bool { return id == "" || w.ID == id }); at >= 0 {
			found = b.Works[at]
		}
		done(found.ID, found.State, found.Files, b.Blocked)
	})
}

func (b *Browser) SwitchWork(id string) { b.own = id }

func (b *Browser) StoreWork(about app.StoredWork, state []byte, files map[string]app.File, done func(error)) {
	if b.Blocked == nil {
		b.own = cmp.Or(b.own, rand.Text())
		about.ID = b.own
		b.Works = append([]Work{{about, state, maps.Clone(files)}}, b.without(b.own)...)
	}
	b.soon(done, b.Blocked)
}

func (b *Browser) DeleteWork(id string, done func(error)) {
	b.Works = b.without(id)
	b.soon(done, nil)
}

func (b *Browser) ClearWork(done func(int, error)) {
	b.Works = nil
	b.After(0, func() { done(0, b.Blocked) })
}

func (b *Browser) Persist(done func(bool)) { b.After(0, func() { done(false) }) }
