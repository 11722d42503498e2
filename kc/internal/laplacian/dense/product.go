package dense

// Lanes is the number of vectors in a bundle.
const Lanes = 4

// Bundle is four vectors of one length, interleaved so that a product reads
// memory in order.
type Bundle [][Lanes]float64

// Bundles returns the number of bundles that hold the given number of vectors.
func Bundles(vectors int) int { return (vectors + Lanes - 1) / Lanes }

// Pack copies vectors of the given length into consecutive bundles of dst.
// Entry k of vector i is src[i·across + k·along]. Spare lanes become zero.
func Pack(dst Bundle, src []float64, vectors, length, across, along int) {
	for i := 0; i < vectors; i += Lanes {
		bundle := dst[i/Lanes*length:][:length]
		if i+Lanes <= vectors {
			for k := range bundle {
				at := i*across + k*along
				to := &bundle[k]
				to[0], to[1], to[2], to[3] = src[at], src[at+across], src[at+2*across], src[at+3*across]
			}
			continue
		}
		clear(bundle)
		for lane := range vectors - i {
			for k := range bundle {
				bundle[k][lane] = src[(i+lane)*across+k*along]
			}
		}
	}
}

// Multiply sets out[j][i] to the dot product of vector i of a and vector j of
// b, which is a run of bundles, each as long as a.
func Multiply(out, a, b Bundle) {
	for j := 0; j < len(out); j += Lanes {
		tile((*[Lanes][Lanes]float64)(out[j:]), a, b[j/Lanes*len(a):][:len(a)])
	}
}

func tile(out *[Lanes][Lanes]float64, a, b Bundle) {
	for j := 0; j < Lanes; j += 2 {
		var s00, s01, s02, s03, s10, s11, s12, s13 float64
		for k := range a {
			x, y0, y1 := &a[k], b[k][j], b[k][j+1]
			s00 += float64(x[0] * y0)
			s01 += float64(x[1] * y0)
			s02 += float64(x[2] * y0)
			s03 += float64(x[3] * y0)
			s10 += float64(x[0] * y1)
			s11 += float64(x[1] * y1)
			s12 += float64(x[2] * y1)
			s13 += float64(x[3] * y1)
		}
		out[j], out[j+1] = [Lanes]float64{s00, s01, s02, s03}, [Lanes]float64{s10, s11, s12, s13}
	}
}
