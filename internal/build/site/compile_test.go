package site

import (
	"bytes"
	"strings"
	"testing"
)

func TestAStepThatDoesNotFitWarnsAndChangesNothing(t *testing.T) {
	var log strings.Builder
	b, unknown := Builder{Log: &log}, []byte("\x00asm\x02\x00\x00\x00 a layout of the future")
	if got := b.joinData(b.reloop(unknown)); !bytes.Equal(got, unknown) || strings.Count(log.String(), "Warning:") != 2 {
		t.Errorf("got %q, and the log says %q", got, &log)
	}
}

func TestAnExperimentThatGoLacksIsLeftOut(t *testing.T) {
	for name, known := range map[string]bool{smallJSON: true, "nosuchthing": false} {
		var log strings.Builder
		env := Builder{Root: ".", Log: &log}.withExperiment(t.Context(), name)
		if strings.Contains(strings.Join(env, " "), name) != known || strings.Contains(log.String(), "Warning:") == known {
			t.Errorf("%s gives %q, and the log says %q", name, env, &log)
		}
	}
}
