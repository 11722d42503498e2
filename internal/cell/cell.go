// Package cell keeps a user's text from running as a formula in a spreadsheet.
package cell

import "strings"

// Defuse puts an apostrophe before text that a spreadsheet would run. It does so
// too where such text has apostrophes before it already, so that taking one off
// always restores the text.
func Defuse(text string) string {
	if rest := strings.TrimLeft(text, "' "); rest != "" && strings.IndexByte("=+-@\t\r\n", rest[0]) >= 0 {
		return "'" + text
	}
	return text
}
