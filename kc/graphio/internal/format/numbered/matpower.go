package numbered

import (
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// MATPOWER reads a case's buses and the branches between them that are in service, after appendix B of its
// manual. A branch's resistance, reactance, susceptance and rating are its attributes r, x, b and rating.
func MATPOWER(r *reading.Reading) error {
	const status = 10
	matrix, found := "", false
	var idle fault.Tally
	r.Edges.Undirected = true
	row := func(cells []string) error {
		at := r.Text.Number()
		ends := make([]string, min(len(cells), 2))
		for i := range ends {
			value, whole := names.Whole(cells[i])
			if !whole || matrix == "branch" && len(cells) <= status {
				return fault.At(at, "%s is not a row of the %s data", fault.Quote(strings.Join(cells, " ")), matrix).Fix("Mend it, or save the case again with savecase")
			}
			ends[i] = strconv.Itoa(value)
		}
		if matrix == "bus" {
			return r.Declare(at, ends[0], "")
		}
		if value, whole := names.Whole(cells[status]); whole && value == 0 {
			idle.Add(at)
			return nil
		}
		return r.Record(at, ends[0], ends[1], []reading.Attribute{reading.Attr("r", cells[2]), reading.Attr("x", cells[3]), reading.Attr("b", cells[4]), reading.Attr("rating", cells[5])})
	}
	err := r.Text.Each(func(line []byte) error {
		code, _, _ := strings.Cut(string(line), "%")
		if name, value, assigned := strings.Cut(code, "="); assigned && strings.HasPrefix(strings.TrimSpace(value), "[") {
			if name = strings.TrimPrefix(strings.TrimSpace(name), "mpc."); name == "bus" || name == "branch" {
				matrix, found, code = name, found || name == "branch", strings.TrimSpace(value)[1:]
			}
		}
		code, _, closed := strings.Cut(code, "]")
		for text := range strings.SplitSeq(code, ";") {
			if cells := strings.Fields(strings.ReplaceAll(text, ",", " ")); matrix != "" && len(cells) > 0 {
				if err := row(cells); err != nil {
					return err
				}
			}
		}
		if closed {
			matrix = ""
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case matrix != "" || !found:
		return fault.CutShort(r.Text.Number(), "the case ends before its branches do")
	case idle.N > 0:
		r.Note("Left out %s that the case has out of service.", idle.Of("line"))
	}
	return nil
}
