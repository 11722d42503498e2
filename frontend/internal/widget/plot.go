package widget

import (
	"encoding/json"
	"math"
	"strconv"
)

// Plot is what a [Chart] shows.
type Plot struct {
	X      Axis     `json:"x"`
	Y      Axis     `json:"y"`
	Series []Series `json:"series"`
	Height int      `json:"height"`           // in pixels, without the key
	Marker *float64 `json:"marker,omitempty"` // an upright line at this x
	Click  string   `json:"click,omitempty"`  // the action of a click, whose X is along the axis
}

// Axis is one of a plot's two.
type Axis struct {
	Label string `json:"label"`
	Log   bool   `json:"log,omitempty"`
	Time  bool   `json:"time,omitempty"`  // seconds since 1970, shown in UTC
	Whole bool   `json:"whole,omitempty"` // ticks at whole numbers only
	Range Values `json:"range,omitempty"` // its two ends; nil fits the data
}

// Series is a line, perhaps with a band around it. Each has its own X, ascending.
type Series struct {
	Label  string `json:"label"`
	Colour string `json:"colour"` // a custom property of the styles, without its dashes
	X      Values `json:"x"`
	Y      Values `json:"y"`
	Low    Values `json:"low,omitempty"`
	High   Values `json:"high,omitempty"`
	Dash   []int  `json:"dash,omitempty"`   // lengths of line and gap
	Points bool   `json:"points,omitempty"` // a dot at each value
	NoLine bool   `json:"noLine,omitempty"` // only the dots
}

// Values are numbers in which NaN and the infinities are gaps. In JSON a gap is
// null, and a number has nine digits unless it is whole.
type Values []float64

func (v Values) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, x := range v {
		if i > 0 {
			text = append(text, ',')
		}
		switch {
		case math.IsNaN(x) || math.IsInf(x, 0):
			text = append(text, "null"...)
		case x == math.Trunc(x):
			text = strconv.AppendFloat(text, x, 'g', -1, 64)
		default:
			text = strconv.AppendFloat(text, x, 'g', 9, 64)
		}
	}
	return append(text, ']'), nil
}

func (v *Values) UnmarshalJSON(text []byte) error {
	var numbers []*float64
	if err := json.Unmarshal(text, &numbers); err != nil {
		return err
	}
	*v = make(Values, len(numbers))
	for i, x := range numbers {
		(*v)[i] = math.NaN()
		if x != nil {
			(*v)[i] = *x
		}
	}
	return nil
}

func (p Plot) spec() (string, error) {
	if p.Series == nil {
		p.Series = []Series{}
	}
	text, err := json.Marshal(p)
	return string(text), err
}
