package clip

import "testing"

func TestNameCountsLettersAndTheEllipsis(t *testing.T) {
	for name, want := range map[string]string{"": "", "Köln": "Köln", "Zürich": "Zür…", "a\xffb": "a\ufffdb"} {
		if got := Name(name, 4); got != want {
			t.Errorf("Name(%q, 4) = %q, want %q", name, got, want)
		}
	}
}
