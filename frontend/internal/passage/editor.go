package passage

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/chain"
)

// editor is the typing in the matrix.
//
// A number that was typed is never changed unasked. Along one row of probabilities the typed
// entries are held, and the others share what is left. Where they can't, the row waits.
type editor struct {
	typed  map[int]*draft // by row
	misfit string         // why a paste or a download was refused
}

// draft is what has been typed in a row and is not in force.
type draft struct {
	cells   map[int]string // by column
	last    int            // the column that was typed last
	problem string
	sum     float64 // of the cells, if that is all that is wrong with them
}

func entryName(u, v int) string { return strconv.Itoa(u) + "-" + strconv.Itoa(v) }

func (p *Panel) handleEditor(e *app.Event) {
	p.misfit = ""
	row, _ := strconv.Atoi(e.Arg) // that of a button beside a draft
	entries := p.host.Source().Entries
	switch d := p.typed[row]; {
	case e.Action == "passage.entry":
		p.enter(e)
	case e.Action == "passage.undo" && len(p.typed) > 0:
		p.typed = nil
	case e.Action == "passage.undo" && len(entries) > 0:
		first := len(entries) - 1
		for first > 0 && entries[first].Joined {
			first--
		}
		p.host.Edit(entries[:first])
	case d == nil:
	case e.Action == "passage.discard":
		delete(p.typed, row)
	case e.Action == "passage.scale" && d.sum > 0:
		p.edit(p.take(row, d.sum))
	case e.Action == "passage.share":
		d.cells = map[int]string{d.last: d.cells[d.last]}
		p.settleRows(row)
	}
}

// enter takes what was typed or pasted in a field: one entry, or a row or a block of them.
func (p *Panel) enter(e *app.Event) {
	row, column, _ := strings.Cut(e.Name, "-")
	u, _ := strconv.Atoi(row)
	v, _ := strconv.Atoi(column)
	n, block := len(p.tables.Names), splitBlock(e.Value)
	single := len(block) == 1 && len(block[0]) == 1
	if e.Type == "paste" && single || min(u, v) < 0 || max(u, v) >= n {
		return
	}
	e.Consume()
	if len(block) == n {
		u = 0
	}
	if len(block[0]) == n {
		v = 0
	}
	// Only a spreadsheet's tabs can mark off a part of a row: "1 000" may be one number.
	fits := len(block[0]) == 1 || len(block[0]) == n || strings.Contains(e.Value, "\t")
	if e.Type != "paste" && !fits {
		u, _ = strconv.Atoi(row)
		block, fits, single = [][]string{{e.Value}}, true, true
	}
	if !fits || u+len(block) > n || slices.ContainsFunc(block, func(cells []string) bool { return len(cells) != len(block[0]) || v+len(cells) > n }) {
		p.misfit = "That does not fit here. Paste whole rows of " + widget.Plural(n, "number") + ", without names."
		return
	}
	var rows []int
	for i, cells := range block {
		d := p.draftOf(u+i, v, single)
		for j, text := range cells {
			if u+i != v+j || p.kind() != chain.Rates { // whose diagonal follows from the rest
				d.cells[v+j], d.last = text, v+j
			}
		}
		rows = append(rows, u+i)
	}
	p.settleRows(rows...)
}

// draftOf returns a row's draft. A new one for a single entry has the entries that are held.
func (p *Panel) draftOf(u, v int, single bool) *draft {
	if p.typed == nil {
		p.typed = map[int]*draft{}
	}
	if p.typed[u] == nil {
		p.typed[u] = &draft{cells: map[int]string{}, last: v}
		for w, name := range p.tables.Names {
			if value, held := p.held(u)[name]; held && single {
				p.typed[u].cells[w] = widget.Shortest(value)
			}
		}
	}
	return p.typed[u]
}

// held returns the probabilities that the last edit set in a row, by name. Once the whole row
// has been typed, the next entry begins anew. Of two entries, each one says what the other is.
func (p *Panel) held(u int) map[string]float64 {
	entries, n := p.host.Source().Entries, len(p.tables.Names)
	if len(entries) == 0 || p.kind() != chain.Steps || n <= 2 {
		return nil
	}
	last := entries[len(entries)-1]
	if last.From != p.tables.Names[u] || len(last.Set()) == n {
		return nil
	}
	return last.Set()
}

// settleRows puts in force the drafts that are ready, as one edit.
func (p *Panel) settleRows(rows ...int) {
	var entries []protocol.Entry
	for _, u := range rows {
		if p.ready(u) {
			entry := p.take(u, 1)
			entry.Joined = entries != nil
			entries = append(entries, entry)
		}
	}
	if entries != nil {
		p.edit(entries...)
	}
}

func (p *Panel) edit(entries ...protocol.Entry) {
	p.host.Edit(slices.Concat(p.host.Source().Entries, entries))
}

// ready reports whether a row's draft can be put in force, and otherwise notes what keeps it out.
func (p *Panel) ready(u int) bool {
	d, steps, name := p.typed[u], p.kind() == chain.Steps, "“"+p.tables.Names[u]+"”"
	d.problem, d.sum = "", 0
	var sum, rest float64
	for v, entry := range p.tables.Entries[u] {
		text, given := d.cells[v]
		value, ok := parseEntry(text)
		switch {
		case !given:
			rest += entry
		case steps && (!ok || value > 1):
			d.problem = "“" + text + "”, in the row " + name + ", is not a probability. Give a number from 0 to 1, such as 0.25, 1/4 or 25%."
		case !ok:
			d.problem = "“" + text + "”, in the row " + name + ", can't be an entry. Give a number that is not negative, such as 2.5 or 1/4."
		}
		sum += value
	}
	_, staysTyped := d.cells[u]
	switch total := "What you typed in the row " + name + " sums to " + widget.Digits(sum, 9); {
	case d.problem != "":
	case len(d.cells) == 0:
		delete(p.typed, u)
	case steps && sum > 1+protocol.Slack:
		d.problem, d.sum = total+", which is more than 1. Lower an entry.", sum
	case steps && sum < 1-protocol.Slack && rest == 0 && staysTyped:
		d.problem, d.sum = total+" so far. It must come to 1.", sum
	default:
		return true
	}
	return false
}

// take ends a row's draft and makes an entry of it, with each of its numbers divided by the same.
func (p *Panel) take(u int, divisor float64) protocol.Entry {
	d, names := p.typed[u], p.tables.Names
	entry := protocol.Entry{From: names[u], To: names[d.last], With: map[string]float64{}}
	for v, text := range d.cells {
		value, _ := parseEntry(text) // ready has checked it
		entry.With[names[v]] = value / divisor
	}
	entry.Value = entry.With[entry.To]
	delete(entry.With, entry.To)
	if len(entry.With) == 0 {
		entry.With = nil
	}
	delete(p.typed, u)
	entry.Apply(p.tables.Entries[u], names, p.kind() == chain.Steps) // for the next entry, which may come before the tables
	return entry
}

// unfinished lists the rows that have a draft.
func (p *Panel) unfinished() []int { return slices.Sorted(maps.Keys(p.typed)) }

// entryText is what an entry's field shows: nothing for 0, and no commas.
func (p *Panel) entryText(u, v int) string {
	if text, typed := p.typedIn(u, v); typed {
		return text
	}
	entry := p.tables.Entries[u][v]
	if entry == 0 {
		return ""
	}
	// A short number shows whole, as it was typed, and any other to five digits.
	if text := strconv.FormatFloat(entry, 'g', 12, 64); len(text) <= 10 {
		return text
	}
	return strconv.FormatFloat(entry, 'g', 5, 64)
}

// waits reports whether a field shows something other than the entry in force.
func (p *Panel) waits(u, v int) bool {
	text, typed := p.typedIn(u, v)
	value, ok := parseEntry(text)
	return typed && (!ok || math.Abs(value-p.tables.Entries[u][v]) > protocol.Slack*value)
}

func (p *Panel) typedIn(u, v int) (text string, typed bool) {
	if d := p.typed[u]; d != nil {
		text, typed = d.cells[v]
	}
	return text, typed
}

// widest is the style that gives every field room for the longest entry, and for one of five digits.
func (p *Panel) widest() string {
	letters := len("0.33333")
	for u, row := range p.tables.Entries {
		for v := range row {
			letters = max(letters, min(len(p.entryText(u, v)), 12))
		}
	}
	return "--letters:" + strconv.Itoa(letters)
}
