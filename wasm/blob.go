//go:build js

package main

import (
	"fmt"
	"io"

	"github.com/twoforest/twoforest/internal/shell/jsbridge"
	"github.com/twoforest/twoforest/wasm/internal/engine"
)

// blob is a Blob or a File, read a slice at a time: a large file never has to
// fit in the worker's memory, and each wait lets messages in.
type blob struct{ value jsbridge.Value }

func (b blob) Size() int64 { return int64(b.value.Get("size").Int()) }

func (b blob) Slice(start, end int64) engine.Data { return blob{b.value.Call("slice", start, end)} }

func (b blob) ReadAt(p []byte, offset int64) (int, error) {
	n, err := b.value.Call("slice", offset, offset+int64(len(p))).Call("arrayBuffer").Await().CopyTo(p)
	switch {
	case err != nil:
		return n, fmt.Errorf("the file can't be read (%w); if it has moved or changed, choose it again", err)
	case n < len(p):
		return n, io.EOF
	}
	return n, nil
}

// dataOf wraps the Blob or the Uint8Array of a request.
func dataOf(value jsbridge.Value) engine.Data {
	if value.Get("arrayBuffer").Truthy() {
		return blob{value}
	}
	return engine.Bytes(value.Bytes())
}

// valueOf undoes dataOf.
func valueOf(data engine.Data) any {
	switch data := data.(type) {
	case blob:
		return data.value
	case engine.Bytes:
		return []byte(data)
	}
	return nil
}
