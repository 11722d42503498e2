package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each test compares bits with the obvious loop, which no product of another
// order or rounding would pass. versions_test.go runs them on the other platforms.

func numbers(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = math.Ldexp(float64(random.Int64N(1<<53)-1<<52), random.IntN(8)-57)
	}
	return x
}

func randomBlock(random *rand.Rand, n int) Block {
	b := make(Block, n)
	copy(b.Matrix().Data, numbers(random, Lanes*n))
	return b
}

// TestMain tells versions_test.go which version it has been given.
func TestMain(m *testing.M) {
	fmt.Println("vectorised:", vectorised)
	m.Run()
}

func TestAddProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		rows, columns, depth := random.IntN(27), random.IntN(22), random.IntN(20)
		matrix := func(rows, columns int) Matrix {
			step := rows + random.IntN(3)
			return Matrix{numbers(random, step*columns), step}
		}
		c, a, b := matrix(rows, columns), matrix(rows, depth), matrix(depth, columns).View()
		if trial%2 == 0 {
			b = matrix(columns, depth).Transposed()
		}
		want := slices.Clone(c.Data)
		for i := range rows {
			for j := range columns {
				for k := range depth {
					want[i+j*c.Step] += float64(a.Data[i+k*a.Step] * b.Data[k*b.Down+j*b.Across])
				}
			}
		}
		if AddProduct(c, a, b, rows, columns, depth); !slices.Equal(c.Data, want) {
			t.Fatalf("%d × %d × %d: got %v, want %v", rows, depth, columns, c.Data, want)
		}
	}
}

// randomSparse has empty lines and repeated entries, and none on the diagonal.
func randomSparse(random *rand.Rand, n int) Sparse {
	s := Sparse{Start: []int32{0}}
	for k := range n {
		for range random.IntN(6) {
			s.Index = append(s.Index, int32((k+1+random.IntN(n-1))%n))
		}
		s.Start = append(s.Start, int32(len(s.Index)))
	}
	s.Values = numbers(random, len(s.Index))
	return s
}

func TestSparseKernels(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 500 {
		n := 2 + random.IntN(12)
		s, from := randomSparse(random, n), random.IntN(n)
		to, scale, x := from+random.IntN(n-from+1), numbers(random, n), randomBlock(random, n)
		got := randomBlock(random, n)
		want := slices.Clone(got)
		check := func(kernel string) {
			if !slices.Equal(got, want) {
				t.Fatalf("trial %d, %s: got %v, want %v", trial, kernel, got, want)
			}
		}

		s.Forward(got, from, to)
		for lane := range Lanes {
			for k := from; k < to; k++ {
				for i := s.Start[k]; i < s.Start[k+1]; i++ {
					want[s.Index[i]][lane] += float64(s.Values[i] * want[k][lane])
				}
			}
		}
		check("Forward")

		s.Backward(got, scale, from, to)
		for lane := range Lanes {
			for k := to - 1; k >= from; k-- {
				sum := float64(scale[k] * want[k][lane])
				for i := s.Start[k]; i < s.Start[k+1]; i++ {
					sum += float64(s.Values[i] * want[s.Index[i]][lane])
				}
				want[k][lane] = sum
			}
		}
		check("Backward")

		weights, three := s.Values, numbers(random, 3)
		if trial%2 == 0 {
			s.Values, weights = nil, slices.Repeat([]float64{1}, len(weights))
		}
		s.Laplacian(got, x, scale, Mix{three[0], three[1], three[2]}, from, to)
		for lane := range Lanes {
			for u := from; u < to; u++ {
				var sum float64
				for i := s.Start[u]; i < s.Start[u+1]; i++ {
					sum += float64(weights[i] * (x[u][lane] - x[s.Index[i]][lane]))
				}
				want[u][lane] = float64(three[0]*want[u][lane]) + float64(three[1]*x[u][lane]) + float64(three[2]*scale[u]*sum)
			}
		}
		check("Laplacian")
	}
}

func TestShortArraysPanic(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	s, full, short := randomSparse(random, 5), randomBlock(random, 5), randomBlock(random, 4)
	for name, call := range map[string]func(){
		"AddProduct": func() { AddProduct(short.Matrix(), full.Matrix(), full.Matrix().View(), Lanes, 5, 5) },
		"Forward":    func() { s.Forward(short, 0, 1) },
		"Backward":   func() { s.Backward(full, make([]float64, 4), 0, 1) },
		"Laplacian":  func() { s.Laplacian(short, full, make([]float64, 5), Mix{}, 0, 1) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%s took an array that is too short", name)
				}
			}()
			call()
		}()
	}
}

// Whole numbers add up exactly in any order.
func TestVectorLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	integers := func(n int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = float64(random.IntN(199) - 99)
		}
		return x
	}
	for length := 1; length < 20; length++ {
		for vectors := 1; vectors < 10; vectors++ {
			x, b, combination := integers(length), integers(vectors*length), make([]float64, vectors)
			AddCombination(combination, x, b, vectors)
			for j := range vectors {
				var want float64
				y := make([]float64, length)
				for k := range y {
					y[k] = b[j+k*vectors]
					want += x[k] * y[k]
				}
				if combination[j] != want || Dot(x, y) != want {
					t.Fatalf("%d vectors of %d: %v and %v, want %v", vectors, length, combination[j], Dot(x, y), want)
				}
			}
		}
	}
}

func BenchmarkAddProduct(b *testing.B) {
	const columns, depth = 32, 64
	random := rand.New(rand.NewPCG(5, 5))
	c, a, x := make(Block, columns), randomBlock(random, depth), Matrix{numbers(random, columns*depth), columns}
	for b.Loop() {
		AddProduct(c.Matrix(), a.Matrix(), x.Transposed(), Lanes, columns, depth)
	}
	b.ReportMetric(float64(b.N*Lanes*columns*depth)/b.Elapsed().Seconds()/1e9, "Gmultiplications/s")
}
