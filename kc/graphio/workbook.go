//go:build !lite

package graphio

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// sheetTop is how many rows of a sheet show what it holds.
const sheetTop = 40

// workbook turns one sheet into text, a line for each row, which is then read
// like any other table.
type workbook struct {
	*reading
	file *excelize.File
}

func (r *reading) openWorkbook(content *io.SectionReader, archive *zip.Reader) (err error) {
	r.sheet, r.report.Format = true, "xlsx"
	limit, size := r.options.Limits.Document, uint64(0)
	for _, file := range archive.File { // package zip holds each to the size that it states
		if size += min(file.UncompressedSize64, uint64(limit)+1); size > uint64(limit) || content.Size() > limit {
			return workbookTooLarge(limit)
		}
	}
	for _, file := range archive.File {
		if err := r.checkSheetXML(file); err != nil {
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
	w := workbook{r, file}
	r.report.Sheets = file.GetSheetList()
	if r.report.Sheet, err = w.chooseSheet(); err != nil {
		return err
	}
	return w.transcribe(r.report.Sheet)
}

// checkSheetXML reads a sheet to its end, because excelize takes broken XML for
// the last row.
func (r *reading) checkSheetXML(file *zip.File) error {
	if name := strings.ToLower(file.Name); !strings.HasSuffix(name, ".xml") || !strings.Contains(name, "worksheets/") {
		return nil
	}
	content, err := file.Open()
	if err != nil {
		return damaged("workbook", err)
	}
	defer func() { _ = content.Close() }()
	for decoder := xml.NewDecoder(&meter{r: r, in: content}); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return cmp.Or(r.ctx.Err(), damaged("workbook", err))
		}
	}
}

func workbookTooLarge(limit int64) error {
	return fault.Limit(0, "document", "the workbook unpacks to more than %s bytes; saved as CSV, its sheet could be read", limit)
}

func (w workbook) chooseSheet() (string, error) {
	sheets, wanted := w.report.Sheets, w.options.Sheet
	remedy := "Give --sheet one of " + fault.List(sheets)
	if wanted != "" {
		if i := slices.IndexFunc(sheets, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
			return sheets[i], nil
		}
		if position, _ := names.Integer(wanted); 1 <= position && position <= len(sheets) {
			return sheets[position-1], nil
		}
		return "", fault.At(0, "the workbook has no sheet %s", fault.Quote(wanted)).Use("sheet", remedy)
	}
	tops := map[string]table.Sample{}
	for _, sheet := range sheets {
		tops[sheet] = w.top(sheet, false)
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
	switch {
	case len(likely) == 0:
		return "", fault.At(0, "the workbook is empty").Fix("Give one that lists edges, one in each row")
	case len(likely) > 1:
		return "", fault.At(0, "the workbook has several sheets that could hold the graph").Settle("sheet", remedy)
	case len(filled) > 1:
		w.note("Read the sheet %s. To read another, use --sheet.", fault.Quote(likely[0]))
	}
	return likely[0], nil
}

var errEnough = errors.New("enough rows")

// top returns the first rows that hold anything, as stored or as shown. A fault
// ends them, and is met again if the sheet is read.
func (w workbook) top(sheet string, shown bool) (sample table.Sample) {
	const mostCells = 100_000
	size := 0
	_ = w.eachRow(sheet, shown, func(line int, cells []string) error {
		size += len(cells)
		if row := (table.Row{Line: line, Cells: cells}); len(row.Filled()) > 0 {
			sample = append(sample, row)
		}
		if len(sample) == sheetTop || size > mostCells {
			return errEnough
		}
		return nil
	})
	return sample
}

func (w workbook) eachRow(sheet string, shown bool, visit func(line int, cells []string) error) error {
	rows, err := w.file.Rows(sheet)
	if err != nil {
		return damaged("workbook", err)
	}
	defer func() { _ = rows.Close() }()
	for line := 1; rows.Next(); line++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: !shown})
		if err != nil {
			return damaged("workbook", err)
		}
		if err := cmp.Or(w.ctx.Err(), visit(line, cells)); err != nil {
			return err
		}
	}
	if err := rows.Error(); err != nil {
		return damaged("workbook", err)
	}
	return nil
}

// dateColumns finds the columns whose numbers are shown as dates or times.
func (w workbook) dateColumns(sheet string) map[int]bool {
	dates, stored := map[int]bool{}, w.top(sheet, false)
	for i, row := range w.top(sheet, true) {
		for column, shown := range row.Cells {
			if i < len(stored) && number.Is(stored[i].Cell(column)) && !number.Is(shown) && (stamp.Is(shown) || stamp.Is(shown+" 2000")) {
				dates[column] = true
			}
		}
	}
	return dates
}

// transcribe sets the reading's text. Numbers are taken as stored, not as rounded
// for show. A sheet with one column holds lines that were pasted whole.
func (w workbook) transcribe(sheet string) error {
	dates := w.dateColumns(sheet)
	properties, _ := w.file.GetWorkbookProps()
	from1904 := properties.Date1904 != nil && *properties.Date1904
	pasted := !slices.ContainsFunc(w.top(sheet, false), func(row table.Row) bool { return len(row.Filled()) > 1 })
	var lines bytes.Buffer
	err := w.eachRow(sheet, false, func(_ int, cells []string) error {
		for column, cell := range cells {
			cell = strings.TrimSpace(strings.ReplaceAll(strings.ReplaceAll(cell, "\r", ""), "\n", " "))
			if serial, ok := number.Plain(cell); ok && dates[column] {
				cell = spellDate(serial, from1904)
			} else if !pasted && strings.ContainsAny(cell, "\t\"") {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			if column > 0 && (!pasted || cells[column-1] != "") {
				lines.WriteByte('\t')
			}
			if lines.WriteString(cell); int64(lines.Len()) > w.options.Limits.Document {
				return workbookTooLarge(w.options.Limits.Document)
			}
		}
		return lines.WriteByte('\n')
	})
	if !pasted {
		w.options.Separator = "tab"
	}
	w.text = text.Of(lines.Bytes())
	return err
}

// spellDate writes a workbook's count of days as a date, a time of day, or both.
func spellDate(serial float64, from1904 bool) string {
	date, err := excelize.ExcelDateToTime(serial, from1904)
	switch date = date.Round(time.Millisecond); {
	case err != nil:
		return "#NUM!"
	case serial < 1:
		return date.Format("15:04:05.999")
	case serial == float64(int(serial)):
		return date.Format(time.DateOnly)
	}
	return date.Format("2006-01-02 15:04:05.999")
}
