package machine

import (
	"fmt"
	"testing"
	"testing/fstest"
)

func TestTheLeastLimitHolds(t *testing.T) {
	const limits = "Max data size unlimited unlimited bytes\nMax address space %s unlimited bytes\n"
	for want, files := range map[Memory]map[string]string{
		{Unlimited, Unlimited}: {},
		{Unlimited, 4 << 30}:   {"proc/meminfo": "MemTotal: 4194304 kB\n", "proc/self/limits": fmt.Sprintf(limits, "unlimited"), "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		{960 << 20, Unlimited}: {"proc/self/limits": fmt.Sprintf(limits, "2147483648"), "proc/self/status": "VmSize:\t1048576 kB\n"},
		{300 << 20, Unlimited}: {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "314572800\n"},
		{200 << 20, Unlimited}: {"proc/self/cgroup": "5:cpu:/x\n4:memory:/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "209715200\n"},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := read(root); got != want {
			t.Errorf("%v gives %+v, want %+v", files, got, want)
		}
	}
}
