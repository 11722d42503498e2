package app

import (
	"context"
	"encoding/json"

	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// Request is one use of an operation of the engine. Each callback may be nil,
// and is followed by a redraw.
type Request[P, U, R any] struct {
	Params   P
	Data     File
	Progress func(U)
	// Quiet skips the redraw after Progress, which asks for a [Host.Patch] instead.
	Quiet bool
	// Done gets the result and any bytes that came with it. If the error has
	// the code protocol.Crashed, the engine has lost all that it held. The next
	// call finds the loaded graph there again, but nothing else.
	Done func(result R, data []byte, err error)
}

// Task is an operation under way. A nil Task is one that has ended.
type Task struct {
	cancel                  func()
	stopped, dropped, ended bool
}

// Running reports whether Done is still to come.
func (t *Task) Running() bool { return t != nil && !t.ended && !t.dropped }

// Stopping reports whether it is running only until it hears Stop.
func (t *Task) Stopping() bool { return t.Running() && t.stopped }

// Stop asks the operation to end soon. Done still comes, with what there is so
// far or with an error of the code protocol.Stopped.
func (t *Task) Stop() {
	if t == nil || t.ended || t.stopped {
		return
	}
	t.stopped = true
	if t.cancel != nil {
		t.cancel()
	}
}

// Drop stops the operation and silences its callbacks.
func (t *Task) Drop() {
	if t != nil {
		t.Stop()
		t.dropped = true
	}
}

// Call starts an operation on the loaded graph, with the edits that the views show.
func Call[P, U, R any](h *Host, op protocol.Op[P, U, R], r Request[P, U, R]) *Task {
	return CallAt(h, h.shelf.edits, op, r)
}

// CallAt is [Call] with other edits.
func CallAt[P, U, R any](h *Host, edits protocol.Edits, op protocol.Op[P, U, R], r Request[P, U, R]) *Task {
	task := new(Task)
	h.whenGraphIsHeld(func(err error) { start(h, task, op, r, &edits, err) })
	return task
}

// start sends a request, unless it has failed already. One that is not about the loaded graph has no edits.
func start[P, U, R any](h *Host, task *Task, op protocol.Op[P, U, R], r Request[P, U, R], edits *protocol.Edits, failed error) {
	h.send(task, string(op), edits, r.Params, r.Data, failed, func(text []byte) {
		var update U
		if r.Progress != nil && json.Unmarshal(text, &update) == nil {
			r.Progress(update)
		}
		h.dirty = h.dirty || !r.Quiet
	}, func(text, data []byte, err error) {
		var result R
		if err == nil {
			err = json.Unmarshal(text, &result)
		}
		if r.Done != nil {
			r.Done(result, data, err)
		}
	})
}

// send is the part of start that is the same for every operation.
func (h *Host) send(task *Task, op string, edits *protocol.Edits, params any, data File, failed error, progress func([]byte), done func(result, data []byte, err error)) {
	finish := func(result, data []byte, err error) {
		task.ended = true
		if protocol.Has(err, protocol.Crashed) {
			h.shelf.lost = true
		}
		if !task.dropped {
			h.resume(func() { done(result, data, err) })
		}
	}
	text, err := json.Marshal(params)
	switch {
	case failed != nil:
		err = failed
	case task.stopped:
		err = protocol.AsError(context.Canceled)
	}
	if err != nil {
		h.browser.After(0, func() { finish(nil, nil, err) })
		return
	}
	report := func(update []byte) {
		if !task.dropped {
			h.turn(func() { progress(update) })
		}
	}
	if edits == nil {
		task.cancel = h.browser.Call(op, text, data, report, finish)
		return
	}
	// Only an engine that does not know the edits, as after a reload or a crash, is sent them all.
	task.cancel = h.browser.Call(protocol.Version{Hash: edits.Hash}.Address(op), text, data, report, func(result, bytes []byte, err error) {
		if protocol.Has(err, protocol.Behind) && edits.Count > 0 && !task.dropped {
			task.cancel = h.browser.Call(protocol.Version{Hash: edits.Hash, All: edits.All()}.Address(op), text, data, report, finish)
			if task.stopped {
				task.cancel()
			}
			return
		}
		finish(result, bytes, err)
	})
}
