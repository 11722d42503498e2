// Package names numbers the nodes of a file in the order that it names them.
package names

import (
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Table gives each name a number. Most large files name their nodes by small
// integers, which it looks up in an array; that array grows with the number of
// names, never with their size. The zero value is empty.
type Table struct {
	List []string // by number

	dense   []int32 // by integer name: the number plus 1, or 0
	sparse  map[int]int32
	words   map[string]int32
	fetched int32 // keeps the compiler from dropping what Prefetch reads
	most    int   // the largest integer name
}

// Integer returns the value of a name that is the usual spelling of a whole number.
func Integer[T string | []byte](name T) (int, bool) {
	const mostDigits = 9 * (strconv.IntSize / 32)
	if len(name) == 0 || len(name) > mostDigits || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	value := 0
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = value*10 + int(digit)
	}
	return value, true
}

// Count reads a whole number that may have zeros before it.
func Count(word []byte) (int, bool) {
	for len(word) > 1 && word[0] == '0' {
		word = word[1:]
	}
	return Integer(word)
}

// Counts reads words that must all be whole numbers.
func Counts(words [][]byte) (values []int, ok bool) {
	for _, word := range words {
		value, ok := Count(word)
		if !ok {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}

// Number returns the number of a name, giving it the next if it is new.
func (t *Table) Number(name []byte) int32 {
	if value, ok := Integer(name); ok {
		return t.NumberOfInteger(value)
	}
	u, found := t.words[string(name)]
	if !found {
		if t.words == nil {
			t.words = map[string]int32{}
		}
		u = t.add(string(name))
		t.words[t.List[u]] = u
	}
	return u
}

// NumberOfInteger is Number for the name that spells a value of 0 or more.
func (t *Table) NumberOfInteger(value int) int32 {
	if value < len(t.dense) && t.dense[value] > 0 {
		return t.dense[value] - 1
	}
	if value >= len(t.dense) && value < 1<<16+64*len(t.List) {
		t.grow(value)
		return t.NumberOfInteger(value)
	}
	if value < len(t.dense) {
		t.most = max(t.most, value)
		t.dense[value] = t.add(strconv.Itoa(value)) + 1
		return t.dense[value] - 1
	}
	u, found := t.sparse[value]
	if !found {
		if t.sparse == nil {
			t.sparse = map[int]int32{}
		}
		u, t.most = t.add(strconv.Itoa(value)), max(t.most, value)
		t.sparse[value] = u
	}
	return u
}

// Prefetch brings the numbers of some integer names into the cache.
func (t *Table) Prefetch(values []int) {
	var sum int32
	for _, value := range values {
		if value < len(t.dense) {
			sum += t.dense[value]
		}
	}
	t.fetched = sum
}

// grow makes the array reach value, and moves into it the names that now fit.
func (t *Table) grow(value int) {
	dense := make([]int32, max(value+1, 2*len(t.dense)))
	copy(dense, t.dense)
	for value, u := range t.sparse {
		if value < len(dense) {
			dense[value] = u + 1
			delete(t.sparse, value)
		}
	}
	t.dense = dense
}

func (t *Table) add(name string) int32 {
	t.List = append(t.List, name)
	return int32(len(t.List) - 1)
}

// Find returns the number of a name, if it has one.
func (t *Table) Find(name string) (u int32, found bool) {
	value, ok := Integer(name)
	switch {
	case !ok:
		u, found = t.words[name]
	case value < len(t.dense):
		u, found = t.dense[value]-1, t.dense[value] > 0
	default:
		u, found = t.sparse[value]
	}
	return u, found
}

// Largest returns the largest name, if every name is an integer.
func (t *Table) Largest() (value int, ok bool) { return t.most, len(t.words) == 0 }

// Whole returns the integer that a name such as "7.0" or "7.000e+00" stands
// for. pandas and NumPy write these when a column of integers has become floats,
// and R writes 100000 as "1e+05".
func Whole(name string) (int, bool) {
	if value, ok := Integer(name); ok {
		return value, true
	}
	digits, _, pointed := strings.Cut(name, ".")
	if !pointed {
		digits, _, pointed = strings.Cut(strings.ToLower(name), "e+")
	}
	if _, ok := Integer(digits); !ok || !pointed {
		return 0, false
	}
	x, err := strconv.ParseFloat(name, 64)
	return int(x), err == nil && x < 1<<53 && x == float64(int(x))
}

// MergeWhole renames "7.0" to "7" if every name is a whole number. It returns
// each old number's new number, or nil if nothing changed.
func (t *Table) MergeWhole() (renumber []int32) {
	if len(t.words) == 0 {
		return nil
	}
	var merged Table
	for _, name := range t.List {
		value, ok := Whole(name)
		if !ok {
			return nil
		}
		renumber = append(renumber, merged.NumberOfInteger(value))
	}
	*t = merged
	return renumber
}

// Lookalikes returns the first two names that differ only in case, width, spaces,
// or by a final ".0" or full stop.
func (t *Table) Lookalikes() (a, b string, found bool) {
	if len(t.words) == 0 {
		return "", "", false
	}
	seen := map[string]string{}
	for _, name := range t.List {
		plain := strings.ToLower(strings.Join(strings.Fields(strings.Map(text.Narrow, name)), " "))
		plain = strings.TrimSuffix(strings.TrimSuffix(plain, ".0"), ".")
		if plain == name {
			continue
		}
		if _, found := t.Find(plain); found {
			return plain, name, true
		}
		if other, found := seen[plain]; found {
			return other, name, true
		}
		seen[plain] = name
	}
	return "", "", false
}

// Misfit returns the first name that is not an integer, if few are like it.
func (t *Table) Misfit() (name string, found bool) {
	if len(t.words) > 0 && 5*len(t.words) <= len(t.List) {
		for _, name := range t.List {
			if _, ok := Integer(name); !ok {
				return name, true
			}
		}
	}
	return "", false
}
