//go:build js

package jsbridge

import (
	"errors"

	"github.com/hack-pad/safejs"
)

// Value is a JavaScript value, or the error that kept us from getting it. The
// methods that return a Go value return its zero if there is none.
type Value struct {
	js  safejs.Value
	err error
}

func wrap(js safejs.Value, err error) Value { return Value{js, err} }

// Global returns a property of globalThis.
func Global(name string) Value { return Value{js: safejs.Global()}.Get(name) }

// Object returns a plain object with the given properties.
func Object(properties map[string]any) Value {
	object := Global("Object").construct()
	for name, property := range properties {
		args, err := unwrap([]any{property})
		if err = errors.Join(object.err, err); err == nil {
			err = object.js.Set(name, args[0])
		}
		object.err = err
	}
	return object
}

// Err returns the first error on the way to v.
func (v Value) Err() error { return v.err }

// Get returns a property.
func (v Value) Get(name string) Value {
	if v.err != nil {
		return v
	}
	return wrap(v.js.Get(name))
}

// Call calls a method. An argument may be a Value, a []byte, which is copied to
// a Uint8Array, or anything that safejs converts.
func (v Value) Call(method string, args ...any) Value {
	args, err := unwrap(args)
	if err = errors.Join(v.err, err); err != nil {
		return Value{err: err}
	}
	return wrap(v.js.Call(method, args...))
}

func (v Value) construct(args ...any) Value {
	args, err := unwrap(args)
	if err = errors.Join(v.err, err); err != nil {
		return Value{err: err}
	}
	return wrap(v.js.New(args...))
}

// Items returns the elements of an array.
func (v Value) Items() []Value {
	items := make([]Value, v.Get("length").Int())
	for i := range items {
		items[i] = wrap(v.js.Index(i))
	}
	return items
}

// Truthy reports whether v is there and JavaScript takes it for true.
func (v Value) Truthy() bool {
	truthy, err := v.js.Truthy()
	return v.err == nil && err == nil && truthy
}

// Text returns a string.
func (v Value) Text() string {
	if v.err != nil || v.js.Type() != safejs.TypeString {
		return ""
	}
	text, _ := v.js.String()
	return text
}

// Int returns a number without its fraction.
func (v Value) Int() int {
	number, _ := v.js.Float()
	return int(number)
}

// CopyTo copies a Uint8Array or an ArrayBuffer, and returns how many bytes it copied.
func (v Value) CopyTo(bytes []byte) (int, error) {
	if v.err == nil && !v.Get("buffer").Truthy() {
		v = Global("Uint8Array").construct(v)
	}
	if v.err != nil {
		return 0, v.err
	}
	return safejs.CopyBytesToGo(bytes, v.js)
}

// Bytes returns a copy of a Uint8Array or an ArrayBuffer, or nil if v is neither.
func (v Value) Bytes() []byte {
	bytes := make([]byte, v.Get("byteLength").Int())
	if n, err := v.CopyTo(bytes); err != nil || n == 0 {
		return nil
	}
	return bytes
}

func unwrap(args []any) ([]any, error) {
	for i, arg := range args {
		if bytes, ok := arg.([]byte); ok {
			array := Global("Uint8Array").construct(len(bytes))
			if array.err == nil {
				_, array.err = safejs.CopyBytesToJS(array.js, bytes)
			}
			arg = array
		}
		if value, ok := arg.(Value); ok {
			if value.err != nil {
				return nil, value.err
			}
			args[i] = value.js
		}
	}
	return args, nil
}
