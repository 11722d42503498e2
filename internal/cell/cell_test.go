package cell

import "testing"

func TestDefuse(t *testing.T) {
	for text, want := range map[string]string{"": "", "Ada": "Ada", "'t Hart": "'t Hart", "a=b": "a=b", "=1+1": "'=1+1", " @x": "' @x", "'-1": "''-1"} {
		if got := Defuse(text); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}
