// Package message packs arrays into the bytes that travel to a sampler. The
// form is private to one release: each array is its length in bytes, as a uint64,
// and then its numbers, all little-endian.
package message

import (
	"encoding/binary"
	"errors"
	"math"
)

// ErrGarbled is the error for a message that does not read as it should.
var ErrGarbled = errors.New("a message to or from a sampler is garbled: both ends must run the same release")

var order = binary.LittleEndian

// Writer fills a message. Get one from [Build].
type Writer struct {
	data []byte // nil while the size is being counted
	size int
}

// Build returns the bytes of the head and then of all that write writes. It calls
// write twice, so that a message the size of a graph is allocated only once.
func Build(head byte, write func(*Writer)) []byte {
	counter := Writer{size: 1}
	write(&counter)
	w := Writer{data: make([]byte, counter.size), size: 1}
	w.data[0] = head
	write(&w)
	return w.data
}

// next returns the room for an array, which is empty while counting.
func (w *Writer) next(size int) []byte {
	w.size += 8 + size
	if w.data == nil {
		return nil
	}
	order.PutUint64(w.data[w.size-size-8:], uint64(size))
	return w.data[w.size-size : w.size]
}

// Bytes adds an array.
func (w *Writer) Bytes(x []byte) { copy(w.next(len(x)), x) }

// Ints adds an array.
func (w *Writer) Ints(x []int32) {
	room := w.next(4 * len(x))
	for i := range len(room) / 4 {
		order.PutUint32(room[4*i:], uint32(x[i]))
	}
}

// Floats adds an array.
func (w *Writer) Floats(x []float64) {
	room := w.next(8 * len(x))
	for i := range len(room) / 8 {
		order.PutUint64(room[8*i:], math.Float64bits(x[i]))
	}
}

// Reader takes arrays from a message, without its head, in the order that they
// were written. An empty array is nil, and so is every one after a failure.
type Reader struct {
	data   []byte
	failed bool
}

// NewReader returns a reader of the given bytes.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Failed reports whether the message has been found to be cut short.
func (r *Reader) Failed() bool { return r.failed }

// Bytes returns the next array, which is a part of the message.
func (r *Reader) Bytes() (x []byte) {
	if len(r.data) < 8 || order.Uint64(r.data) > uint64(len(r.data)-8) {
		r.data, r.failed = nil, true
		return nil
	}
	end := 8 + order.Uint64(r.data)
	x, r.data = r.data[8:end], r.data[end:]
	return x
}

// Ints returns the next array.
func (r *Reader) Ints() []int32 {
	data := r.Bytes()
	if len(data) == 0 {
		return nil
	}
	x := make([]int32, len(data)/4)
	for i := range x {
		x[i] = int32(order.Uint32(data[4*i:]))
	}
	return x
}

// Floats returns the next array.
func (r *Reader) Floats() []float64 {
	data := r.Bytes()
	if len(data) == 0 {
		return nil
	}
	x := make([]float64, len(data)/8)
	for i := range x {
		x[i] = math.Float64frombits(order.Uint64(data[8*i:]))
	}
	return x
}
