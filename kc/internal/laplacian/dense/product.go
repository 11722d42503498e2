package dense

// Lanes is the number of vectors in a [Bundle].
const Lanes = 4

// Bundle is four vectors of one length, interleaved so that a product reads
// memory in order.
type Bundle = [][Lanes]float64

// Pair is two vectors, interleaved. Their eight dot products with a bundle's
// are as many sums as the registers hold.
type Pair = [][2]float64

// Bundles returns the number of bundles that hold the given number of vectors.
func Bundles(vectors int) int { return (vectors + Lanes - 1) / Lanes }

// Pack copies vectors of the given length into a run of bundles or pairs. Entry
// k of vector i is src[i·across + k·along]. Spare lanes repeat the last vector.
func Pack[Row [2]float64 | [Lanes]float64](dst []Row, src []float64, vectors, length, across, along int) {
	lanes := len(dst[0])
	for i := 0; i < vectors; i += lanes {
		group := dst[i/lanes*length:][:length]
		for lane := range lanes {
			at := min(i+lane, vectors-1) * across
			for k := range group {
				group[k][lane] = src[at]
				at += along
			}
		}
	}
}

// Multiply sets out[j][i] to the dot product of vector i of a and vector j of
// b, which is a run of pairs, each as long as a. If out has an odd length, it
// needs room for one more.
//
// The loop is unrolled because a jump is dear in WebAssembly, and written out a
// sum a line because the compiler spills registers for any shorter form.
func Multiply(out, a Bundle, b Pair) {
	for j := 0; j < len(out); j += 2 {
		pair := b[j/2*len(a):][:len(a)]
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		k := 0
		for ; k < len(a)-7; k += 8 {
			x, y := (*[8][Lanes]float64)(a[k:k+8]), (*[8][2]float64)(pair[k:k+8])
			s0 += float64(x[0][0] * y[0][0])
			s1 += float64(x[0][1] * y[0][0])
			s2 += float64(x[0][2] * y[0][0])
			s3 += float64(x[0][3] * y[0][0])
			t0 += float64(x[0][0] * y[0][1])
			t1 += float64(x[0][1] * y[0][1])
			t2 += float64(x[0][2] * y[0][1])
			t3 += float64(x[0][3] * y[0][1])
			s0 += float64(x[1][0] * y[1][0])
			s1 += float64(x[1][1] * y[1][0])
			s2 += float64(x[1][2] * y[1][0])
			s3 += float64(x[1][3] * y[1][0])
			t0 += float64(x[1][0] * y[1][1])
			t1 += float64(x[1][1] * y[1][1])
			t2 += float64(x[1][2] * y[1][1])
			t3 += float64(x[1][3] * y[1][1])
			s0 += float64(x[2][0] * y[2][0])
			s1 += float64(x[2][1] * y[2][0])
			s2 += float64(x[2][2] * y[2][0])
			s3 += float64(x[2][3] * y[2][0])
			t0 += float64(x[2][0] * y[2][1])
			t1 += float64(x[2][1] * y[2][1])
			t2 += float64(x[2][2] * y[2][1])
			t3 += float64(x[2][3] * y[2][1])
			s0 += float64(x[3][0] * y[3][0])
			s1 += float64(x[3][1] * y[3][0])
			s2 += float64(x[3][2] * y[3][0])
			s3 += float64(x[3][3] * y[3][0])
			t0 += float64(x[3][0] * y[3][1])
			t1 += float64(x[3][1] * y[3][1])
			t2 += float64(x[3][2] * y[3][1])
			t3 += float64(x[3][3] * y[3][1])
			s0 += float64(x[4][0] * y[4][0])
			s1 += float64(x[4][1] * y[4][0])
			s2 += float64(x[4][2] * y[4][0])
			s3 += float64(x[4][3] * y[4][0])
			t0 += float64(x[4][0] * y[4][1])
			t1 += float64(x[4][1] * y[4][1])
			t2 += float64(x[4][2] * y[4][1])
			t3 += float64(x[4][3] * y[4][1])
			s0 += float64(x[5][0] * y[5][0])
			s1 += float64(x[5][1] * y[5][0])
			s2 += float64(x[5][2] * y[5][0])
			s3 += float64(x[5][3] * y[5][0])
			t0 += float64(x[5][0] * y[5][1])
			t1 += float64(x[5][1] * y[5][1])
			t2 += float64(x[5][2] * y[5][1])
			t3 += float64(x[5][3] * y[5][1])
			s0 += float64(x[6][0] * y[6][0])
			s1 += float64(x[6][1] * y[6][0])
			s2 += float64(x[6][2] * y[6][0])
			s3 += float64(x[6][3] * y[6][0])
			t0 += float64(x[6][0] * y[6][1])
			t1 += float64(x[6][1] * y[6][1])
			t2 += float64(x[6][2] * y[6][1])
			t3 += float64(x[6][3] * y[6][1])
			s0 += float64(x[7][0] * y[7][0])
			s1 += float64(x[7][1] * y[7][0])
			s2 += float64(x[7][2] * y[7][0])
			s3 += float64(x[7][3] * y[7][0])
			t0 += float64(x[7][0] * y[7][1])
			t1 += float64(x[7][1] * y[7][1])
			t2 += float64(x[7][2] * y[7][1])
			t3 += float64(x[7][3] * y[7][1])
		}
		for ; k < len(a); k++ {
			x, y := &a[k], &pair[k]
			s0 += float64(x[0] * y[0])
			s1 += float64(x[1] * y[0])
			s2 += float64(x[2] * y[0])
			s3 += float64(x[3] * y[0])
			t0 += float64(x[0] * y[1])
			t1 += float64(x[1] * y[1])
			t2 += float64(x[2] * y[1])
			t3 += float64(x[3] * y[1])
		}
		to := (*[2][Lanes]float64)(out[j : j+2])
		to[0][0], to[0][1], to[0][2], to[0][3] = s0, s1, s2, s3
		to[1][0], to[1][1], to[1][2], to[1][3] = t0, t1, t2, t3
	}
}
