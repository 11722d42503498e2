package kernel

import "unsafe"

// word is the size of a float64.
const word = 8

// These versions define the results. The lanes are written out because Go keeps
// no array in registers.

// addStripPlain is [AddProduct] for Lanes rows, whose bounds that has checked.
// Half a strip by two columns is as many sums as the registers hold. The loop is
// unrolled because the compiler spills some of them at the end of each round.
func addStripPlain(c, a Matrix, b View, columns, depth int) {
	type half = [Lanes / 2]float64
	stepA, stepB := word*a.Step, word*b.Down
	for j := 0; j < columns; j += 2 {
		next := min(j+1, columns-1) // A last column on its own is done twice over.
		atY, atZ := unsafe.Pointer(&b.Data[j*b.Across]), unsafe.Pointer(&b.Data[next*b.Across])
		for i := 0; i < Lanes; i += Lanes / 2 {
			first, second := (*half)(c.Data[i+j*c.Step:]), (*half)(c.Data[i+next*c.Step:])
			s0, s1, s2, s3 := first[0], first[1], first[2], first[3]
			t0, t1, t2, t3 := second[0], second[1], second[2], second[3]
			atA, inA, inB := unsafe.Pointer(&a.Data[i]), 0, 0
			for range depth / 4 {
				x, y, z := (*half)(unsafe.Add(atA, inA)), *(*float64)(unsafe.Add(atY, inB)), *(*float64)(unsafe.Add(atZ, inB))
				s0 += float64(x[0] * y)
				s1 += float64(x[1] * y)
				s2 += float64(x[2] * y)
				s3 += float64(x[3] * y)
				t0 += float64(x[0] * z)
				t1 += float64(x[1] * z)
				t2 += float64(x[2] * z)
				t3 += float64(x[3] * z)
				inA, inB = inA+stepA, inB+stepB
				x, y, z = (*half)(unsafe.Add(atA, inA)), *(*float64)(unsafe.Add(atY, inB)), *(*float64)(unsafe.Add(atZ, inB))
				s0 += float64(x[0] * y)
				s1 += float64(x[1] * y)
				s2 += float64(x[2] * y)
				s3 += float64(x[3] * y)
				t0 += float64(x[0] * z)
				t1 += float64(x[1] * z)
				t2 += float64(x[2] * z)
				t3 += float64(x[3] * z)
				inA, inB = inA+stepA, inB+stepB
				x, y, z = (*half)(unsafe.Add(atA, inA)), *(*float64)(unsafe.Add(atY, inB)), *(*float64)(unsafe.Add(atZ, inB))
				s0 += float64(x[0] * y)
				s1 += float64(x[1] * y)
				s2 += float64(x[2] * y)
				s3 += float64(x[3] * y)
				t0 += float64(x[0] * z)
				t1 += float64(x[1] * z)
				t2 += float64(x[2] * z)
				t3 += float64(x[3] * z)
				inA, inB = inA+stepA, inB+stepB
				x, y, z = (*half)(unsafe.Add(atA, inA)), *(*float64)(unsafe.Add(atY, inB)), *(*float64)(unsafe.Add(atZ, inB))
				s0 += float64(x[0] * y)
				s1 += float64(x[1] * y)
				s2 += float64(x[2] * y)
				s3 += float64(x[3] * y)
				t0 += float64(x[0] * z)
				t1 += float64(x[1] * z)
				t2 += float64(x[2] * z)
				t3 += float64(x[3] * z)
				inA, inB = inA+stepA, inB+stepB
			}
			for range depth % 4 {
				x, y, z := (*half)(unsafe.Add(atA, inA)), *(*float64)(unsafe.Add(atY, inB)), *(*float64)(unsafe.Add(atZ, inB))
				s0 += float64(x[0] * y)
				s1 += float64(x[1] * y)
				s2 += float64(x[2] * y)
				s3 += float64(x[3] * y)
				t0 += float64(x[0] * z)
				t1 += float64(x[1] * z)
				t2 += float64(x[2] * z)
				t3 += float64(x[3] * z)
				inA, inB = inA+stepA, inB+stepB
			}
			first[0], first[1], first[2], first[3] = s0, s1, s2, s3
			second[0], second[1], second[2], second[3] = t0, t1, t2, t3
		}
	}
}

func forwardPlain(s Sparse, y Block, from, to int) {
	for k := from; k < to; k++ {
		own := &y[k]
		s0, s1, s2, s3, s4, s5, s6, s7 := own[0], own[1], own[2], own[3], own[4], own[5], own[6], own[7]
		for i := s.Start[k]; i < s.Start[k+1]; i++ {
			other, value := &y[s.Index[i]], s.Values[i]
			other[0] += float64(s0 * value)
			other[1] += float64(s1 * value)
			other[2] += float64(s2 * value)
			other[3] += float64(s3 * value)
			other[4] += float64(s4 * value)
			other[5] += float64(s5 * value)
			other[6] += float64(s6 * value)
			other[7] += float64(s7 * value)
		}
	}
}

func backwardPlain(s Sparse, y Block, scale []float64, from, to int) {
	for k := to - 1; k >= from; k-- {
		own := &y[k]
		for lane := range own {
			own[lane] *= scale[k]
		}
		s0, s1, s2, s3, s4, s5, s6, s7 := float64(own[0]), float64(own[1]), float64(own[2]), float64(own[3]), float64(own[4]), float64(own[5]), float64(own[6]), float64(own[7])
		for i := s.Start[k]; i < s.Start[k+1]; i++ {
			other, value := &y[s.Index[i]], s.Values[i]
			s0 += float64(other[0] * value)
			s1 += float64(other[1] * value)
			s2 += float64(other[2] * value)
			s3 += float64(other[3] * value)
			s4 += float64(other[4] * value)
			s5 += float64(other[5] * value)
			s6 += float64(other[6] * value)
			s7 += float64(other[7] * value)
		}
		own[0], own[1], own[2], own[3], own[4], own[5], own[6], own[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

func laplacianPlain(s Sparse, out, x Block, scale []float64, mix *Mix, from, to int) {
	values, step := s.values()
	for u := from; u < to; u++ {
		own, result := &x[u], &out[u]
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for i := s.Start[u]; i < s.Start[u+1]; i++ {
			other, value := &x[s.Index[i]], values[int(i)*step]
			s0 += float64((own[0] - other[0]) * value)
			s1 += float64((own[1] - other[1]) * value)
			s2 += float64((own[2] - other[2]) * value)
			s3 += float64((own[3] - other[3]) * value)
			s4 += float64((own[4] - other[4]) * value)
			s5 += float64((own[5] - other[5]) * value)
			s6 += float64((own[6] - other[6]) * value)
			s7 += float64((own[7] - other[7]) * value)
		}
		flow := mix.Flow * scale[u]
		for lane, sum := range (Row{s0, s1, s2, s3, s4, s5, s6, s7}) {
			result[lane] = float64(result[lane]*mix.Old) + float64(own[lane]*mix.Own) + float64(sum*flow)
		}
	}
}
