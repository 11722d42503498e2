// Package machine tells how much memory the process may have. A Go program that asks for more
// can't recover, so work that would is refused beforehand.
package machine

import "sync"

// Memory is in bytes, as it was when first asked for. A limit that is not known is [Unlimited].
type Memory struct {
	Room     int64 // under a cap on the process, or on its container
	Physical int64
}

// Unlimited is more than any machine has.
const Unlimited = 1 << 60

// Have returns the limits of this process. Only Linux tells them.
var Have = sync.OnceValue(have)

// Allow returns the bytes that one computation may use: those asked for, or with 0 the usual
// number. It leaves room for the graph, and for garbage.
func (m Memory) Allow(asked, usual int64) int64 {
	if asked > 0 {
		return min(asked, m.Room/4*3)
	}
	return min(usual, m.Room/2, m.Physical/4*3)
}
