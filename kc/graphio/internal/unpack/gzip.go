package unpack

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
)

// gzipMembers reads gzip members one after another. Unlike package gzip, it takes
// zeros after the last for the padding that tapes and some archivers add.
type gzipMembers struct {
	in      *bufio.Reader
	member  gzip.Reader
	reading bool
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	if !g.reading {
		if next, _ := g.in.Peek(1); len(next) == 0 || next[0] != 0x1f {
			return 0, skipPadding(g.in)
		}
		if err := g.member.Reset(g.in); err != nil {
			return 0, err
		}
		g.member.Multistream(false)
	}
	n, err := g.member.Read(p)
	if g.reading = !errors.Is(err, io.EOF); !g.reading {
		err = nil
	}
	return n, err
}

// skipPadding returns io.EOF if nothing but zeros is left.
func skipPadding(in *bufio.Reader) error {
	for {
		c, err := in.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			return errors.New("other data follows its end")
		}
	}
}
