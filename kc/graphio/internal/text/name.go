package text

import (
	"bytes"
	"unicode"
)

// Trim removes spaces and invisible characters from both ends.
func Trim(cell []byte) []byte {
	if n := len(cell); n == 0 || plain(cell[0]) && plain(cell[n-1]) {
		return cell
	}
	return bytes.TrimFunc(cell, func(r rune) bool {
		const endOfFile = 0x1a // as DOS marked it
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f' || r == endOfFile
	})
}

func plain(b byte) bool { return ' ' < b && b < 0x7f }

// Compose joins letters and their accents, which macOS and some editors store
// apart, so that names that look the same are the same.
func Compose(name []byte) ([]byte, error) {
	for _, b := range name {
		if b >= 0xcc {
			if bytes.ContainsFunc(name, combines) {
				return compose(name)
			}
			break
		}
	}
	return name, nil
}

// combines covers the accents of Latin, Greek and Cyrillic, the voicing marks
// of kana, and the parts of Hangul syllables.
func combines(r rune) bool {
	return 0x300 <= r && r <= 0x36f || r == 0x3099 || r == 0x309a || 0x1161 <= r && r <= 0x11c2
}

// Defuse puts an apostrophe before text that a spreadsheet would run as a
// formula. It does so too where there are apostrophes before such text already,
// so that Restore undoes it exactly.
func Defuse(cell string) string {
	if formula([]byte(cell)) {
		return "'" + cell
	}
	return cell
}

// Restore undoes Defuse.
func Restore(cell []byte) []byte {
	if len(cell) > 1 && cell[0] == '\'' && formula(cell) {
		return cell[1:]
	}
	return cell
}

func formula(cell []byte) bool {
	cell = bytes.TrimLeft(cell, "' ")
	return len(cell) > 0 && bytes.IndexByte([]byte("=+-@\t\r\n"), cell[0]) >= 0
}
