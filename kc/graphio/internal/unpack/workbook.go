//go:build !lite

package unpack

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/nodetable"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// sheetTop is how many rows of a sheet show what it holds.
const sheetTop = 40

// workbook turns one sheet into text, a line for each row, which is then read
// like any other table.
type workbook struct {
	*reading.Reading
	file *excelize.File
}

func (r opening) openWorkbook(content *io.SectionReader, archive *zip.Reader) (err error) {
	r.Sheet, r.Report.Format = true, "xlsx"
	limit, size := r.Options.Limits.Document, uint64(0)
	for _, file := range archive.File { // package zip holds each to the size that it states
		if size += min(file.UncompressedSize64, uint64(limit)+1); size > uint64(limit) || content.Size() > limit {
			return workbookTooLarge(limit)
		}
	}
	for _, file := range archive.File {
		if err := r.checkWorkbookPart(file); err != nil {
			return err
		}
	}
	defer func() { // excelize trusts the indexes in a file
		if failure := recover(); failure != nil {
			err = damaged("workbook", fmt.Errorf("%v", failure))
		}
	}()
	file, err := excelize.OpenReader(content, excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return damaged("workbook", err)
	}
	defer func() { _ = file.Close() }()
	w := workbook{r.Reading, file}
	r.Report.Sheets = file.GetSheetList()
	tops := map[string]table.Sample{}
	if r.Options.Sheet == "" || r.Keeps() {
		for _, sheet := range r.Report.Sheets {
			tops[sheet] = w.top(sheet, false)
		}
	}
	tables := narrow(r.Report.Sheets, func(sheet string) bool { return nodetable.Judge(tops[sheet], sheet) != nodetable.No })
	if r.Report.Sheet, err = w.chooseSheet(tops, tables); err != nil {
		return err
	}
	if r.Keeps() {
		w.keepSheetBeside(tables)
	}
	return w.transcribe(r.Report.Sheet)
}

// checkWorkbookPart reads a part to its end, because excelize takes broken XML for
// the last row, and sets no limit on nesting.
func (r opening) checkWorkbookPart(file *zip.File) error {
	if name := strings.ToLower(file.Name); !strings.HasSuffix(name, ".xml") || !strings.HasPrefix(name, "xl/") {
		return nil
	}
	content, err := file.Open()
	if err != nil {
		return damaged("workbook", err)
	}
	defer func() { _ = content.Close() }()
	decoder := xml.NewDecoder(&countingReader{r: r.Reading, in: content})
	decoder.CharsetReader = text.SameReader
	for depth := 0; depth <= r.Options.Limits.Depth; {
		switch token, err := decoder.Token(); token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		case nil:
			if errors.Is(err, io.EOF) {
				return nil
			}
			return cmp.Or(r.Ctx.Err(), damaged("workbook", err))
		}
	}
	return r.TooDeep(0)
}

func workbookTooLarge(limit int64) error {
	return fault.Limit(0, "document", "the workbook unpacks to more than %s bytes; saved as CSV, its sheet could be read", limit)
}

func (w workbook) chooseSheet(tops map[string]table.Sample, tables []string) (string, error) {
	sheets, wanted := w.Report.Sheets, w.Options.Sheet
	choose := fault.Choose("sheet", sheets)
	if wanted != "" {
		if i := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
			return sheets[i], nil
		}
		if position, _ := names.Integer(wanted); 1 <= position && position <= len(sheets) {
			return sheets[position-1], nil
		}
		return "", fault.At(0, "the workbook has no sheet %s", fault.Quote(wanted)).Use("%s", choose)
	}
	filled := narrow(sheets, func(sheet string) bool { return len(tops[sheet]) > 0 })
	likely := filled
	for _, test := range []func(sheet string) bool{
		func(sheet string) bool { visible, _ := w.file.GetSheetVisible(sheet); return visible },
		func(sheet string) bool {
			name := strings.ToLower(sheet)
			return strings.Contains(name, "edge") || strings.Contains(name, "link")
		},
		func(sheet string) bool {
			return slices.ContainsFunc(tops[sheet], func(row table.Row) bool { return row.NamesColumns(nil) })
		},
		func(sheet string) bool { return len(tops[sheet]) > 1 },
	} {
		if left := narrow(likely, test); len(left) > 0 {
			likely = left
		}
	}
	switch likely = preferred(w.Reading, likely, tables); {
	case len(likely) == 0:
		return "", fault.At(0, "the workbook is empty").Fix("Give one that lists edges, one in each row")
	case len(likely) > 1:
		return "", fault.At(0, "the workbook has several sheets that could hold the graph").Settle("%s", choose)
	case len(filled) > 1:
		w.Note("Read the sheet %s. To read another, use %s.", fault.Quote(likely[0]), remedy.Name("sheet"))
	}
	return likely[0], nil
}
