package graphio

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// attribute is a named value on an edge.
type attribute struct{ name, value string }

func findAttribute(attributes []attribute, name string) int {
	return slices.IndexFunc(attributes, func(a attribute) bool { return name != "" && strings.EqualFold(a.name, name) })
}

// takeAttribute removes the first of the named attributes that is there, and
// returns its value.
func takeAttribute(attributes *[]attribute, names ...string) string {
	for _, name := range names {
		if i := findAttribute(*attributes, name); i >= 0 {
			value := (*attributes)[i].value
			*attributes = slices.Delete(*attributes, i, i+1)
			return value
		}
	}
	return ""
}

// records is what the formats with declared nodes and named attributes share:
// the choice of the weight, and of labels over ids.
type records struct {
	used       bool
	numbered   bool     // a header has counted the nodes, so they need no other mention
	fallback   string   // an attribute that holds weights in this format, besides "weight"
	weight     string   // the attribute that has given weights
	numeric    []string // the other attributes that hold numbers
	weightless fault.Tally
	declared   []bool   // by node
	labels     []string // by node
}

// declare takes a node that the file lists, with its label if it has one.
func (r *reading) declare(line int, id, label string) error {
	if id == "" {
		return fault.At(line, "a node has no id").Fix("Give it one, or remove it")
	}
	u := int(r.edges.node([]byte(id)))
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
	return r.edges.checkNodes(line)
}

// record takes an edge with its attributes.
func (r *reading) record(line int, source, target string, attributes []attribute) error {
	if source == "" || target == "" {
		return fault.At(line, "an edge lacks its source or its target").Fix("Give it both, or remove it")
	}
	r.previewRecord(source, target, attributes)
	weight, err := r.weightAmong(line, attributes)
	if err != nil {
		return err
	}
	return r.edges.add(line, r.edges.node([]byte(source)), r.edges.node([]byte(target)), weight)
}

// weightAmong returns the weight among an edge's attributes, or 1.
func (r *reading) weightAmong(line int, attributes []attribute) (float64, error) {
	s := &r.records
	s.used = true
	i := findAttribute(attributes, r.options.Weight)
	if r.options.Weight == "" {
		if i = findAttribute(attributes, "weight"); i < 0 {
			i = findAttribute(attributes, s.fallback)
		}
	}
	if i < 0 || r.options.Weight == none {
		s.weightless.Add(line)
		s.noticeNumbers(attributes)
		return 1, nil
	}
	a := attributes[i]
	if s.weight == "" {
		s.weight = a.name
		r.markWeightColumn(a.name)
	} else if !strings.EqualFold(s.weight, a.name) && r.wantsWeights() {
		return 0, fault.At(line, "some edges have a %s and others a %s", fault.Quote(s.weight), fault.Quote(a.name)).
			Settle("weight", "Say which holds the weights with --weight")
	}
	return r.weight(line, []byte(strings.TrimSpace(a.value)))
}

func (s *records) noticeNumbers(attributes []attribute) {
	if s.weightless.N > previewRows {
		return
	}
	for _, a := range attributes {
		if len(s.numeric) < previewColumns && !slices.Contains(s.numeric, a.name) && number.Is(a.value) && !strings.HasSuffix(strings.ToLower(a.name), "id") {
			s.numeric = append(s.numeric, a.name)
		}
	}
}

func (r *reading) previewRecord(source, target string, attributes []attribute) {
	if len(r.report.Rows) == previewRows {
		return
	}
	if r.report.Columns == nil {
		r.report.Columns = []Column{{"source", string(table.Source)}, {"target", string(table.Target)}}
	}
	row := make([]string, previewColumns)
	row[0], row[1] = source, target
	for _, a := range attributes {
		if i := r.attributeColumn(a.name); i >= 0 {
			row[i] = a.value
		}
	}
	r.preview(row[:len(r.report.Columns)]...)
}

// attributeColumn returns an attribute's place in the report, or −1 if that is full.
func (r *reading) attributeColumn(name string) int {
	columns := r.report.Columns
	if i := slices.IndexFunc(columns[2:], func(c Column) bool { return c.Name == name }); i >= 0 {
		return i + 2
	}
	if len(columns) == previewColumns {
		return -1
	}
	r.report.Columns = append(columns, Column{Name: name})
	return len(columns)
}

func (r *reading) markWeightColumn(name string) {
	if r.report.Separator != "" || !r.wantsWeights() {
		return
	}
	if i := r.attributeColumn(name); i >= 0 {
		r.report.Columns[i].Role = string(table.Weight)
	}
}

// finishRecords settles the nodes' names, and says where the weights came from.
func (r *reading) finishRecords() error {
	s := &r.records
	r.chooseLabels()
	switch {
	case !s.used || !r.wantsWeights():
	case s.weight != "":
		r.note("Took the weights from %s. To ignore them, use --unweighted.", fault.Quote(s.weight))
		if s.weightless.N > 0 {
			r.note("Gave the weight 1 to %s with none.", s.weightless.Of("edge"))
		}
	case r.options.Weight != "":
		remedy := "Leave out --weight"
		if len(s.numeric) > 0 {
			remedy = "Give --weight one of " + fault.List(s.numeric)
		}
		return fault.At(0, "no edge has the attribute %s", fault.Quote(r.options.Weight)).Use("weight", remedy)
	case len(s.numeric) > 0:
		r.noteUnusedNumbers(fault.List(s.numeric))
	}
	return nil
}

func (r *reading) noteUnusedNumbers(where string) {
	r.note("Did not take the numbers in %s for weights. If they are strengths, not lengths or times, name them with --weight.", where)
}

// chooseLabels names the nodes by their labels, if these tell them all apart.
func (r *reading) chooseLabels() {
	s, ids := &r.records, r.edges.names.List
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
	if len(strays) > 0 && !s.numbered {
		r.note("Added %s that edges name but the list of nodes lacks: %s.", fault.Count(len(strays), "node"), fault.List(strays))
	}
	if !changed {
		return
	}
	for _, label := range labels {
		if seen[label] {
			r.note("Nodes go by their ids, because more than one has the label %s.", fault.Quote(label))
			return
		}
		seen[label] = true
	}
	r.edges.labels = labels
}
