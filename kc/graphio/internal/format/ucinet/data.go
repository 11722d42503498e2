package ucinet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// dl reads the lines below "data:".
type dl struct {
	*reading.Reading
	header
	wanted, matrix int // the one to read and the current one, from 0

	at      [2]int               // the next entry of a matrix
	heading []string             // the embedded labels of its columns
	label   string               // that of its current row
	begun   bool                 // that row has been given its label
	known   [2]map[string]string // the first spelling of each embedded label, by its lower case
}

// Read reads a full matrix, half of one, a list of edges or lists of neighbours,
// with one kind of node or two.
func Read(r *reading.Reading) error {
	h, first, err := readHeader(r)
	if err != nil {
		return err
	}
	d := &dl{Reading: r, header: h}
	if o := r.Options.TwoMode; o != "" && h.format == "fullmatrix" && h.sizes[row] == h.sizes[column] {
		d.twoMode = o == "yes"
	}
	if err := cmp.Or(r.Edges.Expect(0, max(h.sizes[row], h.sizes[column]), h.matrices), d.chooseMatrix()); err != nil {
		return err
	}
	r.Numbered, r.Edges.Matrix = true, !d.twoMode && !strings.HasSuffix(h.format, "half")
	r.Edges.TwoMode, r.Edges.Undirected, r.Edges.Square = d.twoMode, strings.HasSuffix(h.format, "half"), h.format == "fullmatrix"
	if err := d.declareLabels(); err != nil {
		return err
	}
	if err := d.readLine(first); err != nil {
		return fault.OnLine(r.Text.Number(), err)
	}
	err = r.Text.Each(func(line []byte) error {
		words, err := split(string(line), "")
		if err != nil {
			return err
		}
		return d.readLine(words)
	})
	if err != nil {
		return err
	}
	if !strings.Contains(h.format, "list") {
		r.Edges.ForgetOnes()
		if d.matrix < h.matrices {
			return fault.CutShort(r.Text.Number(), "the matrix ends before row %d is complete", d.at[row]+1)
		}
	} else if d.matrix < h.matrices-1 || h.format == "nodelist1b" && d.matrix < h.matrices {
		return fault.CutShort(r.Text.Number(), "the header announces more than the file holds")
	}
	return r.FinishBareWeights()
}

// chooseMatrix takes the relation that the user asks for. They are too different to add up.
func (d *dl) chooseMatrix() error {
	const mostListed = 1000
	if d.matrices == 1 {
		return nil
	}
	titles := d.titles
	for i := len(titles); i < min(d.matrices, mostListed); i++ {
		titles = append(titles, strconv.Itoa(i+1))
	}
	d.Report.Sheets = titles
	choose := fault.Choose("sheet", titles)
	if d.Options.Sheet == "" {
		return fault.At(0, "the file holds %d networks", d.matrices).Settle("%s", choose)
	}
	if d.wanted = slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(title, d.Options.Sheet) }); d.wanted < 0 {
		position, _ := names.Integer(d.Options.Sheet)
		d.wanted = position - 1
		if position < 1 || position > len(titles) {
			return fault.At(0, "the file has no network %s", fault.Quote(d.Options.Sheet)).Use("%s", choose)
		}
	}
	d.Report.Sheet = titles[d.wanted]
	return nil
}

// id names a node so that the two sides of a two-mode network stay apart.
func (d *dl) id(side int, name string) string {
	if d.twoMode {
		return [...]string{"row ", "column "}[side] + name
	}
	return name
}

// declareLabels gives the numbered nodes their labels.
func (d *dl) declareLabels() error {
	d.known[row] = map[string]string{}
	d.known[column] = d.known[row]
	if d.twoMode {
		d.known[column] = map[string]string{}
	}
	for side, list := range d.labels {
		for i, label := range list {
			if side == column && !d.twoMode && d.labels[row] != nil {
				break
			}
			id := d.id(side, strconv.Itoa(i+1))
			if d.embedded[side] {
				id = d.id(side, label)
				d.known[side][strings.ToLower(label)] = label
			}
			if err := d.Declare(0, id, label); err != nil {
				return err
			}
		}
	}
	return nil
}

// node returns the id of the node that a word names. UCINET ignores the case of labels.
func (d *dl) node(side int, name string) (string, error) {
	if !d.embedded[side] {
		value, ok := names.Count([]byte(name))
		if !ok || value < 1 || value > d.sizes[side] {
			return "", fault.At(0, "%s is not a node from 1 to %s", fault.Quote(name), fault.Digits(d.sizes[side])).
				Fix(`Mend the line or the count; if nodes go by names, write "labels embedded" above "data:"`)
		}
		return d.id(side, strconv.Itoa(value)), nil
	}
	first, found := d.known[side][strings.ToLower(name)]
	if found {
		return d.id(side, first), nil
	}
	d.known[side][strings.ToLower(name)] = name
	return d.id(side, name), d.Declare(0, d.id(side, name), name)
}

// join adds an edge, if it is of the wanted matrix. The weight is "" if it has none.
func (d *dl) join(source, target, weight string) error {
	u, err := d.node(row, source)
	if err != nil || d.matrix != d.wanted {
		return err
	}
	v, err := d.node(column, target)
	if err != nil {
		return err
	}
	return d.JoinNamed(u, v, weight)
}

func (d *dl) readLine(words []word) error {
	switch {
	case len(words) == 0:
		return nil
	case d.matrix == d.matrices:
		return fault.At(0, "the file holds more than its header announces").Fix("Mend the counts in the header")
	case !strings.Contains(d.format, "list"):
		return d.readEntries(words)
	case words[0] == word{text: "!"}:
		d.matrix++
		return nil
	case d.format == "nodelist1b":
		return d.readCounted(words)
	case strings.HasPrefix(d.format, "nodelist"):
		_, err := d.node(row, words[0].text)
		for _, target := range words[1:] {
			if err == nil {
				err = d.join(words[0].text, target.text, "")
			}
		}
		return err
	case len(words) == 1 && d.embedded[row] && !d.Text.Unfinished():
		_, err := d.node(row, words[0].text)
		return err
	case len(words) < 2 || len(words) > 3:
		return fault.At(0, `the line is not of the form "source target [weight]"`).Fix("Put quotes around labels with spaces, or check that the file is not cut short")
	}
	return d.join(words[0].text, words[1].text, append(words, word{})[2].text)
}

// readCounted reads the next node's count of neighbours, and then those.
func (d *dl) readCounted(words []word) error {
	if count, ok := names.Integer(words[0].text); !ok || count != len(words)-1 {
		return fault.At(0, "the line does not begin with its count of neighbours").Fix("Mend it, or check that the file is not cut short")
	}
	for _, target := range words[1:] {
		if err := d.join(strconv.Itoa(d.at[row]+1), target.text, ""); err != nil {
			return err
		}
	}
	d.nextRow()
	return nil
}

func (d *dl) nextRow() {
	if d.at[row]++; d.at[row] == d.sizes[row] {
		d.matrix, d.at[row], d.heading = d.matrix+1, 0, nil
	}
	d.begun = false
}

// span returns the columns that the current row has entries for.
func (d *dl) span() (from, to int) {
	own := 0
	if d.diagonal {
		own = 1
	}
	switch d.format {
	case "upperhalf":
		return d.at[row] + 1 - own, d.sizes[column]
	case "lowerhalf":
		return 0, d.at[row] + own
	}
	return 0, d.sizes[column]
}

// readEntries takes a matrix's words in turn, wherever its lines break.
func (d *dl) readEntries(words []word) error {
	for _, w := range words {
		switch {
		case d.matrix == d.matrices:
			return d.readLine(words)
		case d.embedded[column] && len(d.heading) < d.sizes[column]:
			d.heading = append(d.heading, w.text)
			if _, err := d.node(column, w.text); err != nil {
				return err
			}
		case d.embedded[row] && !d.begun:
			d.beginRow(w.text)
		default:
			d.skipEmptyRows()
			if !d.begun {
				d.beginRow(strconv.Itoa(d.at[row] + 1))
			}
			if err := d.addEntry(w.text); err != nil {
				return err
			}
			d.at[column]++
		}
		d.finishRow()
	}
	return nil
}

func (d *dl) beginRow(label string) {
	d.label, d.begun = label, true
	d.at[column], _ = d.span()
}

// finishRow passes over an absent diagonal, and on to the next row after the last entry.
func (d *dl) finishRow() {
	if !d.diagonal && d.format == "fullmatrix" && d.at[column] == d.at[row] {
		d.at[column]++
	}
	if _, to := d.span(); d.begun && d.at[column] >= to {
		d.nextRow()
		d.skipEmptyRows()
	}
}

// skipEmptyRows passes over the row that half a matrix leaves empty, unless it has a label.
func (d *dl) skipEmptyRows() {
	if from, to := d.span(); from >= to && !d.embedded[row] && d.matrix < d.matrices {
		d.nextRow()
	}
}

func (d *dl) addEntry(entry string) error {
	if !d.diagonal && d.format == "fullmatrix" && d.at[column] == d.at[row] {
		d.at[column]++
	}
	if x, ok := number.Plain(entry); ok && x == 0 && reading.IsZero([]byte(entry)) {
		return nil
	}
	target := strconv.Itoa(d.at[column] + 1)
	if d.at[column] < len(d.heading) {
		target = d.heading[d.at[column]]
	}
	return d.join(d.label, target, entry)
}
