package kernel

// Dot returns Σ x[i]·y[i] over the length of x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var even, odd float64
	i := 0
	for ; i < len(x)-3; i += 4 {
		a, b := (*[4]float64)(x[i:i+4]), (*[4]float64)(y[i:i+4])
		even += float64(a[0]*b[0]) + float64(a[2]*b[2])
		odd += float64(a[1]*b[1]) + float64(a[3]*b[3])
	}
	for ; i < len(x); i++ {
		even += float64(x[i] * y[i])
	}
	return even + odd
}

// Sum returns Σ x[i].
func Sum(x []float64) float64 {
	var sum float64
	for _, value := range x {
		sum += value
	}
	return sum
}

// Add adds x to y, over the length of y.
func Add(y, x []float64) {
	x = x[:len(y)]
	i := 0
	for ; i < len(y)-3; i += 4 {
		a, b := (*[4]float64)(y[i:i+4]), (*[4]float64)(x[i:i+4])
		a[0], a[1], a[2], a[3] = a[0]+b[0], a[1]+b[1], a[2]+b[2], a[3]+b[3]
	}
	for ; i < len(y); i++ {
		y[i] += x[i]
	}
}

// AddScaled adds c·x to y, over the length of y.
func AddScaled(y []float64, c float64, x []float64) {
	x = x[:len(y)]
	for i := range y {
		y[i] += float64(c * x[i])
	}
}

// AddCombination adds Σ c[k]·x[k·stride:] to y.
func AddCombination(y, c, x []float64, stride int) {
	k := 0
	for ; k+4 <= len(c); k += 4 {
		c0, c1, c2, c3 := c[k], c[k+1], c[k+2], c[k+3]
		x0, x1 := x[k*stride:][:len(y)], x[(k+1)*stride:][:len(y)]
		x2, x3 := x[(k+2)*stride:][:len(y)], x[(k+3)*stride:][:len(y)]
		for i := range y {
			y[i] += (float64(c0*x0[i]) + float64(c1*x1[i])) + (float64(c2*x2[i]) + float64(c3*x3[i]))
		}
	}
	for ; k < len(c); k++ {
		AddScaled(y, c[k], x[k*stride:])
	}
}
