package safe

import (
	"encoding/json"
	"encoding/xml"
	"strings"
	"testing"
)

func TestCell(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "Ada": "Ada", "'t Hart": "'t Hart", "a=b": "a=b", "=1+1": "'=1+1", " @x": "' @x", "'-1": "''-1",
		"＝1+1": "'＝1+1", "\u3000＠x": "'\u3000＠x", "東京": "東京", "\xff": "\xff",
	} {
		if got := Cell(text); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}

func TestTerminal(t *testing.T) {
	for text, want := range map[string]string{
		"\x1b[31mred\a": `\u001b[31mred\u0007`, "\u009b1m": `\u009b1m`, "a\u202eb\u2067": `a\u202eb\u2067`, "a\nb\r": `a\u000ab\u000d`,
		"\x9b": "\ufffd", "κ – תל אביב 👩‍🔬": "κ – תל אביב 👩‍🔬",
	} {
		if got := Terminal(text, ""); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}

func TestJSONAndXMLReadBack(t *testing.T) {
	const name = "<a b=\"&\">\t\r\n\x7f\u009b\u202e\u2028é"
	encoded, err := json.Marshal(name)
	var fromJSON string
	if err != nil || json.Unmarshal([]byte(Terminal(string(encoded), "\n")), &fromJSON) != nil || fromJSON != name {
		t.Errorf("JSON reads back as %q", fromJSON)
	}
	var fromXML struct {
		ID   string `xml:"id,attr"`
		Text string `xml:",chardata"`
	}
	element := `<node id="` + XML(name) + `">` + XML(name) + "</node>"
	if err := xml.Unmarshal([]byte(element), &fromXML); err != nil || fromXML.ID != name || fromXML.Text != name || strings.ContainsFunc(element, steers) {
		t.Errorf("%q reads back as %q, %v", element, fromXML, err)
	}
}

func TestPageChangesOnlyWhatIsShown(t *testing.T) {
	for _, c := range []string{"\u202e", "\x1b", "\u0085"} {
		shown := Terminal(c, "")
		html := func(text string) string {
			return text + `<b data-arg="` + c + `">a` + text + "\n</b><textarea>" + c + "</textarea>" + text
		}
		if got := Page(html(c)); got != html(shown) || shown == c {
			t.Errorf("got %q, want %q", got, html(shown))
		}
	}
}
