package osm

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// The format's own bounds on a block's header and on its content.
const mostHeader, mostContent = 64 << 10, 32 << 20

// pbfFile takes the blocks of a file out of their frames. Its buffers grow with
// what arrives, and never by what a frame claims.
type pbfFile struct {
	block
	offset, unpacked int64
	framed, content  bytes.Buffer
}

func (e *extract) readPBF() error {
	p := &pbfFile{block: block{extract: e, tags: tags{}}}
	for count := 1; ; count++ {
		start := p.offset
		switch err := p.readBlock(); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fault.Within(fmt.Sprintf("in block %s, from byte %s", fault.Digits(count), fault.Digits(start)), err)
		}
		if err := e.Ctx.Err(); err != nil {
			return err
		}
	}
}

// take returns the next bytes, which last until it is called again.
func (p *pbfFile) take(size uint64) ([]byte, error) {
	p.framed.Reset()
	n, err := p.framed.ReadFrom(io.LimitReader(p.PBF, int64(size)))
	p.offset += n
	if err == nil && uint64(n) < size {
		err = fault.CutShort(0, "the file ends before the block does")
	}
	return p.framed.Bytes(), err
}

// readBlock returns io.EOF if the file has no more.
func (p *pbfFile) readBlock() error {
	if _, err := p.PBF.Peek(1); err != nil {
		return err
	}
	prefix, err := p.take(4)
	if err != nil {
		return err
	}
	size := uint64(binary.BigEndian.Uint32(prefix))
	if size > mostHeader {
		return damaged("the header claims %d bytes", size)
	}
	header, err := p.take(size)
	if err != nil {
		return err
	}
	kind, size := "", 0
	err = eachField(header, func(f field) error {
		switch f.number {
		case 1:
			kind = string(f.data)
		case 3:
			size = f.value
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case kind != "OSMHeader" && kind != "OSMData": // To pass over it could be to lose streets.
		return damaged("the block is of the kind %s", fault.Quote(kind))
	case size > mostContent:
		return damaged("the block claims %d bytes", size)
	}
	if err := p.fitsBlock(int64(size)); err != nil {
		return err
	}
	blob, err := p.take(size)
	if err == nil {
		blob, err = p.unpack(blob)
	}
	switch {
	case err != nil:
		return err
	case kind == "OSMHeader":
		return eachField(blob, checkFeature)
	}
	return p.read(blob)
}

func (e *extract) fitsBlock(size int64) error {
	if limit := e.Options.Limits.Document; size > limit {
		return fault.Limit(0, "document", "the block takes more than %s bytes", limit)
	}
	return nil
}

// unpack returns a blob's content.
func (p *pbfFile) unpack(blob []byte) (content []byte, err error) {
	const raw, rawSize, deflated = 1, 2, 3
	var data, size field
	err = eachField(blob, func(f field) error {
		if f.number == rawSize {
			size = f
		} else if f.number <= 7 {
			data = f
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case data.number == 0:
		return nil, damaged("the block is empty")
	case data.number == raw:
		return data.data, nil
	case data.number != deflated:
		return nil, fault.At(0, "the data is packed with %s", [...]string{4: "LZMA", "bzip2", "LZ4", "zstd"}[data.number]).Fix(convert)
	}
	limits := p.Options.Limits
	p.content.Reset()
	in, err := zlib.NewReader(bytes.NewReader(data.data))
	if err == nil {
		_, err = p.content.ReadFrom(io.LimitReader(in, 1+min(mostContent, limits.Document, limits.Bytes-p.unpacked)))
	}
	n := int64(p.content.Len())
	p.unpacked += n
	switch {
	case err != nil:
		return nil, damaged("%v", err)
	case n > mostContent:
		return nil, damaged("the block unpacks to more than the format's %s bytes", fault.Digits(mostContent))
	case p.unpacked > limits.Bytes:
		return nil, fault.Limit(0, "bytes", "the file unpacks to more than %s bytes", limits.Bytes)
	case n <= limits.Document && size.number != 0 && size.value != uint64(n):
		return nil, damaged("the block unpacks to %d bytes, and claims %d", n, size.value)
	}
	return p.content.Bytes(), p.fitsBlock(n)
}

const convert = "Write it in the usual form, with: osmium cat FILE -o map.osm.pbf"

// checkFeature refuses a field of the file's header that requires what this reader lacks.
func checkFeature(f field) error {
	const required = 4
	switch feature := string(f.data); {
	case f.number != required || feature == "OsmSchema-V0.6" || feature == "DenseNodes" || feature == "LocationsOnWays":
		return nil
	case feature == "HistoricalInformation":
		return history(0, "the header announces old versions")
	}
	return fault.At(0, "the header requires the feature %s, which is not read", fault.Quote(f.data)).Fix(convert)
}
