//go:build !lite

package graphio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func openBzip2(in io.Reader, inner unpacker) error { return inner(bzip2.NewReader(in), "bzip2") }

// openZip reads a workbook, or one file of an archive. raw is the input, in case
// it can be read at any place; in is the same as a stream.
func (r *reading) openZip(raw, in io.Reader, inner unpacker, parse func() error) error {
	content, err := r.randomAccess(raw, in)
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(content, content.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to disk
		return damaged("zip", err)
	}
	var names []string
	for _, file := range archive.File {
		names = append(names, file.Name)
	}
	switch {
	case slices.Contains(names, "xl/workbook.xml"):
		if err := r.openWorkbook(content, archive); err != nil {
			return err
		}
		return parse()
	case slices.Contains(names, "[Content_Types].xml") || slices.Contains(names, "mimetype") || slices.Contains(names, "Index/Document.iwa"):
		return fault.At(0, "this is an office document, but not an .xlsx workbook").Fix("Save the table as .xlsx or CSV")
	}
	i, err := r.chooseMember(names)
	if err != nil {
		return err
	}
	file := archive.File[i]
	if limit := r.options.Limits.Bytes; file.UncompressedSize64 > uint64(limit) {
		return fault.Limit(0, "bytes", "the file unpacks to more than %s bytes", limit)
	}
	if file.Flags&1 != 0 {
		return fault.At(0, "the archive has a password").Fix("Unpack it first")
	}
	member, err := file.Open()
	if err != nil {
		return damaged("zip", err)
	}
	defer func() { _ = member.Close() }()
	return inner(member, "zip")
}

// openTar reads one file of an archive, which has no index and so is held whole.
func (r *reading) openTar(in io.Reader, inner unpacker) error {
	content, err := r.randomAccess(nil, in)
	if err != nil {
		return err
	}
	var names []string
	var files []io.Reader
	for archive := tar.NewReader(content); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return damaged("tar", err)
		}
		if start, _ := content.Seek(0, io.SeekCurrent); header.Typeflag == tar.TypeReg {
			names, files = append(names, header.Name), append(files, io.NewSectionReader(content, start, header.Size))
		}
	}
	i, err := r.chooseMember(names)
	if err != nil {
		return err
	}
	return inner(files[i], "tar")
}

// randomAccess returns raw if it is a file or the like, and else all of in.
func (r *reading) randomAccess(raw, in io.Reader) (*io.SectionReader, error) {
	if at, ok := raw.(io.ReaderAt); ok {
		switch file := raw.(type) {
		case interface{ Size() int64 }:
			return io.NewSectionReader(at, 0, file.Size()), nil
		case fs.File:
			if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
				return io.NewSectionReader(at, 0, info.Size()), nil
			}
		}
	}
	limit := r.options.Limits.Document
	data, err := io.ReadAll(io.LimitReader(in, limit+1))
	if err == nil && int64(len(data)) > limit {
		err = fault.Limit(0, "document", "the archive is larger than %s bytes; unpacked, its graph could be read", limit)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// chooseMember returns the place in names of the file to read.
func (r *reading) chooseMember(names []string) (int, error) {
	const mostListed = 1000
	members := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/") || strings.HasPrefix(path.Base(name), ".")
	})
	r.report.Members = members[:min(len(members), mostListed)]
	wanted := r.options.Member
	r.options.Member = "" // an archive within is on its own
	chosen := likelyGraphs(members)
	if wanted != "" {
		if chosen = narrow(members, func(name string) bool { return name == wanted }); len(chosen) == 0 {
			chosen = narrow(members, func(name string) bool { return path.Base(name) == wanted })
		}
	}
	remedy := "Give --member one of " + fault.List(members)
	switch {
	case len(members) == 0:
		return 0, fault.At(0, "the archive is empty").Fix("Pack the graph's file in it")
	case len(chosen) == 0:
		return 0, fault.At(0, "the archive has no file %s", fault.Quote(wanted)).Use("member", remedy)
	case len(chosen) > 1:
		return 0, fault.At(0, "the archive holds several files that could be the graph").Settle("member", remedy)
	case len(members) > 1 && wanted == "":
		r.note("Read %s, one of the archive's %s. To read another, use --member.", fault.Quote(chosen[0]), fault.Count(len(members), "file"))
	}
	r.name, r.report.Member = chosen[0], chosen[0]
	return slices.Index(names, chosen[0]), nil
}

// likelyGraphs narrows down an archive's files by their names, as far as that
// leaves any.
func likelyGraphs(members []string) []string {
	mentions := func(name string, words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains("/"+strings.ToLower(path.Base(name)), word) })
	}
	for _, test := range []func(name string) bool{
		func(name string) bool {
			return !mentions(name, "readme", "licen", "/meta.", "/ent.", "/rel.", ".htm", ".pdf", ".md", ".png")
		},
		func(name string) bool { return !mentions(name, "node", "vertices", "label", "feature") },
		func(name string) bool {
			return mentions(name, "edge", "link", "/out.", ".gml", ".graphml", ".gexf", ".mtx", ".net")
		},
	} {
		if left := narrow(members, test); len(left) > 0 {
			members = left
		}
	}
	return members
}

// narrow returns the items that pass a test.
func narrow[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}
