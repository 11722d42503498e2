//go:build js

package dom

import (
	"encoding/json"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/shell/jsbridge"
)

// file is a File of the browser. It is used by pointer, so that it can key a map.
type file struct{ value jsbridge.Value }

func (f *file) Name() string { return f.value.Get("name").Text() }
func (f *file) Size() int64  { return int64(f.value.Get("size").Int()) }

func (f *file) Slice(start, end int64, name string) app.File {
	return &file{call("nameFile", name, f.value.Call("slice", start, end))}
}

func (f *file) Read(done func([]byte, error)) {
	f.value.Call("arrayBuffer").Then(func(buffer jsbridge.Value) { done(buffer.Bytes(), buffer.Err()) })
}

func (f *file) Copy(done func(app.File)) {
	glue.Call("ownCopy", f.value).Then(func(copied jsbridge.Value) { done(&file{copied}) })
}

func valueOf(f app.File) any {
	if f == nil {
		return nil
	}
	return f.(*file).value
}

func (Browser) NewFile(name string, content []byte, others ...app.File) app.File {
	args := []any{name, content}
	for _, other := range others {
		args = append(args, valueOf(other))
	}
	return &file{call("nameFile", args...)}
}

func (Browser) Sample(name string, done func(app.File, error)) {
	glue.Call("sample", name).Then(func(outcome jsbridge.Value) { done(&file{outcome}, outcome.Err()) })
}

func (Browser) Download(f app.File) { call("download", valueOf(f)) }

func (Browser) DownloadSiteFile(name string, done func(error)) { await(done, "downloadSiteFile", name) }

func (Browser) ExportFigure(id, name string, pixels int, done func(error)) {
	await(done, "exportFigure", id, name, pixels)
}

func (Browser) ListWork(done func([]app.StoredWork)) {
	glue.Call("listWork").Then(func(text jsbridge.Value) {
		var list []app.StoredWork
		_ = json.Unmarshal([]byte(text.Text()), &list) // without a list there is nothing to show
		done(list)
	})
}

func (Browser) LoadWork(id string, done func(string, []byte, map[string]app.File, error)) {
	glue.Call("loadWork", id).Then(func(work jsbridge.Value) {
		if !work.Get("state").Truthy() {
			done("", nil, nil, work.Err())
			return
		}
		files := map[string]app.File{}
		for _, entry := range jsbridge.Global("Object").Call("entries", work.Get("files")).Items() {
			files[entry.Get("0").Text()] = &file{entry.Get("1")}
		}
		done(work.Get("id").Text(), []byte(work.Get("state").Text()), files, nil)
	})
}

func (Browser) StoreWork(about app.StoredWork, state []byte, files map[string]app.File, done func(error)) {
	values := map[string]any{}
	for id, f := range files {
		values[id] = valueOf(f)
	}
	label, err := json.Marshal(about)
	must(err)
	await(done, "storeWork", string(label), string(state), jsbridge.Object(values))
}

func (Browser) SwitchWork(id string)                   { call("switchWork", id) }
func (Browser) DeleteWork(id string, done func(error)) { await(done, "deleteWork", id) }
func (Browser) GoOffline(done func(error))             { await(done, "goOffline") }

func (Browser) ClearWork(done func(int, error)) {
	glue.Call("clearWork").Then(func(left jsbridge.Value) { done(left.Int(), left.Err()) })
}

func (Browser) Persist(done func(bool)) {
	glue.Call("persist").Then(func(granted jsbridge.Value) { done(granted.Err() == nil && granted.Truthy()) })
}

func (Browser) Upgrade(refused func(error)) {
	await(func(err error) {
		if err != nil {
			refused(err)
		}
	}, "upgrade")
}
