package numbered

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// tntp reads the files of the Transportation Networks for Research repository:
// metadata in angle brackets, and then a table of links or of trips.
type tntp struct {
	numbered
	links   int      // as announced, or 0
	columns []string // the names in the last heading
	ends    [2]int
	width   int    // of the first row
	closed  bool   // it ended in a semicolon
	origin  []byte // of the trips that follow
}

// TNTP reads a network, its flows, or a table of trips.
func TNTP(r *reading.Reading) error {
	t := tntp{numbered: numbered{Reading: r}, ends: [2]int{0, 1}}
	r.Edges.Directed, r.Numbered = true, true
	err := r.Text.Each(func(line []byte) error {
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0:
			return nil
		case line[0] == '<':
			return t.readMetadata(string(line))
		case len(line) > 6 && bytes.EqualFold(line[:6], []byte("origin")) && table.IsInteger(string(bytes.TrimSpace(line[6:]))):
			t.origin = bytes.Clone(bytes.TrimSpace(line[6:]))
			return nil
		case line[0] == '~' || t.width == 0 && t.origin == nil && (line[0] < '0' || line[0] > '9'):
			t.readHeading(string(line))
			return nil
		case t.origin != nil:
			return t.readTrips(line)
		}
		return t.readLink(line)
	})
	switch {
	case err != nil:
		return err
	case t.origin != nil:
		r.Note("The file is a table of trips between zones, not a road network.")
		return r.FinishBareWeights()
	case t.links > 0:
		return t.checkCount("link", t.links, r.Edges.Listed)
	}
	return nil
}

func (t *tntp) readMetadata(line string) error {
	key, value, _ := strings.Cut(line[1:], ">")
	count, _ := names.Integer(strings.TrimSpace(value))
	switch strings.ToUpper(key) {
	case "NUMBER OF NODES":
		return t.Edges.Expect(0, count, 0)
	case "FIRST THRU NODE":
		if count > 1 {
			t.Note("The nodes below %d are zones, which no route in the file's model passes through. The walk does pass through them: for the roads alone, remove their links.", count)
		}
	case "NUMBER OF LINKS":
		t.links = count
		return t.Edges.Expect(0, 0, count)
	}
	return nil
}

// readHeading takes the columns' names from the last comment above the rows. In
// older files the names hold spaces, and tabs part them.
func (t *tntp) readHeading(line string) {
	if t.width > 0 {
		return
	}
	line = strings.Trim(line, "~; \t")
	t.columns = nil
	for name := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == '\t' || r == ' ' && !strings.Contains(line, "\t") }) {
		if name = strings.TrimSpace(name); name != "" && name != ":" {
			t.columns = append(t.columns, name)
		}
	}
}

func (t *tntp) readLink(line []byte) error {
	line, closed := bytes.CutSuffix(line, []byte{';'})
	words := bytes.FieldsFunc(line, func(r rune) bool { return r <= ' ' || r == ':' })
	if t.width == 0 {
		t.width, t.closed = len(words), closed
		if err := t.chooseEnds(); err != nil {
			return err
		}
	}
	if len(words) <= max(t.ends[0], t.ends[1]) || t.Text.Unfinished() && (len(words) < t.width || t.closed && !closed) {
		return malformed(words, "init_node term_node capacity … ;")
	}
	var attributes []reading.Attribute
	for i, word := range words {
		if i == t.ends[0] || i == t.ends[1] {
			if _, ok := names.Whole(string(word)); !ok {
				return malformed(words, "init_node term_node capacity … ;")
			}
		} else {
			attributes = append(attributes, reading.Attr(t.column(i), string(word)))
		}
	}
	return t.Record(t.Text.Number(), string(words[t.ends[0]]), string(words[t.ends[1]]), attributes)
}

// column names a column by the heading, without a unit such as "(ft)", or else by its position.
func (t *tntp) column(i int) string {
	if len(t.columns) != t.width || i >= t.width {
		return strconv.Itoa(i + 1)
	}
	name, _, _ := strings.Cut(t.columns[i], " (")
	return name
}

func (t *tntp) chooseEnds() error {
	if len(t.columns) > 1 && t.width < 5 && strings.EqualFold(t.columns[0], "node") {
		return fault.At(0, "this is a table of nodes, not of links").Fix("Give the file whose name ends in _net.tntp")
	}
	for side, choice := range []string{t.Options.Source, t.Options.Target} {
		if choice == "" {
			continue
		}
		position, _ := names.Integer(strings.TrimPrefix(choice, "#"))
		if t.ends[side] = slices.IndexFunc(t.columns, func(name string) bool { return strings.EqualFold(name, choice) }); t.ends[side] < 0 {
			t.ends[side] = position - 1
		}
		if option := [...]string{"source", "target"}[side]; t.ends[side] < 0 {
			return fault.At(0, "there is no column %s", fault.Quote(choice)).Use(option, "Leave out --"+option)
		}
	}
	return nil
}

// readTrips reads "destination : trips;" any number of times.
func (t *tntp) readTrips(line []byte) error {
	t.Edges.Matrix = true
	if t.Text.Unfinished() && !bytes.HasSuffix(line, []byte{';'}) {
		return malformed([][]byte{line}, "destination : trips;")
	}
	for entry := range bytes.SplitSeq(bytes.TrimSuffix(line, []byte{';'}), []byte{';'}) {
		target, trips, found := bytes.Cut(entry, []byte{':'})
		target, trips = bytes.TrimSpace(target), bytes.TrimSpace(trips)
		if !found || !table.IsInteger(string(target)) {
			return malformed([][]byte{entry}, "destination : trips;")
		}
		t.show(t.origin, target, trips)
		weight, err := t.Weight(0, trips)
		if err == nil {
			err = t.Edges.Add(t.Text.Number(), t.Edges.Node(t.origin), t.Edges.Node(target), weight)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
