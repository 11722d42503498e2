package reading

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// records is what the formats with declared nodes and named attributes share:
// the choice of the weight, and of labels over ids.
type records struct {
	used       bool
	weight     string   // the attribute that has given weights
	numeric    []string // the other attributes that hold numbers
	weightless fault.Tally
	declared   []bool   // by node
	labels     []string // by node
}

// Declare takes a node that the file lists, with its label and its other attributes if it has any.
func (r *Reading) Declare(line int, id, label string, attributes ...Attribute) error {
	if id == "" {
		return fault.At(line, "a node has no id").Fix("Give it one, or remove it")
	}
	u := int(r.Edges.Node([]byte(id)))
	if grow := u + 1 - len(r.records.declared); grow > 0 {
		r.records.declared = append(r.records.declared, make([]bool, grow)...)
		r.records.labels = append(r.records.labels, make([]string, grow)...)
	}
	if r.records.declared[u] && label != "" && r.records.labels[u] != "" && label != r.records.labels[u] {
		return fault.At(line, "two nodes have the id %s", fault.Quote(id)).Fix("Give each node an id of its own")
	}
	r.records.declared[u] = true
	if label != "" {
		r.records.labels[u] = label
	}
	r.Describe(int32(u), attributes...)
	return r.Edges.CheckNodes(line)
}

// AddIsolated adds the nodes that a header counts, from first, and no line has named.
// It adds none if they are out of all proportion to what the file holds, so that a false header can't
// exhaust memory.
func (r *Reading) AddIsolated(first, count int) {
	r.Numbered = true
	if missing := count - len(r.Edges.Names.List); missing > 1000+r.Edges.Listed {
		r.Note("Left out %s that the header counts and no line names.", fault.Count(missing, "node"))
		return
	}
	for i := range count {
		r.Edges.Names.NumberOfInteger(first + i)
	}
}

// Record takes an edge with its attributes.
func (r *Reading) Record(line int, source, target string, attributes []Attribute) error {
	if source == "" || target == "" {
		return fault.At(line, "an edge lacks its source or its target").Fix("Give it both, or remove it")
	}
	r.PreviewRecord(source, target, attributes)
	weight, others, err := r.WeightAmong(line, attributes)
	if err != nil {
		return err
	}
	return r.Link(line, r.Edges.Node([]byte(source)), r.Edges.Node([]byte(target)), weight, others)
}

// JoinNamed takes an edge whose weight has no name, and is "" if the edge has none.
// The reader must end with [Reading.FinishBareWeights].
func (r *Reading) JoinNamed(source, target, weight string) (err error) {
	value, line := 1.0, r.Text.Number()
	if weight == "" {
		r.PreviewRecord(source, target, nil)
	} else {
		r.PreviewRecord(source, target, []Attribute{{"weight", weight}})
		r.MarkWeightColumn("weight")
		if value, err = r.Weight(line, []byte(weight)); err != nil {
			return err
		}
	}
	return r.Edges.Add(line, r.Edges.Node([]byte(source)), r.Edges.Node([]byte(target)), value)
}

// WeightAmong returns the weight among an edge's attributes, or 1, and the
// attributes that remain to be kept.
func (r *Reading) WeightAmong(line int, attributes []Attribute) (weight float64, others []Attribute, err error) {
	s := &r.records
	s.used = true
	i := FindAttribute(attributes, r.Options.Weight)
	if r.Options.Weight == "" {
		if i = FindAttribute(attributes, "weight"); i < 0 {
			i = FindAttribute(attributes, r.Fallback)
		}
	}
	if i < 0 || r.Options.Weight == None {
		s.weightless.Add(line)
		s.noticeNumbers(attributes)
		return 1, attributes, nil
	}
	a := attributes[i]
	if s.weight == "" {
		s.weight = a.Name
		r.MarkWeightColumn(a.Name)
	} else if !strings.EqualFold(s.weight, a.Name) && r.WantsWeights() {
		return 0, nil, fault.At(line, "some edges have a %s and others a %s", fault.Quote(s.weight), fault.Quote(a.Name)).
			Settle("Say which holds the weights with %s", remedy.Name("weight"))
	}
	if r.Keeps() && r.TakesAsItIs() {
		attributes = slices.Delete(slices.Clone(attributes), i, i+1)
	}
	weight, err = r.Weight(line, []byte(strings.TrimSpace(a.Value)))
	return weight, attributes, err
}

func (s *records) noticeNumbers(attributes []Attribute) {
	if s.weightless.N > PreviewRows {
		return
	}
	for _, a := range attributes {
		if len(s.numeric) < PreviewColumns && !slices.Contains(s.numeric, a.Name) && number.Is(a.Value) && !strings.HasSuffix(strings.ToLower(a.Name), "id") {
			s.numeric = append(s.numeric, a.Name)
		}
	}
}

// PreviewRecord shows an edge in the report, if it has room.
func (r *Reading) PreviewRecord(source, target string, attributes []Attribute) {
	if len(r.Report.Rows) == PreviewRows {
		return
	}
	if r.Report.Columns == nil {
		r.Report.Columns = []Column{{"source", string(table.Source)}, {"target", string(table.Target)}}
	}
	row := make([]string, PreviewColumns)
	row[0], row[1] = source, target
	for _, a := range attributes {
		if i := r.attributeColumn(a.Name); i >= 0 {
			row[i] = a.Value
		}
	}
	r.Preview(row[:len(r.Report.Columns)]...)
}

// attributeColumn returns an attribute's place in the report, or −1 if that is full.
func (r *Reading) attributeColumn(name string) int {
	columns := r.Report.Columns
	if i := slices.IndexFunc(columns[2:], func(c Column) bool { return c.Name == name }); i >= 0 {
		return i + 2
	}
	if len(columns) == PreviewColumns {
		return -1
	}
	r.Report.Columns = append(columns, Column{Name: name})
	return len(columns)
}

// MarkWeightColumn shows in the report which attribute gave the weights.
func (r *Reading) MarkWeightColumn(name string) {
	if r.Report.Separator != "" || !r.WantsWeights() {
		return
	}
	if i := r.attributeColumn(name); i >= 0 {
		r.Report.Columns[i].Role = r.Options.WeightOption()
	}
}

// finishRecords settles the nodes' names, and says where the weights came from.
func (r *Reading) finishRecords() error {
	s := &r.records
	r.chooseLabels()
	switch {
	case !s.used || !r.WantsWeights():
	case s.weight != "":
		if r.Options.Length != "" && s.weightless.N > 0 {
			return fault.At(s.weightless.First, "an edge has no %s", fault.Quote(s.weight)).Use("Give every edge a length, or leave out %s", remedy.Set("length", ""))
		}
		r.NoteWeights(fault.Quote(s.weight))
		if s.weightless.N > 0 {
			r.Note("Gave the weight 1 to %s with none.", s.weightless.Of("edge"))
		}
	case r.Options.Weight != "":
		option := r.Options.WeightOption()
		advice := remedy.Sprintf("Leave out %s", remedy.Set(option, ""))
		if len(s.numeric) > 0 {
			advice = fault.Choose(option, s.numeric)
		}
		return fault.At(0, "no edge has the attribute %s", fault.Quote(r.Options.Weight)).Use("%s", advice)
	case len(s.numeric) > 0:
		var unused []Unused
		for _, name := range s.numeric {
			unused = append(unused, Unused{name, name})
		}
		r.NoteUnusedNumbers(unused)
	}
	return nil
}

// chooseLabels names the nodes by their labels, if these tell them all apart.
func (r *Reading) chooseLabels() {
	s, ids := &r.records, r.Edges.Names.List
	if len(s.declared) == 0 {
		return
	}
	var strays []string
	labels, seen, changed := slices.Clone(ids), map[string]bool{}, false
	for u, id := range ids {
		if u >= len(s.declared) || !s.declared[u] {
			strays = append(strays, id)
		} else if label := s.labels[u]; label != "" && label != id {
			labels[u], changed = label, true
		}
	}
	if len(strays) > 0 && !r.Numbered {
		r.Note("Added %s that edges name but the list of nodes lacks: %s.", fault.Count(len(strays), "node"), fault.List(strays))
	}
	if !changed {
		return
	}
	for _, label := range labels {
		if seen[label] {
			r.Note("Nodes go by their ids, because more than one has the label %s.", fault.Quote(label))
			r.keepNames("label", s.labels)
			return
		}
		seen[label] = true
	}
	r.Edges.labels = labels
	r.keepNames("id", ids)
}

// keepNames keeps as an attribute the ids or the labels, whichever the nodes do not go by.
func (r *Reading) keepNames(attribute string, names []string) {
	for u := 0; r.Keeps() && u < len(names); u++ {
		r.Describe(int32(u), Attr(attribute, names[u]))
	}
}
