package nearest

import (
	"slices"
	"testing"
)

func TestNames(t *testing.T) {
	names := []string{"Oslo", "Rome", "Romsey", "Pisa", "Old Pisa Road", "Nome", "Zürich", "1204"}
	for typed, want := range map[string][]string{
		"pisa":   {"Pisa", "Old Pisa Road"},
		"Rmoe":   {"Rome"},
		"rom":    {"Rome", "Romsey", "Nome"},
		"Zurich": {"Zürich"},
		"1240":   {"1204"},
	} {
		got := Names(typed, len(names), func(u int32) string { return names[u] })
		if len(got) != 3 || !slices.Equal(got[:len(want)], want) {
			t.Errorf("%q: got %q, want %q first", typed, got, want)
		}
	}
}
