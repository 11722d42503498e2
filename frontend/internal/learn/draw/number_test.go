package draw

import "testing"

func TestNumbers(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 2.35: "2.35", 73. / 30: "2.433", -7: "−7", 999.96: "1000", 25413.2: "25413", 0.001: "0.001", 1.14e7: "1.14e7", -2e-5: "−2.00e−5", 1e38: "1.00e38",
	} {
		if got := Number(x); got != want {
			t.Errorf("Number(%v) = %s, want %s", x, got, want)
		}
	}
	if got := Signed(4); got != "+4" {
		t.Error(got)
	}
}
