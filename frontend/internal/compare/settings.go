package compare

import (
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	race "github.com/twoforest/twoforest/kc/compare"
)

// Every setting is chosen from a list, so none can be invalid.
var (
	budgets      = []float64{0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 60}
	seedCounts   = []float64{1, 2, 3, 5, 10, 20}
	targets      = []float64{0.1, 0.03, 0.01, 0.003, 0.001}
	workerCounts = []float64{1, 2, 4, 8, 16}
)

func freshWork() work {
	// ttf-naive gives the values of ttf, so it is there only for those who ask.
	methods := slices.DeleteFunc(race.Methods(), func(m kc.Method) bool { return m == kc.TTFNaive })
	return work{Settings: protocol.RaceSettings{Methods: methods, Seeds: 3, Target: 0.01, Workers: 1}, Band: string(kc.Cut)}
}

func (w *work) set(e *app.Event) {
	s := &w.Settings
	number, _ := strconv.ParseFloat(e.Value, 64) // it is one of the choices
	switch e.Name {
	case "budget":
		s.Budget = number
	case "seeds":
		s.Seeds = int(number)
	case "target":
		s.Target = number
	case "workers":
		s.Workers = int(number)
	case "band":
		w.Band = e.Value
	default: // a method's checkbox
		s.Methods = slices.DeleteFunc(race.Methods(), func(m kc.Method) bool {
			if string(m) == e.Name {
				return !e.Checked
			}
			return !slices.Contains(s.Methods, m)
		})
	}
}

// budget returns the seconds that each run will get.
func (v *View) budget() float64 {
	if v.Settings.Budget > 0 {
		return v.Settings.Budget
	}
	return suitedBudget(v.host.Graph().Largest)
}

// suitedBudget is time for a dozen trees or more, in a browser.
func suitedBudget(size protocol.Size) float64 {
	const secondsAnItem = 4e-6
	i, _ := slices.BinarySearch(budgets, max(0.25, secondsAnItem*float64(size.Nodes+size.Edges)))
	return budgets[min(i, len(budgets)-1)]
}

func control(name, label string) widget.Control {
	return widget.Control{ID: "compare-" + name, Name: name, Label: label, Action: "set"}
}

func choiceValue[T int | float64](x T) string { return widget.Shortest(float64(x)) }

func choices(numbers []float64, label func(float64) string) (list []widget.Choice) {
	for _, x := range numbers {
		list = append(list, widget.Choice{Value: choiceValue(x), Label: label(x)})
	}
	return list
}

func budgetChoices(size protocol.Size) []widget.Choice {
	suited := widget.Choice{Value: "0", Label: "auto: " + widget.Seconds(suitedBudget(size))}
	return append([]widget.Choice{suited}, choices(budgets, widget.Seconds)...)
}
