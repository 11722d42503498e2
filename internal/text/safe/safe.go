// Package safe keeps a user's text, such as a node's name, from being taken for
// a command. Each kind of output has one function. That for an exported SVG is
// safeSVG in frontend/js/files.js, where the figure is serialised.
package safe

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// steers reports whether a character acts on the text around it: a control
// character, a line separator, or an override, embedding or isolate of direction.
func steers(r rune) bool {
	return unicode.IsControl(r) || '\u2028' <= r && r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
}

// spell writes each character that steers in the given format, but for those in kept.
func spell(text, format, kept string) string {
	var out strings.Builder
	for _, r := range text {
		if steers(r) && !strings.ContainsRune(kept, r) {
			fmt.Fprintf(&out, format, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Terminal writes each character that would drive a terminal as in JSON: \u001b.
// So a line of JSON keeps its meaning. The characters in layout are left alone:
// none for a name, and "\n\t" for text that has been laid out.
func Terminal(text, layout string) string { return spell(text, `\u%04x`, layout) }

// Cell puts an apostrophe before text that a spreadsheet would run as a formula.
// It does so too where such text has apostrophes before it already, so that taking
// one off always restores the text. East Asian spreadsheets run full-width signs too.
func Cell(text string) string {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, "' \u3000"))
	if strings.ContainsRune("=+-@\t\r\n＝＋－＠", first) {
		return "'" + text
	}
	return text
}

var markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

// XML spells text for an attribute or an element, so that it reads back the same.
// XML has no way to hold most characters below a space: refuse those first.
func XML(text string) string { return spell(markup.Replace(text), "&#%d;", "") }

// Page takes HTML whose markup characters are escaped already, and shows those that
// steer as [Terminal] does. Attributes and a text area's content stay as they
// are, since the page reads names back from them.
func Page(html string) string {
	if !mightSteer(html) {
		return html
	}
	var out strings.Builder
	for piece := range strings.SplitAfterSeq(html, "<") {
		tag, text, found := strings.Cut(piece, ">")
		switch {
		case !found:
			out.WriteString(Terminal(piece, "\n\t"))
		case strings.HasPrefix(tag, "textarea"):
			out.WriteString(piece)
		default:
			out.WriteString(tag + ">" + Terminal(text, "\n\t"))
		}
	}
	return out.String()
}

// mightSteer is a quick look at the bytes, since the page is drawn many times a second.
func mightSteer(text string) bool {
	for i := range len(text) {
		switch b := text[i]; {
		case b < ' ' && b != '\n' && b != '\t' || b == 0x7f:
			return true
		case b == 0xc2 || b == 0xe2:
			if r, _ := utf8.DecodeRuneInString(text[i:]); steers(r) {
				return true
			}
		}
	}
	return false
}
