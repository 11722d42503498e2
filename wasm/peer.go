//go:build js

package main

import (
	"context"

	"github.com/twoforest/twoforest/internal/shell/jsbridge"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/wasm/internal/engine"
)

// peer is an Engine of js/client.js.
type peer struct{ client jsbridge.Value }

func (p peer) Do(ctx context.Context, op string, params []byte, data engine.Data, progress func([]byte)) (engine.Reply, error) {
	// Reports go through a channel because a callback must not block, and progress may.
	reports := make(chan []byte, 1)
	report, release := jsbridge.Func(func(args []jsbridge.Value) any {
		select {
		case reports <- []byte(args[0].Text()):
		default:
		}
		return nil
	})
	call := p.client.Call("call", op, string(params), valueOf(data), report)
	replies := make(chan jsbridge.Value, 1)
	call.Get("reply").Then(func(reply jsbridge.Value) {
		release()
		replies <- reply
	})
	for {
		select {
		case update := <-reports:
			progress(update)
		case <-ctx.Done():
			p.client.Call("cancel", call.Get("id"))
			return engine.Reply{}, ctx.Err()
		case reply := <-replies:
			if reply.Err() != nil {
				return engine.Reply{}, &protocol.Error{Code: protocol.Crashed, Message: "A worker could not start: " + reply.Err().Error() + "."}
			}
			result := engine.Reply{Result: []byte(reply.Get("result").Text()), Data: reply.Get("data").Bytes()}
			return result, protocol.ParseError(reply.Get("error").Text())
		}
	}
}

func (p peer) Close() { p.client.Call("close") }
