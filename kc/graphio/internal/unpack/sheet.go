//go:build !lite

package unpack

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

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
		if err := cmp.Or(w.Ctx.Err(), visit(line, cells)); err != nil {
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
			lines.WriteString(cell)
			if int64(lines.Len()) > w.Options.Limits.Document {
				return workbookTooLarge(w.Options.Limits.Document)
			}
		}
		return lines.WriteByte('\n')
	})
	if !pasted {
		w.Options.Separator = "tab"
	}
	w.Text = text.Of(lines.Bytes())
	return err
}

// spellDate writes a workbook's count of days as a date, a time of day, or both.
func spellDate(serial float64, from1904 bool) string {
	date, err := excelize.ExcelDateToTime(serial, from1904)
	date = date.Round(time.Millisecond)
	switch {
	case err != nil:
		return "#NUM!"
	case serial < 1:
		return date.Format("15:04:05.999")
	case serial == float64(int(serial)):
		return date.Format(time.DateOnly)
	}
	return date.Format("2006-01-02 15:04:05.999")
}
