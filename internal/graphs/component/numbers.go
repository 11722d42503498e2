package component

// Numbers returns, for each name among so many nodes, the first node that has it.
func Numbers(count int, name func(int32) string) map[string]int32 {
	numbers := make(map[string]int32, count)
	for u := int32(count) - 1; u >= 0; u-- {
		numbers[name(u)] = u
	}
	return numbers
}

// Namesakes returns the number for each of so many names, or −1.
func Namesakes(count int, name func(int32) string, numbers map[string]int32) []int32 {
	found := make([]int32, count)
	for u := range found {
		number, has := numbers[name(int32(u))]
		if found[u] = number; !has {
			found[u] = -1
		}
	}
	return found
}

// Pick returns the values at some places, and blank for a negative place.
func Pick[T any, P int | int32](values []T, places []P, blank T) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = blank
		if place >= 0 {
			picked[i] = values[place]
		}
	}
	return picked
}
