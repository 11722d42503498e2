package text

import (
	"bytes"
	"unicode"

	"github.com/twoforest/twoforest/internal/text/safe"
)

// Trim removes spaces and invisible characters from both ends.
func Trim(text []byte) []byte {
	if n := len(text); n == 0 || plain(text[0]) && plain(text[n-1]) {
		return text
	}
	return bytes.TrimFunc(text, func(r rune) bool {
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

// Restore takes off the apostrophe that keeps a spreadsheet from running a cell
// as a formula.
func Restore(name []byte) []byte {
	if len(name) > 1 && name[0] == '\'' && safe.Cell(string(name[1:])) == string(name) {
		return name[1:]
	}
	return name
}

// Narrow turns the full-width form of an ASCII character, as East Asian keyboards
// type it, into that character.
func Narrow(r rune) rune {
	if '！' <= r && r <= '～' {
		return r - '！' + '!'
	}
	return r
}
