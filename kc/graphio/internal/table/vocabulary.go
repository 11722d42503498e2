package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Role is what a column is for. The values are those of graphio.Column.Role.
type Role string

// The roles.
const (
	Source Role = "source"
	Target Role = "target"
	Weight Role = "weight"
	Time   Role = "time"
	Clock  Role = "time of day"
	Change Role = "change"
)

// fold reduces a column's name to its lower-case letters and digits, without a
// unit in brackets: "Weight (kg)" is "weight".
func fold(name string) string {
	if i := strings.IndexAny(name, "([（"); i > 0 {
		name = name[:i]
	}
	return strings.Map(func(r rune) rune {
		if r = text.Narrow(r); unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// vocabulary lists a role's usual names, the likeliest first.
func vocabulary(role Role) []string {
	switch role {
	case Source:
		return strings.Fields("source from src origin sender start quelle von origen origem fuente de источник 源 起点")
	case Target:
		return strings.Fields("target to dst dest destination tgt trg receiver recipient end ziel nach cible destino цель 目标 终点")
	case Weight:
		return strings.Fields("weight weights edgeweight linkweight wt w gewicht poids peso waga вес 权重 重み strength value")
	case Time:
		return strings.Fields("timestamp datetime time date t ts unixts unixtime epoch when createdat timems timestampms timesec timemin times seconds minutes minute hours hour days day zeit datum fecha")
	case Change:
		return strings.Fields("change op operation action sign event update type")
	}
	return nil
}

// named returns the columns whose names fit a role, the likeliest first.
func named(header []string, role Role) []int {
	const mostColumns = 1000
	var columns []int
	folded := make([]string, min(len(header), mostColumns))
	for i := range folded {
		folded[i] = fold(header[i])
	}
	suffixes := []string{""}
	if role == Source || role == Target {
		suffixes = []string{"", "id", "node", "nodeid", "vertex", "name"}
	}
	for _, word := range vocabulary(role) {
		for _, suffix := range suffixes {
			for i, name := range folded {
				if strings.HasPrefix(name, word) && name[len(word):] == suffix {
					columns = append(columns, i)
				}
			}
		}
	}
	return columns
}

// namesEnds reports whether a row names a source and a target.
func namesEnds(cells []string) bool {
	return len(named(cells, Source)) > 0 && len(named(cells, Target)) > 0
}

// twins finds two columns named as a pair: "u" and "v", "Vertex 1" and
// "Vertex 2", "gene_a" and "gene_b". Nodes have such names too.
func twins(cells []string) (a, b int, found bool) {
	const mostColumns = 100
	folded := make([]string, min(len(cells), mostColumns))
	for i := range folded {
		folded[i] = fold(cells[i])
	}
	for a, name := range folded {
		var partner string
		switch stem := name[:max(0, len(name)-1)]; {
		case name == "u":
			partner = "v"
		case name == "i":
			partner = "j"
		case stem != "" && !IsInteger(stem) && strings.HasSuffix(name, "1"):
			partner = stem + "2"
		case len(stem) > 1 && strings.HasSuffix(name, "a"):
			partner = stem + "b"
		default:
			continue
		}
		if b := slices.Index(folded, partner); b >= 0 {
			return a, b, true
		}
	}
	return 0, 0, false
}

// isIndexName reports whether a name is that of a column of row numbers.
func isIndexName(name string) bool {
	return slices.Contains([]string{"", "id", "index", "idx", "unnamed0", "no", "nr", "row", "edge", "edgeid", "key"}, fold(name))
}

// NamesEnd reports whether a name is one that headers give to a source or a target.
func NamesEnd(name string) bool {
	return len(named([]string{name}, Source))+len(named([]string{name}, Target)) > 0
}

// NamesRole reports whether a row's cell is a name that headers give to a role.
func (r Row) NamesRole(column int, role Role) bool {
	return len(named([]string{r.Cell(column)}, role)) > 0
}

// UnitIn returns the symbol of the unit in a name such as "time (ms)", or "".
func UnitIn(name string) string {
	for _, word := range strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) }) {
		for _, unit := range [...]string{
			"ns nanoseconds", "us µs microseconds", "ms millis milliseconds", "s sec seconds", "m min minute minutes", "h hour hours", "d day days",
		} {
			if spellings := strings.Fields(unit); slices.Contains(spellings, word) {
				return spellings[0]
			}
		}
	}
	return ""
}
