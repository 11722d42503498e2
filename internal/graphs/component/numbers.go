package component

// Numbers returns, for each name among so many nodes, the first node that has it.
func Numbers(count int, name func(int32) string) map[string]int32 {
	numbers := make(map[string]int32, count)
	for u := int32(count) - 1; u >= 0; u-- {
		numbers[name(u)] = u
	}
	return numbers
}
