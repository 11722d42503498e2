package offstage

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
)

// File is an app.File in memory.
type File struct {
	Content []byte

	name    string
	browser *Browser
}

func (f *File) Name() string { return f.name }
func (f *File) Size() int64  { return int64(len(f.Content)) }

func (f *File) Slice(start, end int64, name string) app.File {
	return f.browser.NewFile(name, f.Content[start:end])
}

func (f *File) Read(done func([]byte, error)) { f.browser.After(0, func() { done(f.Content, nil) }) }

func (f *File) Copy(done func(app.File)) {
	f.browser.After(0, func() { done(f.browser.NewFile(f.name, f.Content)) })
}

func (b *Browser) NewFile(name string, content []byte, others ...app.File) app.File {
	content = slices.Clone(content)
	for _, other := range others {
		content = append(content, other.(*File).Content...)
	}
	return &File{content, name, b}
}

// Sample gives an empty file: the samples are JavaScript's.
func (b *Browser) Sample(name string, done func(app.File, error)) {
	b.After(0, func() { done(b.NewFile(name+".tsv", nil), nil) })
}

func (b *Browser) Download(file app.File) { b.Downloads = append(b.Downloads, file.(*File)) }

func (b *Browser) ExportFigure(_, name string, _ int, done func(error)) {
	b.DownloadSiteFile(name, done)
}

func (b *Browser) DownloadSiteFile(name string, done func(error)) {
	b.Download(b.NewFile(name, nil))
	b.soon(done, nil)
}
