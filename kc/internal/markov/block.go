package markov

import "github.com/twoforest/twoforest/kc/internal/kernel"

// The loops here spell out their lanes, since Go unrolls nothing.

// turn sets the direction p to r + β·(p − ω·v).
func turn(p, r, v kernel.Block, beta, omega kernel.Row) {
	r, v = r[:len(p)], v[:len(p)]
	for u := range p {
		x, y, z := &p[u], &r[u], &v[u]
		x[0] = y[0] + float64(beta[0]*(x[0]-float64(omega[0]*z[0])))
		x[1] = y[1] + float64(beta[1]*(x[1]-float64(omega[1]*z[1])))
		x[2] = y[2] + float64(beta[2]*(x[2]-float64(omega[2]*z[2])))
		x[3] = y[3] + float64(beta[3]*(x[3]-float64(omega[3]*z[3])))
		x[4] = y[4] + float64(beta[4]*(x[4]-float64(omega[4]*z[4])))
		x[5] = y[5] + float64(beta[5]*(x[5]-float64(omega[5]*z[5])))
		x[6] = y[6] + float64(beta[6]*(x[6]-float64(omega[6]*z[6])))
		x[7] = y[7] + float64(beta[7]*(x[7]-float64(omega[7]*z[7])))
	}
}
