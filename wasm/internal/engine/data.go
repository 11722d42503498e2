package engine

import (
	"bufio"
	"bytes"
	"io"
)

// Data is the bytes that come with an operation. In a browser they may be a
// file that is still on the disk.
type Data interface {
	io.ReaderAt
	Size() int64
	Slice(start, end int64) Data
}

// Bytes is Data that is in memory.
type Bytes []byte

func (b Bytes) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(b).ReadAt(p, offset)
}

func (b Bytes) Size() int64 { return int64(len(b)) }

func (b Bytes) Slice(start, end int64) Data { return b[start:end] }

// stream reads data from its start, in pieces large enough to be worth a trip
// to JavaScript.
func stream(data Data) io.Reader {
	return bufio.NewReaderSize(io.NewSectionReader(data, 0, data.Size()), int(min(data.Size(), 1<<20)))
}

// contents returns all of data.
func contents(data Data) ([]byte, error) {
	if inMemory, ok := data.(Bytes); ok {
		return inMemory, nil
	}
	all := make([]byte, data.Size())
	_, err := io.ReadFull(io.NewSectionReader(data, 0, data.Size()), all)
	return all, err
}
