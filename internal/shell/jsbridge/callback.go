//go:build js

package jsbridge

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/hack-pad/safejs"
)

// Func makes fn callable from JavaScript until release is called. A panic in fn
// goes to the console, and the program lives on. fn must not block.
func Func(fn func(args []Value) any) (function Value, release func()) {
	wrapped, err := safejs.FuncOf(func(_ safejs.Value, raw []safejs.Value) any {
		defer func() {
			if cause := recover(); cause != nil {
				Global("console").Call("error", fmt.Sprintf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		args := make([]Value, len(raw))
		for i, js := range raw {
			args[i].js = js
		}
		return fn(args)
	})
	if err != nil {
		return Value{err: err}, func() {}
	}
	return Value{js: wrapped.Value()}, wrapped.Release
}

// Then calls done when the promise v settles, with its value or its error.
func (v Value) Then(done func(Value)) {
	if v.err != nil {
		done(v)
		return
	}
	var releaseKept, releaseBroken func()
	settle := func(outcome Value) any {
		releaseKept()
		releaseBroken()
		done(outcome)
		return nil
	}
	kept, releaseKept := Func(func(args []Value) any { return settle(args[0]) })
	broken, releaseBroken := Func(func(args []Value) any {
		reason := args[0].Get("message").Text()
		if reason == "" {
			reason = args[0].Get("name").Text()
		}
		return settle(Value{err: errors.New(reason)})
	})
	if chained := v.Call("then", kept, broken); chained.err != nil {
		settle(chained)
	}
}

// Await blocks its goroutine, which must not be a callback's, until the promise v settles.
func (v Value) Await() Value {
	settled := make(chan Value, 1)
	v.Then(func(outcome Value) { settled <- outcome })
	return <-settled
}
