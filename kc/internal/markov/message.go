package markov

import (
	"encoding/json"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/message"
)

// Encode packs all that a sampler elsewhere needs, after a byte of the caller's.
func Encode(head byte, m *Matrix, p Probes) ([]byte, error) {
	modes := p.Modes
	p.Modes = make([]kernel.Block, len(modes)) // only their number goes as JSON
	header, err := json.Marshal(p)
	return message.Build(head, func(w *message.Writer) {
		w.Bytes(header)
		w.Ints(m.Start)
		w.Ints(m.Index)
		w.Floats(m.Values)
		w.Floats(m.Law)
		for _, block := range modes {
			w.Floats(block.Matrix().Data)
		}
	}), err
}

// Decode returns the prober that [Encode] packed. It checks every index, since the kernels do not.
func Decode(data []byte) (*Prober, error) {
	r, p := message.NewReader(data), new(Probes)
	if json.Unmarshal(r.Bytes(), p) != nil {
		return nil, message.ErrGarbled
	}
	rates, law := kernel.Sparse{Start: r.Ints(), Index: r.Ints(), Values: r.Floats()}, r.Floats()
	n := len(law)
	fits := n > 1 && len(rates.Start) == n+1 && rates.Start[0] == 0 && slices.IsSorted(rates.Start) && int(rates.Start[n]) == len(rates.Index) &&
		len(rates.Values) == len(rates.Index) && !slices.ContainsFunc(rates.Index, func(v int32) bool { return v < 0 || int(v) >= n })
	for i := range p.Modes {
		p.Modes[i] = kernel.BlockOf(r.Floats())
		fits = fits && len(p.Modes[i]) == n
	}
	if !fits || r.Failed() {
		return nil, message.ErrGarbled
	}
	return NewSystem(NewMatrix(rates, law)).NewProber(p), nil
}
