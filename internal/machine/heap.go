package machine

import (
	"os"
	"runtime/debug"
)

// LimitHeap has garbage collected sooner as the process nears the memory that it may have, unless GOMEMLIMIT is set.
func LimitHeap() {
	if room := Have().Room; room < Unlimited && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(room / 4 * 3)
	}
}
