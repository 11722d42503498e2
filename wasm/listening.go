//go:build js

package main

import (
	"context"
	"time"
)

// A busy worker sees no message, so it would never learn that it was cancelled.
// listening is a context whose Err, which every long loop of the library polls,
// hands the thread to the event loop now and then.
type listening struct{ context.Context }

const longestBusy = 30 * time.Millisecond

var lastPause time.Time

func (l listening) Err() error {
	if time.Since(lastPause) > longestBusy {
		host.Call("pause").Await()
		lastPause = time.Now()
	}
	return l.Context.Err()
}
