package track

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/internal/network"
)

// exactValue follows a component without error.
type exactValue struct {
	options Options
	net     *network.Components
	circuit *circuit
	kemeny  float64

	// A circuit keeps its own κ, but one made after the loss of a bridge would
	// need a new factor to learn it. So κ is then carried here, and wear sums the
	// sizes of the numbers that it has passed through. It is 0 otherwise.
	wear float64
}

// mostWear is the wear, as a multiple of κ, that costs it about three digits.
const mostWear = 1e3

func (x *exactValue) start(ctx context.Context, anchor int32) (notes []string, err error) {
	if x.circuit, err = circuitOf(x.net, anchor, x.options); err == nil {
		x.wear = 0
		x.kemeny, err = x.circuit.Kemeny(ctx)
	}
	return nil, err
}

func (x *exactValue) follow(ctx context.Context, e event) (restart string, err error) {
	if e.kind == split {
		err = x.detach(ctx, e)
	} else if leaves, others, small := e.parts(x.net); small {
		err = x.apply(ctx, append(leaves, others...))
	} else {
		return largePiece, nil
	}
	if err == nil && x.wear > mostWear*x.kemeny {
		return "rounding errors were adding up", nil
	}
	return "", err
}

func (x *exactValue) apply(ctx context.Context, changes []network.Change) (err error) {
	for _, change := range changes {
		if x.wear > 0 {
			c := x.circuit.numbers.change(change)
			delta, err := x.circuit.Delta(ctx, c.U, c.V, c.After)
			if err != nil {
				return err
			}
			x.carry(delta)
		}
		if err := x.circuit.apply(ctx, change); err != nil {
			return err
		}
	}
	if x.wear == 0 {
		x.kemeny, err = x.circuit.Kemeny(ctx)
	}
	return err
}

// detach takes off what joining the piece to the rest would add.
func (x *exactValue) detach(ctx context.Context, e event) error {
	piece, err := circuitOf(x.net, e.V, x.options)
	if err != nil {
		return err
	}
	if x.circuit, err = circuitOf(x.net, e.U, x.options); err != nil {
		return err
	}
	delta, err := x.circuit.JoinDelta(ctx, x.circuit.numbers[e.U], piece.Circuit, piece.numbers[e.V], e.Before)
	x.carry(-delta)
	return err
}

func (x *exactValue) carry(delta float64) {
	x.wear += math.Abs(x.kemeny) + math.Abs(delta)
	x.kemeny += delta
}

func (x *exactValue) report(step *Step) { step.setExact(x.kemeny) }

func (x *exactValue) close() {}
