//go:build !lite

package unpack

import (
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// opener gives a file of an archive by its name.
type opener func(name string) (io.ReadCloser, error)

// sideReading is for a table beside the edges. The options about columns describe those, so they do not apply.
func sideReading(r *reading.Reading, name string) *reading.Reading {
	o := r.Options
	return reading.New(r.Ctx, name, reading.Options{Encoding: o.Encoding, Decimal: o.Decimal, Limits: o.Limits})
}

// nodeTables returns the files of an archive that are tables of nodes. It looks at none in a large collection.
func (r opening) nodeTables(members []string, open opener) []string {
	const mostGlances = 100
	if r.Trial || len(members) < 2 || len(members) > mostGlances {
		return nil
	}
	return narrow(members, func(name string) bool {
		if promise(name) < -1 {
			return false
		}
		member, err := open(name)
		if err != nil {
			return false
		}
		defer func() { _ = member.Close() }()
		return IsNodeTable(sideReading(r.Reading, name), member)
	})
}

// preferred narrows some files or sheets to those that are what the reading wants: tables of nodes, or else any others.
func preferred(r *reading.Reading, likely, tables []string) []string {
	if r.WantsNodes && len(tables) > 0 {
		return tables
	}
	if others := narrow(likely, func(name string) bool { return !slices.Contains(tables, name) }); len(others) > 0 {
		return others
	}
	return likely
}

// tableFor returns the one table of nodes that goes with the chosen edges, or "". Where there are
// several networks, a table goes with those whose names begin most like its own.
func tableFor(r *reading.Reading, chosen string, all, tables []string) string {
	shared := func(a, b string) (n int) {
		for n < min(len(a), len(b)) && a[n] == b[n] {
			n++
		}
		return len(strings.TrimRightFunc(a[:n], unicode.IsLetter)) // "Notes" is not like "Nodes".
	}
	rivals := narrow(all, func(name string) bool { return promise(name) >= promise(chosen) && !slices.Contains(tables, name) })
	own := narrow(tables, func(table string) bool {
		return table != chosen && !slices.ContainsFunc(rivals, func(rival string) bool { return shared(rival, table) > shared(chosen, table) })
	})
	if len(own) > 1 {
		r.Note("Used no table of nodes, since there are several: %s.", fault.List(own))
	}
	if len(own) != 1 {
		return ""
	}
	return own[0]
}

// keepMemberBeside lets the reading have the table of nodes that goes with its file.
func (r opening) keepMemberBeside(members, tables []string, open opener) {
	name := tableFor(r.Reading, r.Name, members, tables)
	if name == "" {
		return
	}
	r.Beside = &reading.Beside{Name: name, Open: func(read reading.Reader) error {
		member, err := open(name)
		if err != nil {
			return err
		}
		defer func() { _ = member.Close() }()
		side := sideReading(r.Reading, name)
		return opening{side}.peel(&countingReader{r: side, in: member, packing: "archive's"}, 1, func() error {
			defer side.NoteEncoding()
			return read(side)
		})
	}}
}

// keepSheetBeside is the same for a workbook, which is closed by the time that its edges are read.
func (w workbook) keepSheetBeside(tables []string) {
	name := tableFor(w.Reading, w.Report.Sheet, w.Report.Sheets, tables)
	if name == "" {
		return
	}
	side := sideReading(w.Reading, name)
	side.Sheet = true
	err := workbook{side, w.file}.transcribe(name)
	w.Beside = &reading.Beside{Name: name, Open: func(read reading.Reader) error {
		if err != nil {
			return err
		}
		return read(side)
	}}
}
