package machine

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

func have() Memory { return read(os.DirFS("/")) }

func read(root fs.FS) Memory {
	// number returns the one that follows a label in a file, or else the other.
	number := func(name, label string, otherwise int64) int64 {
		text, _ := fs.ReadFile(root, name) // A missing file sets no limit.
		_, rest, _ := strings.Cut(string(text), label)
		if words := strings.Fields(rest); len(words) > 0 {
			if x, err := strconv.ParseInt(words[0], 10, 64); err == nil {
				return min(x, Unlimited)
			}
		}
		return otherwise
	}
	const limits, status, leastRoom = "proc/self/limits", "proc/self/status", 16 << 20
	// The runtime reserves addresses in pieces of this size, so the last may be of no use.
	const arena = 64 << 20
	room := min(
		number(limits, "Max address space", 2*Unlimited)-number(status, "VmSize:", 0)<<10-arena,
		number(limits, "Max data size", 2*Unlimited)-number(status, "VmData:", 0)<<10,
	)
	// A control group is bound by those above it too. Each line is a number, the controllers, and the group.
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		for group, last := path.Clean("/"+fields[2]), ""; group != last; group, last = path.Dir(group), group {
			if fields[1] == "" {
				room = min(room, number(path.Join("sys/fs/cgroup", group, "memory.max"), "", Unlimited))
			} else if slices.Contains(strings.Split(fields[1], ","), "memory") {
				room = min(room, number(path.Join("sys/fs/cgroup/memory", group, "memory.limit_in_bytes"), "", Unlimited))
			}
		}
	}
	return Memory{Room: max(min(room, Unlimited), leastRoom), Physical: number("proc/meminfo", "MemTotal:", Unlimited>>10) << 10}
}
