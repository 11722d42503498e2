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
	Source  Role = "source"
	Target  Role = "target"
	Weight  Role = "weight"
	Length  Role = "length" // stands for Weight in messages and reports, when the column holds lengths
	Time    Role = "time"
	Clock   Role = "time of day"
	Change  Role = "change"
	State   Role = "state"
	Subject Role = "subject"
)

// Fold reduces a column's name to its lower-case letters and digits, without a
// unit in brackets: "Weight (kg)" is "weight".
func Fold(name string) string {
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
	case State:
		return strings.Fields("state states stage status regime zustand état estado grade rating class category cluster label weather activity page action event")
	case Subject:
		return strings.Fields("subject patient id ptnum individual person participant customer user account loan animal run trajectory traj replica session sequence case unit")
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
		folded[i] = Fold(header[i])
	}
	suffixes := []string{""}
	if role == Subject {
		suffixes = []string{"", "id", "no", "number"}
	}
	if role == Source || role == Target {
		suffixes = []string{"", "id", "node", "nodeid", "vertex", "name"}
	}
	for _, word := range vocabulary(role) {
		if !slices.ContainsFunc(folded, func(name string) bool { return strings.HasPrefix(name, word) }) {
			continue
		}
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

// NamesEnds reports whether a row names a source and a target.
func NamesEnds(cells []string) bool {
	return len(named(cells, Source)) > 0 && len(named(cells, Target)) > 0
}

// IsIndexName reports whether a name is that of a column of row numbers.
func IsIndexName(name string) bool {
	return among(Fold(name), "id index idx unnamed0 no nr row rowid edge edgeid link linkid key fid objectid") || Fold(name) == ""
}

// IsMeasureName reports whether a name is that of a quantity, such as a time or a cost.
func IsMeasureName(name string) bool {
	const measures = `time times timestamp date datetime year month week day hour minute second seconds onset terminus frame period wave
		length len distance dist km miles duration cost price capacity volume flow speed size age count freq frequency total amount
		score rating weight value strength prob probability lat latitude lon lng longitude`
	words := wordsOf(name)
	return len(words) > 0 && words[len(words)-1] != "id" && slices.ContainsFunc(words, func(word string) bool { return among(word, measures) })
}

// IsTieName reports whether a name is that of a column that says if a pair is joined.
func IsTieName(name string) bool {
	words := wordsOf(name)
	return len(words) > 0 && among(words[len(words)-1], "tie ties tied edge link linked connected connection adjacent adj exists present presence")
}

// IsChanceName reports whether a name is that of a column of probabilities.
func IsChanceName(name string) bool {
	return Fold(name) == "p" || hasWord(name, "prob probs probability probabilities pr proba chance percent percentage pct wahrscheinlichkeit probabilité probabilidad")
}

// IsCountName reports whether a name is that of a column of counts.
func IsCountName(name string) bool {
	return Fold(name) == "n" || hasWord(name, "count counts freq frequency")
}

// IsAmountName reports whether a name is that of a column of how much goes along an edge.
func IsAmountName(name string) bool {
	words := wordsOf(name)
	return IsCountName(name) || len(words) > 0 && words[len(words)-1] != "id" && hasWord(name, `amount amounts total flow flows volume trips traffic passengers
		commuters migrants movers journeys calls messages emails interactions contacts transactions transitions synapses qty quantity num tonnes tons exports imports`)
}

// IsRateName reports whether a name is that of a column of rates.
func IsRateName(name string) bool { return Fold(name) == "q" || hasWord(name, "rate rates intensity") }

func hasWord(name, list string) bool {
	return slices.ContainsFunc(wordsOf(name), func(word string) bool { return among(word, list) })
}

// IsTotalName reports whether a label is that of a row or column of sums.
func IsTotalName(name string) bool {
	words := wordsOf(name)
	return name == "Σ" || len(words) <= 3 && slices.ContainsFunc(words, func(word string) bool {
		return among(word, "total totals sum sums rowsum colsum rowsums colsums all margin degree summe gesamt totale totaal suma итого 合计 合計")
	})
}

// AreTwoKinds reports whether two names are those of different kinds of thing, as
// a user and a film are.
func AreTwoKinds(a, b string) bool {
	is := func(name, kinds string) bool { return among(strings.TrimSuffix(Fold(name), "id"), kinds) }
	const who = "user person actor author customer member student director pollinator species"
	const what = "item movie film product event group paper book song artist club course company board plant site"
	return is(a, who) && is(b, what) || is(a, what) && is(b, who)
}

func among(word, list string) bool { return slices.Contains(strings.Fields(list), word) }

// wordsOf splits a name at its punctuation, capitals and digits: "fromNode_2" is from, node and 2.
func wordsOf(name string) []string {
	var spaced []rune
	previous := ' '
	for _, r := range name {
		if r = text.Narrow(r); unicode.IsUpper(r) && unicode.IsLower(previous) || unicode.IsDigit(r) != unicode.IsDigit(previous) {
			spaced = append(spaced, ' ')
		}
		spaced, previous = append(spaced, unicode.ToLower(r)), r
	}
	return strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// NamesEnd reports whether a name is one that headers give to a source or a target.
func NamesEnd(name string) bool {
	return NamesRole(name, Source) || NamesRole(name, Target)
}

// NamesRole reports whether a name is one that headers give to a role.
func NamesRole(name string, role Role) bool { return len(named([]string{name}, role)) > 0 }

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
