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
