//go:build !lite

package unpack

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

func openBzip2(in *bufio.Reader, inner unpacker) error {
	return inner(bzip2Streams{bzip2.NewReader(in), in}, "bzip2")
}

// bzip2Streams ends where only zeros follow a whole stream.
type bzip2Streams struct {
	content io.Reader
	packed  *bufio.Reader
}

func (b bzip2Streams) Read(p []byte) (int, error) {
	n, err := b.content.Read(p)
	if errors.Is(err, bzip2.StructuralError("bad magic value in continuation file")) {
		err = skipPadding(b.packed)
	}
	return n, err
}

// zipBzip2 is the number by which a zip archive says that a file is packed with bzip2.
const zipBzip2 = 12

// openZip reads a workbook, or one file of an archive. raw is the input, in case
// it can be read at any place; in is the same as a stream.
func (r opening) openZip(raw, in io.Reader, inner unpacker, parse func() error) error {
	content, err := r.randomAccess(raw, in)
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(content, content.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to disk
		return damaged("zip", err)
	}
	archive.RegisterDecompressor(zipBzip2, func(in io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(in)) })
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
	runs := r.Options.Sequence && len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return !strings.HasSuffix(name, ".npy") })
	if (runs || isSparseMatrix(names)) && r.Options.Member == "" {
		arrays := reading.Arrays{}
		for _, file := range archive.File {
			arrays[strings.TrimSuffix(file.Name, ".npy")] = func() (io.ReadCloser, error) {
				member, err := r.openMember(file)
				return struct {
					io.Reader
					io.Closer
				}{&countingReader{r: r.Reading, in: member, packing: "zip"}, member}, err
			}
		}
		return r.parseArrays(arrays, parse)
	}
	i, err := r.chooseMember(names, func(name string) (io.ReadCloser, error) { return r.openMember(archive.File[slices.Index(names, name)]) })
	if err != nil {
		return err
	}
	member, err := r.openMember(archive.File[i])
	if err != nil {
		return err
	}
	defer func() { _ = member.Close() }()
	return inner(member, "zip")
}

// isSparseMatrix reports whether an archive holds the arrays into which SciPy parts a matrix.
func isSparseMatrix(names []string) bool {
	has := func(end string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.HasSuffix(name, end) })
	}
	return has("shape.npy") && (has("format.npy") || has("indptr.npy") || has("row.npy"))
}

func (r opening) openMember(file *zip.File) (io.ReadCloser, error) {
	if limit := r.Options.Limits.Bytes; file.UncompressedSize64 > uint64(limit) {
		return nil, fault.Limit(0, "bytes", "the file unpacks to more than %s bytes", limit)
	}
	if file.Flags&1 != 0 {
		return nil, fault.At(0, "the archive has a password").Fix("Unpack it first")
	}
	member, err := file.Open()
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		method := map[uint16]string{9: "Deflate64", 14: "LZMA", 93: "zstd", 95: "xz", 98: "PPMd"}[file.Method]
		return nil, fault.At(0, "the archive is packed with %s", cmp.Or(method, "a rare method")).Fix("Unpack it first, or pack it with zip's usual method")
	case err != nil:
		return nil, damaged("zip", err)
	}
	return member, nil
}

// openTar reads one file of an archive, which has no index and so is held whole.
func (r opening) openTar(in io.Reader, inner unpacker) error {
	content, err := r.randomAccess(nil, in)
	if err != nil {
		return err
	}
	var names []string
	var files []*io.SectionReader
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
	i, err := r.chooseMember(names, func(name string) (io.ReadCloser, error) {
		file := files[slices.Index(names, name)]
		return io.NopCloser(io.NewSectionReader(file, 0, file.Size())), nil
	})
	if err != nil {
		return err
	}
	return inner(files[i], "tar")
}

// randomAccess returns raw if it is a file or the like, and else all of in.
func (r opening) randomAccess(raw, in io.Reader) (*io.SectionReader, error) {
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
	limit := r.Options.Limits.Document
	data, err := io.ReadAll(io.LimitReader(in, limit+1))
	if err == nil && int64(len(data)) > limit {
		err = fault.Limit(0, "document", "the archive is larger than %s bytes; unpacked, its graph could be read", limit)
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}
