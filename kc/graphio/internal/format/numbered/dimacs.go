package numbered

import (
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// dimacs reads the formats of the DIMACS challenges: "a u v length" for shortest
// paths, "e u v" for cliques and colouring, and PACE's bare "u v".
type dimacs struct {
	numbered
	announced int
	sized     bool
}

// DIMACS reads a problem line, and then an edge or an arc on each line.
func DIMACS(r *reading.Reading) error {
	d := dimacs{numbered: numbered{Reading: r}}
	if err := d.eachLine("c", d.readLine); err != nil {
		return err
	}
	if listed := r.Edges.Listed; 2*listed != d.announced || r.Edges.Directed { // some count both directions
		if err := d.checkCount("edge", d.announced, listed); err != nil {
			return err
		}
	}
	d.Edges.Undirected = !d.Edges.Directed
	d.AddIsolated(1, d.size)
	return nil
}

func (d *dimacs) readLine(words [][]byte) error {
	if len(words) == 0 {
		return nil
	}
	kind := string(words[0])
	if !d.sized || kind == "p" {
		size, ok := names.Counts(words[min(2, len(words)):])
		if d.sized || kind != "p" || !ok || len(size) != 2 {
			return malformed(words, "p kind nodes edges, once, above the edges")
		}
		d.sized, d.announced = true, size[1]
		return d.announce(size[0], size[1])
	}
	name := "weight"
	switch kind {
	case "n", "v", "d", "x": // about nodes and drawings
		return nil
	case "a":
		name, d.Edges.Directed = "length", true
		fallthrough
	case "e":
		words = words[1:]
	}
	if len(words) < 2 || kind == "a" && len(words) < 3 {
		return malformed(words, "u v, or u v length")
	}
	return d.add(words, name)
}

func (d *dimacs) add(words [][]byte, name string) error {
	var ends [2]int
	for i := range ends {
		var err error
		if ends[i], err = d.nodeNumber(words[i]); err != nil {
			return err
		}
	}
	var attributes []reading.Attribute
	if len(words) > 2 {
		attributes = []reading.Attribute{reading.Attr(name, string(words[2]))}
	}
	d.PreviewRecord(string(words[0]), string(words[1]), attributes)
	weight, others, err := d.WeightAmong(d.Text.Number(), attributes)
	if err != nil {
		return fault.OnLine(d.Text.Number(), err)
	}
	return d.join(ends[0], ends[1], weight, others...)
}
