package engine

import (
	"context"
	"sync"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

// A service is the far end of a kc.Remote: the library chooses the bytes, and
// the engine only carries them between workers.
type service = protocol.Op[protocol.None, protocol.None, protocol.None]

// served holds the far ends that this worker has been asked to be.
type served struct {
	sync.Mutex
	ends map[service]kc.Remote
}

// serve adds an operation that passes its bytes to a far end, made when first needed.
func serve(op service, newEnd func() kc.Remote) {
	handle(op, func(e *Engine, ctx context.Context, c call[protocol.None, protocol.None]) (protocol.None, error) {
		request, err := contents(c.Data)
		if err != nil {
			return protocol.None{}, err
		}
		s := state[served](e)
		s.Lock()
		defer s.Unlock()
		if s.ends == nil {
			s.ends = map[service]kc.Remote{}
		}
		if s.ends[op] == nil {
			s.ends[op] = newEnd()
		}
		reply, err := s.ends[op].Call(ctx, request)
		c.Attach(reply)
		return protocol.None{}, err
	})
}

// remotes returns what the library's Remote option wants: a way to start a
// worker that runs the service.
func (e *Engine) remotes(op service) func(context.Context) (kc.Remote, error) {
	if e.machine.Spawn == nil {
		return nil
	}
	return func(context.Context) (kc.Remote, error) {
		return remote{e.machine.Spawn(false), op}, nil
	}
}

type remote struct {
	peer Peer
	op   service
}

func (r remote) Call(ctx context.Context, request []byte) ([]byte, error) {
	_, reply, err := ask(ctx, r.peer, r.op, protocol.None{}, Bytes(request), nil)
	return reply, survivable(err)
}

func (r remote) Close() error {
	r.peer.Close()
	return nil
}

// survivable keeps the death of a worker that we started from passing for our own.
func survivable(err error) error {
	if protocol.Has(err, protocol.Crashed) {
		return &protocol.Error{Code: protocol.Refused, Message: err.Error()}
	}
	return err
}

// workers returns the size of a pool: what the user asked for, or else one for
// each core. Each worker is a whole instance, so there is a ceiling.
func (e *Engine) workers(asked int) int {
	const most = 64
	if asked == 0 {
		asked = e.machine.Cores
	}
	return min(asked, most)
}

// memory returns the bytes that one job may use. What the coordinator does
// alone, such as a factorisation, has to fit in its own 4 GiB beside the graph.
func (e *Engine) memory() int64 { return min(e.machine.Memory, 2500<<20) }
