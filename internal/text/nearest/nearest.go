// Package nearest finds the names that a user may have meant.
package nearest

import (
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	most = 3
	// longest bounds the text that is compared, since the work grows with its square.
	longest = 64
)

// Names returns up to three of count names, the likeliest first. Case does not matter, and a
// name that holds all that was typed is nearer than one with a slip.
func Names(typed string, count int, name func(int32) string) []string {
	fold := func(text string) string { return strings.ToLower(strings.TrimSpace(text[:min(len(text), longest)])) }
	typed = fold(typed)
	var names []string
	var distances []int
	for u := range int32(count) {
		folded := fold(name(u))
		distance := len(folded) - len(typed)
		if !strings.Contains(folded, typed) {
			if len(names) == most && longest*(max(distance, -distance)/4+1) >= distances[most-1] {
				continue // A letter has at most four bytes, so it can't be nearer.
			}
			distance = longest * (1 + levenshtein.ComputeDistance(typed, folded))
		}
		if at, _ := slices.BinarySearch(distances, distance+1); at < most {
			names, distances = slices.Insert(names, at, name(u)), slices.Insert(distances, at, distance)
			names, distances = names[:min(len(names), most)], distances[:min(len(names), most)]
		}
	}
	return names
}

// Hint is the remedy in an error about an unknown name: `the nearest names are "a", "b", "c"`.
func Hint(typed string, count int, name func(int32) string) string {
	names := Names(typed, count, name)
	for i, name := range names {
		names[i] = strconv.Quote(name)
	}
	return "the nearest names are " + strings.Join(names, ", ")
}
