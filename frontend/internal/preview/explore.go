package preview

import "strings"

// ForPage names controls in a message that is a plain string, as Explore's are.
func ForPage(message string) string {
	return strings.NewReplacer(
		"--new-weight", "“Weight of each”", "--directed", "“Read as: Directed graph”", "--undirected", "“Read as: Undirected graph”",
	).Replace(message)
}

// Notes is [ForPage] for each of some notes.
func Notes(notes []string) (reworded []string) {
	for _, note := range notes {
		reworded = append(reworded, ForPage(note))
	}
	return reworded
}
