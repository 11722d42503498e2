package digits

import (
	"math"
	"testing"
)

func TestPlusMinus(t *testing.T) {
	for want, c := range map[string][2]float64{
		"30170 ± 300":         {30166.56, 299.1},
		"2.350 ± 0.024":       {2.3502, 0.0231},
		"5.00 ± 0.10":         {5, 0.0999},
		"0 ± 30":              {-0.2, 30},
		"1.234e+20 ± 1.0e+18": {1.2341e20, 1e18},
		"42.9 ± ∞":            {42.88, math.Inf(1)},
		"1.5 ± 0":             {1.5, 0},
	} {
		if got := PlusMinus(c[0], c[1]); got != want {
			t.Errorf("%v: got %q, want %q", c, got, want)
		}
	}
}

func TestExact(t *testing.T) {
	for want, x := range map[string]float64{"0": 0, "2.35": 2.3500000000000005, "11164731.06": 11164731.0581, "333332666700": 333332666667.2, "1.5e+20": 1.5e20} {
		if got := Exact(x); got != want {
			t.Errorf("%v: got %q, want %q", x, got, want)
		}
	}
}

func TestUnits(t *testing.T) {
	for _, c := range [][2]string{
		{Seconds(0.00031), "0.31 ms"}, {Seconds(0.0421), "42 ms"}, {Seconds(0.9999), "1 s"}, {Seconds(150), "2.5 min"},
		{Seconds(3e5), "3.5 days"}, {Percent(0.08168, 2), "8.2%"}, {Percent(3e-9, 2), "3e-07%"},
		{Roughly(994), "990"}, {Roughly(996), "1 thousand"}, {Roughly(9.64e8), "960 million"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
