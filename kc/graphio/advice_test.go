//go:build !lite

package graphio_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

func following(t *testing.T, o options, part remedy.Part) options {
	t.Helper()
	if err := json.Unmarshal(testkit.Must(json.Marshal(part.Changes())), &o); err != nil {
		t.Fatal(err)
	}
	return o
}

// adviceFor reads a file, and returns all the options that it then advises.
func adviceFor(t *testing.T, name, text string, o options) (parts remedy.Text, result kc.Result, err error) {
	t.Helper()
	walk, report, err := graphio.ReadWalk(t.Context(), strings.NewReader(text), name, o)
	if err == nil {
		parts = slices.Concat(report.Advice...)
		result, err = kc.NewStudy(kc.Walk(walk)).Estimate(t.Context(), kc.Options{Workers: 1})
	}
	for _, a := range report.Alternatives {
		parts = append(parts, a.Advice)
	}
	if err != nil {
		parts = append(parts, remedy.Of(err)...)
	}
	return slices.DeleteFunc(parts, func(p remedy.Part) bool { return p.Changes() == nil }), result, err
}

// Each remedy must be taken, and get past what it was advised for. Each that the source spells out must come up.
func TestEveryRemedyIsFollowed(t *testing.T) {
	all := slices.Concat(textSamples, dialectSamples, headerSamples, weightSamples, countSamples, matrixSamples, metisSamples, dimacsSamples, gmlSamples,
		doubtSamples, marginSamples, neighbourSamples, segmentSamples, tgfSamples, lglSamples, multilineSamples, mtxSamples, pajekSamples, jsonSamples,
		geoJSONSamples, tntpSamples, gdfSamples, dlSamples, graph6Samples, matpowerSamples, osmSamples)
	for name, s := range walkSamples {
		all = append(all, sample{name: name, text: s.text, options: s.o})
	}
	for _, c := range remedyCases(t) {
		all = append(all, sample{text: c.text, options: c.o})
	}
	followed := map[string]bool{}
	for _, s := range all {
		parts, _, before := adviceFor(t, s.name, s.text, s.options)
		for _, part := range parts {
			for _, o := range part.Options {
				followed[fmt.Sprintf("%q, %#v", o.Name, o.Value)] = true
			}
			_, _, err := adviceFor(t, s.name, s.text, following(t, s.options, part))
			isRemedy := before != nil && slices.ContainsFunc(remedy.Of(before), func(p remedy.Part) bool { return p.Words == part.Words })
			if err != nil && (isRemedy && err.Error() == before.Error() || errors.Is(err, graphio.ErrOption)) {
				t.Errorf("%s, %.60q, with %s: %v", s.name, s.text, part.Words, err)
			}
		}
	}
	source := os.DirFS("internal")
	for _, file := range slices.Concat(testkit.Must(fs.Glob(source, "*/*.go")), testkit.Must(fs.Glob(source, "*/*/*.go"))) {
		for _, set := range regexp.MustCompile(`remedy\.Set\(("\w+", (?:true|"\w*"))\)`).FindAllSubmatch(testkit.Must(fs.ReadFile(source, file)), -1) {
			if !followed[string(set[1])] && !strings.HasPrefix(file, "events/") { // Those are for updates and contacts.
				t.Errorf("no sample is advised %s, as in %s", set[1], file)
			}
		}
	}
}

// Two states that are left with the chances p and q have κ = 1/(p + q). A path of 3 nodes has 1.5, and a ring of 4 has 2.5.
func remedyCases(tb testing.TB) []remedyCase {
	sparseCounts := npz(tb, "coo", "row.npy", ints(0, 1, 2, 3), "col.npy", ints(1, 2, 3, 0), "data.npy", ints(7, 5, 3, 2))
	return []remedyCase{
		{"1 0 0\n0 .9 .1\n.6 .1 .3\n", options{}, "--directed --loops", 1 / (.1 + .25)},
		{",a,b\na,180,20\nb,30,120\n", options{}, "--chain", 1 / .3},
		{"from,to,area\na,a,180\na,b,20\nb,a,30\nb,b,120\n", options{}, "--chain --weight area", 1 / .3},
		{"h a\t1\nh b\t2\nh c\t3\nh d\t4\nh e\t5\nh f\t6\nh g\t7\nh i\t8\n", options{}, "--separator space", 7.5}, // a star has n − 1.5
		{"from,to,rate\na,b,3\nb,a,1\n", options{}, "--rates --weight rate", 1. / 4},
		{",a,b,c,d\na,0,5,inf,2\nb,5,0,1,inf\nc,inf,1,0,3\nd,2,inf,3,0\n", options{}, "--unweighted", 2.5},
		{",a,b,c,d\na,1,.5,-.2,.5\nb,.5,1,.5,-.1\nc,-.2,.5,1,.5\nd,.5,-.1,.5,1\n", options{}, "--negative drop", 2.5},
		{",a,b,c\na,1,.5,-.5\nb,.5,1,.5\nc,-.5,.5,1\n", options{}, "--negative absolute", 4. / 3},
		{"a\na\nb\nb\nb\nb\na\n", options{}, "--sequence", 1 / (.5 + .25)},
		{"a b\na b\na b\nb c\nc d\nd a\nc d\nc d\n", options{}, "--repeats count", 1/.5 + 1/1.5 + 1/2.},
		{"a b\nb c\n", options{Format: "numpy"}, "--format", 1.5},
		{"a b\nb c\n", options{Length: "none"}, "--length", 1.5},
		{"from,to,x1,y1,x2,y2\na,b,0,0,1,0\nb,c,1,0,1,1\n", options{Length: "geometry"}, "--format segments", 1.5},
		{sparseCounts, options{Sequence: true}, "--counts", 1.5}, // a one-way ring
		{"day,sky\n03/02/2024,b\n01/02/2024,a\n02/02/2024,a\n01/03/2024,a\n", options{Sequence: true}, "--dates dmy", 1 / 1.5},
		{"day,sky\n02/03/2024,b\n02/01/2024,a\n02/02/2024,a\n03/01/2024,a\n", options{Sequence: true}, "--dates mdy", 1 / 1.5},
	}
}

type remedyCase struct {
	text   string
	o      options
	advice string
	kemeny float64
}

func TestRemediesGiveWhatWasMeant(t *testing.T) {
	for _, c := range remedyCases(t) {
		parts, _, err := adviceFor(t, "", c.text, c.o)
		i := slices.IndexFunc(parts, func(p remedy.Part) bool { return p.Words == c.advice })
		if i < 0 {
			t.Errorf("%q is advised %q, and not %s: %v", c.text, parts, c.advice, err)
		} else if _, result, err := adviceFor(t, "", c.text, following(t, c.o, parts[i])); !testkit.Near(result.Kemeny, c.kemeny, 1e-9) {
			t.Errorf("%q with %s: got %v and %v, want %v", c.text, c.advice, result, err, c.kemeny)
		}
	}
}
