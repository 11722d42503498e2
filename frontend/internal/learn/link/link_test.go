package link

import (
	"net/url"
	"reflect"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
)

// Links that were given out must keep their meaning, so this one is spelt out.
const written = "at=ledger&edges=AB_AC0.25_BC&figure=ledger_graph-own_root-B_node-C_tree-2_step-4_speed-0.5" +
	"&figure=playground_show-wilson_seed-7&nodes=40.60_120.60_80.140&v=1"

func parse(raw string) (State, error) {
	query, _ := url.ParseQuery(raw) // as the shell does, go on with what could be read
	return Parse(query)
}

func TestALinkIsReadAndWrittenAlike(t *testing.T) {
	own, _ := sketch.Parse("40.60_120.60_80.140", "AB_AC0.25_BC")
	want := State{Own: &own, At: "ledger", Settings: map[string]Setting{
		"ledger":   {Figure: "ledger", Graph: Own, Choice: figure.Choice{Root: 2, Node: 3, Tree: 2}, Step: 4, Speed: 0.5},
		Playground: {Figure: "wilson", Graph: Own, Choice: figure.Choice{Seed: 7}, Speed: 1},
	}}
	if got, err := parse(written); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, %v", got, err)
	}
	if got := want.Query().Encode(); got != written {
		t.Errorf("wrote %s", got)
	}
	if got := (State{Settings: map[string]Setting{"walk": Default("walk")}}).Query(); len(got) > 0 {
		t.Errorf("the default state wrote %v", got)
	}
}

func TestALinkCutShortAnywhereIsRefused(t *testing.T) {
	for end := 1; end < len(written); end++ {
		if _, err := parse(written[:end]); err == nil {
			t.Errorf("accepted %s", written[:end])
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	for raw, want := range map[string]string{
		"v=2":                                                     `version "2"`,
		"embed=nothing":                                           `no figure "nothing"`,
		"colour=red&v=1":                                          `"colour" is no part`,
		"at=walk&at=share&v=1":                                    "twice",
		"figure=walk&figure=walk&v=1":                             "twice",
		"figure=walk_step--1&v=1":                                 `no setting "step--1"`,
		"figure=walk_speed-3&v=1":                                 `no setting "speed-3"`,
		"figure=walk_show-share&v=1":                              `no setting "show-share"`,
		"figure=walk_graph-moon&v=1":                              `no setting "graph-moon"`,
		"figure=ledger_root-Z&v=1":                                `no setting "root-Z"`,
		"nodes=40.60_999.1&v=1":                                   `node "999.1"`,
		"nodes=40.60_90.60&edges=AC&v=1":                          `edge "AC"`,
		"nodes=40.60_90.60&edges=A&v=1":                           `edge "A"`,
		"nodes=40.60_90.60&edges=AA&v=1":                          "two different nodes",
		"nodes=40.60_90.60&edges=AB_BA&v=1":                       "twice",
		"nodes=40.60_90.60&edges=ABNaN&v=1":                       "from 0.01 to 100",
		"nodes=40.60_90.60&edges=AB1e9&v=1":                       "from 0.01 to 100",
		"v=1&nodes=1.1" + strings.Repeat("_1.1", sketch.MaxNodes): "at most 20 nodes",
	} {
		if _, err := parse(raw); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", raw, err, want)
		}
	}
}
