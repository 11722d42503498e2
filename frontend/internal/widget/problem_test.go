package widget

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/internal/text/remedy"
)

func TestAFailureNamesOnlyTheControlsThatAViewHas(t *testing.T) {
	err := fmt.Errorf("line 2: %w", remedy.Errorf("%q is odd. Give %s one of %q. If it is a weight, use %s or %s",
		"a. --b", remedy.Set("sheet", "x"), "c. d", remedy.Set("weight", "3"), remedy.Name("length")))
	sent := protocol.AsError(err)
	if len(sent.Remedies) != 2 || sent.Remedies[1]["weight"] != "3" {
		t.Errorf("the remedies are %v", sent.Remedies)
	}
	failure := protocol.AsError(protocol.ParseError(string(testkit.Must(json.Marshal(sent)))))
	columns := Controls{Fields: map[string]Field{"weight": {Label: "Weight", Column: true}, "length": {Label: "Length"}}}
	for _, c := range []struct {
		controls Controls
		text     string
		buttons  int
	}{
		{Controls{}, `Line 2: "a. --b" is odd.`, 0},
		{columns, `Line 2: "a. --b" is odd. If it is a weight, use “Weight: column 3” or “Length”.`, 1},
	} {
		text, buttons := Setbacks{Controls: c.controls}.Text(failure), c.controls.remedies(remedy.Of(failure))
		if text != c.text || len(buttons) != c.buttons {
			t.Errorf("got %q, with the buttons %q", text, buttons)
		}
	}
}
