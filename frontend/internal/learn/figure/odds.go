package figure

import (
	"cmp"
	"strconv"
	"strings"
)

// Weathers names the states of the lesson's Markov chain.
var Weathers = [3]string{"Sun", "Cloud", "Rain"}

// Odds are the chain's chances, in percent, of going from each state to each other
// one, row by row. What is left of a row is the chance of staying. The zero value
// stands for the usual ones.
type Odds [6]int

// The bounds of a chance keep every state in reach.
const (
	LeastChance = 1
	MostChance  = 99
)

// OrUsual returns the odds that are meant.
func (o Odds) OrUsual() Odds { return cmp.Or(o, Odds{20, 10, 30, 30, 20, 40}) }

// Ends returns the states that a chance leads from and to.
func Ends(i int) (from, to int) {
	if from, to = i/2, i%2; to >= from {
		to++
	}
	return from, to
}

// With sets one chance. The other of its row gives way, if the two would pass 100.
func (o Odds) With(i, percent int) Odds {
	o = o.OrUsual()
	o[i] = min(max(percent, LeastChance), MostChance)
	o[i^1] = min(o[i^1], 100-o[i])
	return o
}

// String writes the odds as in a link: "20.10.30.30.20.40".
func (o Odds) String() string {
	var parts []string
	for _, percent := range o.OrUsual() {
		parts = append(parts, strconv.Itoa(percent))
	}
	return strings.Join(parts, ".")
}

// ParseOdds reads what [Odds.String] writes.
func ParseOdds(text string) (o Odds, valid bool) {
	parts := strings.Split(text, ".")
	if len(parts) != len(o) {
		return Odds{}, false
	}
	for i, part := range parts {
		o[i], _ = strconv.Atoi(part) // what is no number is no chance
		if o[i] < LeastChance || o[i] > MostChance || o[i]+o[i^1] > 100 {
			return Odds{}, false
		}
	}
	if o == (Odds{}).OrUsual() {
		return Odds{}, true
	}
	return o, true
}

// percents returns the whole matrix.
func (o Odds) percents() (rows [3][3]int) {
	for i := range rows {
		rows[i][i] = 100
	}
	for i, percent := range o.OrUsual() {
		from, to := Ends(i)
		rows[from][to], rows[from][from] = percent, rows[from][from]-percent
	}
	return rows
}
