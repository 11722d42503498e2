package numpy

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

// array reads the values of one .npy file in turn, after "A simple file format for
// NumPy arrays" (NEP 1). It never allocates by what a header claims.
type array struct {
	in      *bufio.Reader
	shape   []int
	fortran bool // the first index changes fastest
	kind    byte // 'b', 'i', 'u', 'f', 'S' or 'U'
	order   binary.ByteOrder
	item    []byte
}

var (
	descriptionOf = regexp.MustCompile(`'descr': *'([<>|=])(.)(\d*)[^']*'`)
	shapeOf       = regexp.MustCompile(`'shape': *\(([\d,L ]*)\)`)
)

func unreadable(format string, args ...any) error {
	return fault.At(0, format, args...).Fix("Save the adjacency matrix with numpy.save or scipy.sparse.save_npz, or the edges as CSV")
}

func openArray(in io.Reader) (*array, error) {
	const longestHeader, widestItem = 1 << 16, 1 << 12
	a := &array{in: bufio.NewReader(in), order: binary.LittleEndian}
	start := make([]byte, 12)
	if err := a.fill(start[:10]); err != nil {
		return nil, err
	}
	if start[6] > 1 { // its length has four bytes
		if err := a.fill(start[10:]); err != nil {
			return nil, err
		}
	}
	size := binary.LittleEndian.Uint32(start[8:])
	if string(start[:6]) != "\x93NUMPY" || size > longestHeader {
		return nil, unreadable("this is not a NumPy array of plain values")
	}
	header := make([]byte, size)
	if err := a.fill(header); err != nil {
		return nil, err
	}
	description, shape := descriptionOf.FindSubmatch(header), shapeOf.FindSubmatch(header)
	if description == nil || shape == nil {
		return nil, unreadable("the NumPy array holds records, not plain values")
	}
	a.fortran = bytes.Contains(header, []byte("'fortran_order': True"))
	if description[1][0] == '>' {
		a.order = binary.BigEndian
	}
	width, _ := names.Integer(description[3])
	switch a.kind = description[2][0]; {
	case a.kind == 'O':
		return nil, unreadable("the NumPy array holds pickled Python objects")
	case a.kind == 'U' && 0 < width && width < widestItem:
		width *= 4
	case a.kind == 'S' && 0 < width && width < widestItem:
	case !strings.Contains("b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 ", string(a.kind)+strconv.Itoa(width)+" "):
		return nil, unreadable("the NumPy array's type, %s, is not read", fault.Quote(string(a.kind)+string(description[3])))
	}
	var ok bool
	a.item = make([]byte, width)
	if a.shape, ok = names.Counts(bytes.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' })); !ok || slices.Max(append(a.shape, 0)) > math.MaxInt32 {
		return nil, unreadable("the NumPy array's shape is not valid")
	}
	return a, nil
}

func (a *array) fill(p []byte) error {
	_, err := io.ReadFull(a.in, p)
	if _, explained := errors.AsType[*fault.Fault](err); !explained && (errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)) {
		return fault.CutShort(0, "the NumPy array ends before all its values")
	}
	return err
}

// close reads on to the end, where an archive has its checksum.
func (a *array) close() error {
	_, err := io.Copy(io.Discard, a.in)
	return err
}

func (a *array) isText() bool { return a.kind == 'S' || a.kind == 'U' }

// bits returns the next value's bytes as an unsigned number.
func (a *array) bits() (uint64, error) {
	err := a.fill(a.item)
	switch len(a.item) {
	case 2:
		return uint64(a.order.Uint16(a.item)), err
	case 4:
		return uint64(a.order.Uint32(a.item)), err
	case 8:
		return a.order.Uint64(a.item), err
	}
	return uint64(a.item[0]), err
}

func (a *array) signed(bits uint64) int64 {
	spare := 64 - 8*len(a.item)
	return int64(bits<<spare) >> spare
}

// number returns the next value.
func (a *array) number() (float64, error) {
	if a.isText() {
		return 0, unreadable("the NumPy array holds text where a matrix has numbers")
	}
	bits, err := a.bits()
	switch {
	case a.kind == 'i':
		return float64(a.signed(bits)), err
	case a.kind != 'f':
		return float64(bits), err
	case len(a.item) == 2:
		return half(bits), err
	case len(a.item) == 4:
		return float64(math.Float32frombits(uint32(bits))), err
	}
	return math.Float64frombits(bits), err
}

// half returns the value of an IEEE 754 number of 16 bits.
func half(bits uint64) float64 {
	sign, exponent, fraction := 1-2*int(bits>>15), int(bits>>10&31), int(bits&1023)
	switch exponent {
	case 0:
		return math.Ldexp(float64(sign*fraction), -24)
	case 31:
		return math.Inf(sign)
	}
	return math.Ldexp(float64(sign*(1024+fraction)), exponent-25)
}

// text returns the next value as a name. A whole number keeps all its digits.
func (a *array) text() (string, error) {
	if a.kind == 'f' {
		x, err := a.number()
		return strconv.FormatFloat(x, 'f', -1, 64), err
	}
	bits, err := a.bits()
	switch a.kind {
	case 'i':
		return strconv.FormatInt(a.signed(bits), 10), err
	case 'S':
		return strings.ToValidUTF8(strings.TrimRight(string(a.item), "\x00"), "?"), err
	case 'U':
		var runes []rune
		for unit := range slices.Chunk(a.item, 4) {
			runes = append(runes, rune(a.order.Uint32(unit)))
		}
		return strings.TrimRight(string(runes), "\x00"), err
	}
	return strconv.FormatUint(bits, 10), err
}
