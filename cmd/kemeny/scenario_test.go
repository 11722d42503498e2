package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
)

func TestWhatIfMakesAFileOfUpdatesAtOnce(t *testing.T) {
	for name, c := range map[string]struct {
		graph, updates string
		flags          []string
		after          float64
	}{
		"a path becomes a cycle of four": {"a b\nb c\n", "+ c d\n+ a d 3\n- a d 2\n+ a b\n", []string{"--together"}, 2.5},
		"a node is taken out":            {"a b\nb c\nc a\nc d\nd a\n", "- c d\n- d a\n", nil, 4.0 / 3},
		"flags follow the file":          {"a b\nb c\n", "+ c d\n", []string{"--add", "d,a"}, 2.5},
		"a directed cycle of three":      {"a b\nb c\nc a\na c\n", "- a c\n", []string{"--directed"}, 1},
		"a chain loses a state for good": {",a,b,c\na,.5,.25,.25\nb,.4,.4,.2\nc,.5,.5,0\n", "- a c\n- b c\n", nil, 1 / (1.0/3 + 0.5)},
	} {
		got := call(t, c.graph, append([]string{"whatif", "-", tempFile(t, "plan.txt", c.updates), "--json"}, c.flags...)...)
		var change kc.Change
		if err := json.Unmarshal([]byte(got.out), &change); err != nil || !testkit.Near(change.After, c.after, 1e-9) {
			t.Errorf("%s: %+v, want %v", name, got, c.after)
		}
	}
	for updates, want := range map[string]string{"+ a c\n- a x\n": `line 2: there is no node "x"`, "+ a b\n": "changes nothing", "+ a c\n+ a a\n": "line 2: that is a loop"} {
		if got := call(t, "a b\nb c\n", "whatif", "-", tempFile(t, "plan.txt", updates)); got.code == 0 || !strings.Contains(got.err, want) {
			t.Errorf("%q gives %+v", updates, got)
		}
	}
}
