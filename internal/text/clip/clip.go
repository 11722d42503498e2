// Package clip shortens names for places with little room.
package clip

// Name returns a name of at most so many letters, the last an ellipsis if any were
// left out. What is not UTF-8 becomes U+FFFD.
func Name(name string, most int) string {
	letters := []rune(name)
	if len(letters) > most {
		letters = append(letters[:most-1], '…')
	}
	return string(letters)
}
