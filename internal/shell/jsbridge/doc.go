// Package jsbridge is safejs with errors that stick: a chain of gets and calls
// carries its first error to the end, where it is checked once. It also does
// what safejs leaves out: it unwraps nested values, recovers from panics in
// callbacks, and waits for promises. It is empty except on js/wasm.
package jsbridge
