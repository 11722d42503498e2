package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

type meant struct {
	Kemeny       float64
	Nodes        int
	DataLow      float64 `json:"data_low"`
	DataHigh     float64 `json:"data_high"`
	Alternatives []struct {
		Flags  []string
		Why    string
		Kemeny float64
	}
}

// A row with or_offers must offer the first of those flags, and give its κ with them.
func TestFilesMeanWhatTheirOwnersMeant(t *testing.T) {
	for _, row := range refdata.Table(t, "inputs/meaning/expected.tsv") {
		t.Run(row["file"], func(t *testing.T) {
			args := append([]string{refdata.Path(t, "inputs/meaning/"+row["file"]), "--json"}, strings.Fields(row["args"])...)
			got, offers := call(t, "", args...), strings.Fields(row["or_offers"])
			if names := row["error_names"]; names != "" && (got.code != 0 || row["kemeny"] == "") {
				if got.code == 0 || !strings.Contains(got.err, names) {
					t.Errorf("%+v, want an error that names %q", got, names)
				}
				return
			}
			right := func() bool {
				return got.code == 0 && testkit.Near(jsonLines[meant](t, got)[0].Kemeny, row.Number(t, "kemeny"), 1e-8)
			}
			if len(offers) > 0 && !right() {
				offered := got.code != 0 && strings.Contains(got.err, offers[0])
				if got.code == 0 {
					for _, a := range jsonLines[meant](t, got)[0].Alternatives {
						if !offered && slices.Contains(a.Flags, offers[0]) && testkit.Near(a.Kemeny, row.Number(t, "kemeny"), 1e-8) {
							offered, offers = true, a.Flags
						}
					}
				}
				if !offered {
					t.Fatalf("%+v, want an offer of %v", got, offers)
				}
				got = call(t, "", append(args, offers...)...)
			}
			if !right() || row["nodes"] != "" && float64(jsonLines[meant](t, got)[0].Nodes) != row.Number(t, "nodes") {
				t.Errorf("%+v, want %v", got, row)
			}
		})
	}
}

// Two states that are left with the chances p and q have κ = 1/(p + q).
const stays = ",wet,dry\nwet,180,20\ndry,30,120\n"

func TestAnotherMeaningComesLastWithItsValue(t *testing.T) {
	if got := call(t, stays, "-"); !strings.HasSuffix(got.err, "86% of this matrix lies on its diagonal, as in counts of transitions. With --chain, κ is 3.333333.\n") {
		t.Errorf("%+v", got)
	}
	if got := call(t, stays, "nodes", "-"); !strings.Contains(got.err, "With --chain, κ is 3.333333.") {
		t.Errorf("%+v", got)
	}
}

func TestNothingIsOfferedWithoutEvidenceOrWithoutEffect(t *testing.T) {
	for _, text := range []string{pathOfFive, "from,to,trips\na,b,5\nb,c,5\nc,d,5\n"} {
		if got := call(t, text, "-", "--json"); got.code != 0 || strings.Contains(got.out, "alternatives") {
			t.Errorf("%+v", got)
		}
	}
}

func TestCountsGiveTheDatasInterval(t *testing.T) {
	// Var κ = κ⁴·(p(1 − p)/200 + q(1 − q)/150), and the interval is κ·exp(±1.96·√Var/κ).
	got := jsonLines[meant](t, call(t, stays, "-", "--counts", "--json"))[0]
	if !testkit.Near(got.DataLow, 2.584523, 1e-5) || !testkit.Near(got.DataHigh, 4.299097, 1e-5) {
		t.Errorf("%+v", got)
	}
	if got := call(t, stays, "-", "--counts"); !strings.Contains(got.out, "(exact for these counts)") || !strings.Contains(got.err, "between 2.585 and 4.299 (95%)") {
		t.Errorf("%+v", got)
	}
	if got := call(t, stays, "-", "--chain", "--json"); strings.Contains(got.out, "data_low") {
		t.Errorf("%+v", got)
	}
}

func TestEvidenceExplainsTheChoice(t *testing.T) {
	if got := call(t, stays, "-", "--evidence"); !strings.Contains(got.err, "its rows and columns have the same labels") {
		t.Errorf("%+v", got)
	}
}
