package sections

import (
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/recognise"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// LGL reads the format of the Large Graph Layout program, as igraph writes it:
// "# name", and then a neighbour on each line, perhaps with a weight.
func LGL(r *reading.Reading) error {
	var source string
	r.Edges.Undirected = true
	err := r.Text.Each(func(raw []byte) error {
		line, heading := strings.CutPrefix(string(text.Trim(raw)), "#")
		name, weight := recognise.FirstWord(strings.TrimSpace(line))
		switch {
		case name == "" && !heading:
			return nil
		case heading && (name == "" || weight != "") || !heading && source == "":
			return fault.At(0, `LGL has "# name" here`).Use("Mend the line, or name another format with %s", remedy.Name("format"))
		case heading:
			source = name
			r.Edges.Node([]byte(name))
			return r.Edges.CheckNodes(0)
		}
		return r.JoinNamed(source, name, weight)
	})
	if err != nil {
		return err
	}
	r.Note(`Read the file as LGL, in which "#" begins a node. If it begins a comment, use %s.`, remedy.Set("format", "edges"))
	return r.FinishBareWeights()
}
