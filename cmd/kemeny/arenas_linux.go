//go:build cgo

package main

import (
	"math"
	"os"
	"syscall"
)

// The C library reserves 64 MB of addresses for each thread, which Go never uses. Under ulimit -v
// that would take the room of the graph, so the command starts again with one such arena for all.
func init() {
	const setting = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur != math.MaxUint64 && os.Getenv(setting) == "" {
		_ = syscall.Exec("/proc/self/exe", os.Args, append(os.Environ(), setting+"=1")) // If it fails, this process goes on.
	}
}
