//go:build !lite

package graphio_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
)

// npy writes an array of a type such as "<f8". A shape that ends in F is in Fortran's order.
func npy(kind, shape string, values any) string {
	shape, fortran := strings.CutSuffix(shape, "F")
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", kind, map[bool]string{true: "True", false: "False"}[fortran], shape)
	var order binary.ByteOrder = binary.LittleEndian
	if kind[0] == '>' {
		order = binary.BigEndian
	}
	start := binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header)))
	return string(testkit.Must(binary.Append(append(start, header...), order, values)))
}

func ints(values ...int32) string { return npy("<i4", fmt.Sprint(len(values), ","), values) }

func npz(tb testing.TB, format string, arrays ...string) string {
	return zipped(tb, append(arrays, "format.npy", npy("|S3", "", []byte(format)), "shape.npy", ints(4, 4))...)
}

func numpySamples(tb testing.TB) []sample {
	const arcs = "0-1:2 0-3:5 1-2:3"
	values := ints(2, 5, 3)
	csr := npz(tb, "csr", "indptr.npy", ints(0, 2, 3, 3, 3), "indices.npy", ints(1, 3, 2), "data.npy", values)
	return []sample{
		{name: "floats", text: npy("<f8", "3, 3", []float64{0, 2, 0, 2, 0, .5, 0, .5, 0}), want: "0-1:2 1-2:0.5"},
		{name: "halves", text: npy(">f2", "2, 2", []uint16{0, 0x3e00, 0x3e00, 0}), want: "0-1:1.5"},
		{name: "truths", text: npy("|b1", "1, 3, 3", []uint8{0, 1, 0, 0, 0, 0, 0, 0, 0}), want: "0-1 2", note: "directed"},
		{name: "two modes", text: npy("|u1", "2, 4F", []uint8{1, 0, 1, 0, 0, 0, 0, 1}), options: options{TwoMode: "yes"}, want: "0-2 0-3 1-5 4"},
		{name: "not square", text: npy("|u1", "4, 5", make([]uint8, 20)), want: "!4 by 5", option: "two_mode?"},
		{name: "an edge in each row", text: npy("<f4", "4, 3", []float32{1, 2, 1, 2, 3, .5, 3, 1, 3, 3, 4, 4}), want: numberedPawW},
		{name: "an edge in each column", text: npy("<i8", "2, 4", []int64{1, 2, 3, 3, 2, 3, 1, 4}), want: numberedPaw},
		{name: "names", text: npy("<U1", "2, 2", []rune("aéé東")), want: "a-é é-東"},
		{name: "coordinates", text: npy("<f8", "4, 2", []float64{0.5, 1, 2, 3, 4, 5, 6, 7}), want: `!"0.5"`},
		{name: "negative", text: npy("|i1", "2, 2", []int8{0, -1, 0, 0}), want: "!at (0, 1), weight \"-1\" is negative"},
		{name: "objects", text: npy("|O", "2, 2", []byte{0x80}), want: "!pickled"},
		{name: "boastful", text: npy("<f8", "90000, 90000", []float64{0, 1}), want: "!cut short"},
		{name: "CSR", text: csr, want: arcs},
		{name: "CSC", text: npz(tb, "csc", "indptr.npy", ints(0, 0, 1, 2, 3), "indices.npy", ints(0, 1, 0), "data.npy", ints(2, 3, 5)), want: arcs},
		{name: "COO", text: npz(tb, "coo", "row.npy", ints(0, 0, 1), "col.npy", ints(1, 3, 2), "data.npy", values), want: arcs},
		{name: "COO with repeats", text: npz(tb, "coo", "row.npy", ints(0, 0, 1), "col.npy", ints(1, 1, 2), "data.npy", ints(1, 1, 1)), want: "0-1:2 1-2 3"},
		{name: "DIA by columns", text: npz(tb, "dia", "offsets.npy", ints(1, 3), "data.npy", npy("<i4", "2, 4F", []int32{9, 9, 2, 9, 3, 9, 0, 5})), want: arcs},
		{name: "DIA", text: npz(tb, "dia", "offsets.npy", ints(1, 3), "data.npy", npy("<i4", "2, 4", []int32{9, 2, 3, 0, 9, 9, 9, 5})), want: arcs},
		{name: "BSR", text: npz(tb, "bsr", "indptr.npy", ints(0, 2, 2), "indices.npy", ints(0, 1), "data.npy", npy("<i4", "2, 2, 2", []int32{0, 2, 0, 0, 0, 5, 3, 0})), want: arcs},
		{name: "outside", text: npz(tb, "coo", "row.npy", ints(0), "col.npy", ints(4), "data.npy", ints(1)), want: "!outside"},
		{name: "arrays that disagree", text: npz(tb, "csr", "indptr.npy", ints(0, 2), "indices.npy", ints(1), "data.npy", ints(1)), want: "!do not agree"},
		{name: "several arrays", text: zipped(tb, "features.npy", ints(1), "adj.npy", npy("|u1", "2, 2", []uint8{0, 1, 1, 0})), want: "0-1"},
		{name: "cut", text: csr[:len(csr)-40], want: "!cut short"},
	}
}

func TestNumPy(t *testing.T) { checkSamples(t, numpySamples(t)) }

func FuzzNumPy(f *testing.F) { fuzzFormat(f, "numpy", numpySamples(f)) }

// FuzzSparseMatrix changes the arrays, which the zip's checksums would otherwise shield.
func FuzzSparseMatrix(f *testing.F) {
	f.Add(uint8(0), ints(0, 2, 3, 3, 3), ints(1, 3, 2), ints(2, 5, 3))
	f.Add(uint8(2), ints(0, 1, 1), ints(1), npy("<i4", "1, 2, 2", []int32{0, 2, 0, 0}))
	f.Add(uint8(3), ints(0, 1), ints(1, 2), ints(2, 5))
	f.Add(uint8(4), ints(1), ints(1), npy("<i4", "1, 2", []int32{0, 2}))
	f.Fuzz(func(t *testing.T, format uint8, first, second, data string) {
		readAnything(t, npz(t, []string{"csr", "csc", "bsr", "coo", "dia"}[format%5],
			"indptr.npy", first, "row.npy", first, "offsets.npy", first, "indices.npy", second, "col.npy", second, "data.npy", data), options{})
	})
}
