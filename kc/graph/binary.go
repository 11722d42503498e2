package graph

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// The binary form, all little-endian: the magic and a version byte; a byte of
// flags; the counts of nodes and of edges as uint32; each edge's two ends as
// uint32; if flagged, each edge's weight as a float64; if flagged, each node's
// name as a uvarint length and its bytes.
const (
	binaryMagic   = "2FG"
	binaryVersion = 1
	binaryHeader  = len(binaryMagic) + 2 + 8

	hasWeights = 1 << 0
	hasNames   = 1 << 1
)

var errDamaged = errors.New("the saved graph is damaged or cut short: save it again from its source")

// MarshalBinary returns the graph, with its weights and names, in a versioned
// form that every later release reads.
func (g *Graph) MarshalBinary() ([]byte, error) {
	var flags byte
	edges, edgeSize := g.Edges(), 8
	if g.weights != nil || g.loops != nil {
		flags, edgeSize = hasWeights, 16
	}
	if g.names != nil {
		flags |= hasNames
	}
	data := make([]byte, 0, binaryHeader+edges*edgeSize+8*len(g.names))
	data = append(append(data, binaryMagic...), binaryVersion, flags)
	data = binary.LittleEndian.AppendUint32(data, uint32(g.Nodes()))
	data = binary.LittleEndian.AppendUint32(data, uint32(edges))
	for e := range g.All() {
		data = binary.LittleEndian.AppendUint32(data, uint32(e.U))
		data = binary.LittleEndian.AppendUint32(data, uint32(e.V))
	}
	if flags&hasWeights != 0 {
		for e := range g.All() {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(e.Weight))
		}
	}
	for _, name := range g.names {
		data = append(binary.AppendUvarint(data, uint64(len(name))), name...)
	}
	return data, nil
}

// UnmarshalBinary sets g, which must not be in use, to the graph that
// [Graph.MarshalBinary] wrote.
func (g *Graph) UnmarshalBinary(data []byte) error {
	if len(data) < binaryHeader || string(data[:len(binaryMagic)]) != binaryMagic {
		return errDamaged
	}
	header, body := data[len(binaryMagic):], data[binaryHeader:]
	if header[0] != binaryVersion {
		return fmt.Errorf("the saved graph has format version %d, and this release reads version %d: open it with a newer one", header[0], binaryVersion)
	}
	flags := header[1]
	n, edges := int(binary.LittleEndian.Uint32(header[2:])), int(binary.LittleEndian.Uint32(header[6:]))
	if edges > len(body)/8 || flags&hasWeights != 0 && edges > len(body)/16 {
		return errDamaged
	}
	from, to := make([]int32, edges), make([]int32, edges)
	for i := range from {
		from[i], to[i] = int32(binary.LittleEndian.Uint32(body)), int32(binary.LittleEndian.Uint32(body[4:]))
		body = body[8:]
	}
	var weights []float64
	if flags&hasWeights != 0 {
		weights = make([]float64, edges)
		for i := range weights {
			weights[i], body = math.Float64frombits(binary.LittleEndian.Uint64(body)), body[8:]
		}
	}
	var names []string
	if flags&hasNames != 0 {
		if names = splitNames(body, n); names == nil {
			return errDamaged
		}
	} else if len(body) > 0 {
		return errDamaged
	}
	read, err := FromArrays(n, from, to, weights)
	if err != nil {
		return fmt.Errorf("%w (%w)", errDamaged, err)
	}
	*g = *read
	g.names = names
	return nil
}

// splitNames returns the n names that make up data, or nil if they don't. The
// names share one allocation.
func splitNames(data []byte, n int) []string {
	if n > len(data) {
		return nil
	}
	text, names, at := string(data), make([]string, n), 0
	for i := range names {
		length, size := binary.Uvarint(data[at:])
		at += size
		if size <= 0 || length > uint64(len(data)-at) {
			return nil
		}
		names[i] = text[at : at+int(length)]
		at += int(length)
	}
	if at != len(data) {
		return nil
	}
	return names
}
