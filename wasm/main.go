//go:build js

// Command wasm is the engine as it runs in a worker. It joins the JavaScript in
// js/serve.js to package engine. Built with the tag "lite" it lacks the heavy
// readers, and starts a full build of itself when a file needs one.
package main

import (
	"context"
	"encoding/json"
	"runtime/debug"

	"github.com/twoforest/twoforest/internal/shell/jsbridge"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/wasm/internal/engine"
)

// addressable is what one instance can count on of WebAssembly's 4 GiB.
const addressable = 3500 << 20

var host = jsbridge.Global("twoforest")

func main() {
	debug.SetMemoryLimit(addressable)
	e := engine.New(engine.Machine{
		Cores: host.Get("cores").Int(),
		// The rest is for the page, the browser and whatever else is running.
		Memory: int64(host.Get("memory").Int()) / 2,
		Spawn:  func(full bool) engine.Peer { return peer{host.Call("spawn", full)} },
	})
	running := map[int]context.CancelFunc{}
	receive, _ := jsbridge.Func(func(args []jsbridge.Value) any {
		message := args[0]
		id := message.Get("id").Int()
		if message.Get("cancel").Truthy() {
			if cancel := running[id]; cancel != nil {
				cancel()
			}
			return nil
		}
		ctx, cancel := context.WithCancel(context.Background())
		running[id] = cancel
		go func() {
			defer delete(running, id)
			defer cancel()
			answer(listening{ctx}, e, id, message)
		}()
		return nil
	})
	host.Call("listen", receive)
	select {}
}

// answer runs one request and posts its progress and its reply.
func answer(ctx context.Context, e *engine.Engine, id int, request jsbridge.Value) {
	post := func(message map[string]any) {
		message["id"] = id
		if err := host.Call("post", jsbridge.Object(message)).Err(); err != nil {
			panic(err) // ends the worker, which its parent hears of
		}
	}
	op, params := request.Get("op").Text(), []byte(request.Get("params").Text())
	reply, err := e.Do(ctx, op, params, dataOf(request.Get("data")), func(update []byte) {
		post(map[string]any{"progress": string(update)})
	})
	switch {
	case err != nil:
		text, _ := json.Marshal(protocol.AsError(err))
		post(map[string]any{"error": string(text)})
	case reply.Data != nil:
		post(map[string]any{"result": string(reply.Result), "data": reply.Data})
	default:
		post(map[string]any{"result": string(reply.Result)})
	}
}
