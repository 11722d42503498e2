package nodelink

import "io"

// pythonJSON puts quotes around NaN, Infinity and -Infinity. Python writes them
// bare, though JSON has no such numbers.
type pythonJSON struct {
	in    io.Reader
	ready []byte
	err   error

	inString, escaped bool
	inWord            bool // within one of the three
	minus             bool // a minus sign is held back
}

func (j *pythonJSON) Read(p []byte) (int, error) {
	for len(j.ready) == 0 && len(p) > 0 {
		if j.err != nil {
			return 0, j.err
		}
		var n int
		n, j.err = j.in.Read(p)
		for _, c := range p[:n] {
			j.take(c)
		}
	}
	n := copy(p, j.ready)
	j.ready = j.ready[:copy(j.ready, j.ready[n:])]
	return n, nil
}

func (j *pythonJSON) take(c byte) {
	if j.inString {
		j.inString, j.escaped = j.escaped || c != '"', !j.escaped && c == '\\'
		j.ready = append(j.ready, c)
		return
	}
	if c == 0x1e { // It parts the texts of a sequence (RFC 8142).
		c = ' '
	}
	inWord := c == 'N' || c == 'I' || j.inWord && 'a' <= c && c <= 'z'
	if inWord != j.inWord {
		j.ready = append(j.ready, '"')
	}
	if j.minus {
		j.ready = append(j.ready, '-')
	}
	j.inWord, j.inString, j.minus = inWord, c == '"', c == '-'
	if !j.minus {
		j.ready = append(j.ready, c)
	}
}
