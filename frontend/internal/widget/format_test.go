package widget

import (
	"encoding/json"
	"math"
	"testing"
)

func TestNumbersReadAsPeopleWriteThem(t *testing.T) {
	for _, test := range [][2]string{
		{Count(999), "999"},
		{Count(-1089451), "−1,089,451"},
		{Plural(1, "tree"), "1 tree"},
		{Plural(4096, "tree"), "4,096 trees"},
		{Digits(30166.55, 3), "30,200"},
		{Digits(0.000123456, 2), "0.00012"},
		{Digits(1.5e20, 3), "1.5e+20"},
		{Digits(math.Inf(1), 3), "∞"},
		{Within(30166.5553652, 0), "30,166.55537"},
		{Within(30166.5553652, 291), "30,170"},
		{Radius(291), "300"},
		{Percent(0.08168), "8.17%"},
		{Seconds(0.0421), "42 ms"},
		{Seconds(0.9999), "1 s"},
		{Seconds(150), "2.5 min"},
		{Sentence("no such node"), "No such node."},
		{Sentence("κ is infinite"), "κ is infinite."},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}

func TestValuesKeepGapsAndTimes(t *testing.T) {
	text, err := json.Marshal(Values{1385982021, math.NaN(), 1.0 / 3, math.Inf(1)})
	if want := "[1.385982021e+09,null,0.333333333,null]"; err != nil || string(text) != want {
		t.Fatalf("got %s and %v, want %s", text, err, want)
	}
	var back Values
	if err := json.Unmarshal(text, &back); err != nil || back[0] != 1385982021 || !math.IsNaN(back[1]) {
		t.Errorf("read back %v and %v", back, err)
	}
}
