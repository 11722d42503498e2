//go:build !lite

package graphio_test

import (
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Most of these are the chain .6 .3 .1; .2 .3 .5; .4 .1 .5, whose κ is 40/17.
var walkSamples = map[string]struct {
	text   string
	o      options
	kind   chain.Kind
	kemeny float64
	says   string // in a note, or in the error if there is no κ
}{
	"probabilities":       {text: ".6 .3 .1\n.2 .3 .5\n.4 .1 .5", kind: chain.Steps, kemeny: 40.0 / 17, says: "each row sums to 1"},
	"by columns":          {text: ".6 .2 .4\n.3 .3 .1\n.1 .5 .5", kind: chain.Steps, kemeny: 40.0 / 17, says: "each column sums to 1"},
	"percentages":         {text: ",a,b,c\na,60%,30%,10%\nb,20%,30%,50%\nc,40%,10%,50%", kind: chain.Steps, kemeny: 40.0 / 17},
	"hundreds":            {text: ",a,b,c\na,60,30,10\nb,20,30,50\nc,40,10,50", kind: chain.Steps, kemeny: 40.0 / 17, says: "sums to 100"},
	"fractions":           {text: "3/5 3/10 1/10\n1/5 3/10 1/2\n2/5 1/10 1/2", kind: chain.Steps, kemeny: 40.0 / 17},
	"decimal commas":      {text: ";a;b;c\na;0,6;0,3;0,1\nb;0,2;0,3;0,5\nc;0,4;0,1;0,5", kind: chain.Steps, kemeny: 40.0 / 17},
	"Python":              {text: "[[0.6, 0.3, 0.1],\n [0.2, 0.3, 0.5],\n [0.4, 0.1, 0.5]]", kind: chain.Steps, kemeny: 40.0 / 17},
	"NumPy":               {text: "array([[0.7, 0.3],\n       [0.1, 0.9]])", kind: chain.Steps, kemeny: 2.5},
	"R":                   {text: "     [,1] [,2]\n[1,]  0.7  0.3\n[2,]  0.1  0.9\n", kind: chain.Steps, kemeny: 2.5},
	"numbered columns":    {text: "0,1\n0.7,0.3\n0.1,0.9", kind: chain.Steps, kemeny: 2.5},
	"other labels":        {text: ",to A,to B\nfrom A,.7,.3\nfrom B,.1,.9", kind: chain.Steps, kemeny: 2.5, says: "in the same place"},
	"labels on the right": {text: "a,b,c,\n.6,.3,.1,a\n.2,.3,.5,b\n.4,.1,.5,c", says: "--"},
	"MATLAB":              {text: "[.6 .3 .1; .2 .3 .5; .4 .1 .5]", kind: chain.Steps, kemeny: 40.0 / 17},
	"counts":              {text: ",a,b,c\na,6,3,1\nb,4,6,10\nc,12,3,15", o: options{Chain: true}, kind: chain.Steps, kemeny: 40.0 / 17},
	"rates":               {text: "-4 3 1\n2 -7 5\n4 1 -5", kind: chain.Rates, kemeny: 4.0 / 17, says: "continuous time"},
	"rates by column":     {text: "-4 2 4\n3 -7 1\n1 5 -5", kind: chain.Rates, kemeny: 4.0 / 17},
	"a list of rates":     {text: "from,to,rate\na,b,3\nb,a,5", o: options{Rates: true}, kind: chain.Rates, kemeny: 1.0 / 8},
	"a list":              {text: "from,to,probability\na,a,.7\na,b,.3\nb,a,.1\nb,b,.9", kind: chain.Steps, kemeny: 2.5},
	"observed steps":      {text: "from,to\na,a\na,a\na,a\na,b\nb,a\nb,b", o: options{Chain: true}, kind: chain.Steps, kemeny: 4.0 / 3},
	"rounded":             {text: ".33 .33 .33\n.33 .33 .33\n.33 .33 .33", kind: chain.Steps, kemeny: 2, says: "Scaled 3 rows"},
	"Matrix Market":       {text: "%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 .7\n1 2 .3\n2 1 .1\n2 2 .9", kind: chain.Steps, kemeny: 2.5},
	"directions":          {text: "a b\nb c\nc a\nc c", o: options{Directed: true}, kind: chain.Directed, kemeny: 1},
	"mixed":               {text: "*Vertices 3\n*Arcs\n1 2\n2 3\n*Edges\n3 1", o: options{Directed: true}, kind: chain.Directed, kemeny: 1.2},
	"left undirected":     {text: "digraph { a -> b -> c -> a }", kemeny: 4.0 / 3, says: "--directed"},
	"told undirected":     {text: ".8 .1 .1\n.1 .8 .1\n.1 .1 .8", o: options{Undirected: true}, kemeny: 4.0 / 3},
	"a permutation":       {text: ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0", kemeny: 4.0 / 3},

	"a slip":   {text: ",a,b,c\na,.6,.3,.1\nb,.2,.3,.05\nc,.4,.1,.5", says: `the row of "b" sums to 0.55`},
	"negative": {text: ",a,b\na,.5,.5\nb,-.2,1.2", o: options{Chain: true}, says: "line 3"},

	"not square": {text: ".2,.3,.5\n.1,.1,.8", o: options{Chain: true, Format: "matrix"}, says: "square"},
	"two kinds":  {text: "a b", o: options{Chain: true, Undirected: true}, says: "--undirected"},
}

func TestWalks(t *testing.T) {
	for name, s := range walkSamples {
		t.Run(name, func(t *testing.T) {
			walk, report, err := graphio.ReadWalk(t.Context(), strings.NewReader(s.text), "", s.o)
			if s.kemeny == 0 || err != nil {
				if s.kemeny != 0 || err == nil || !strings.Contains(err.Error(), s.says) {
					t.Errorf("got the error %v, want %q", err, s.says)
				}
				return
			}
			if walk.Chain == nil {
				walk.Chain = chain.FromGraph(walk.Graph)
			}
			if got := oracle.ChainKemeny(walk.Chain); report.Kind != s.kind || !testkit.Near(got, s.kemeny, 1e-12) || !strings.Contains(strings.Join(report.Notes, " "), s.says) {
				t.Errorf("got %q with κ = %v and the notes %q", report.Kind, got, report.Notes)
			}
		})
	}
}

func TestReadDropsNoDirectionsInSilence(t *testing.T) {
	text := walkSamples["probabilities"].text
	if _, report, err := graphio.Read(t.Context(), strings.NewReader(text), "", options{}); err != nil || report.Suits != chain.Steps {
		t.Errorf("got %+v and %v", report, err)
	}
	if _, _, err := graphio.Read(t.Context(), strings.NewReader(text), "", options{Directed: true}); err == nil {
		t.Error("it took the option Directed")
	}
}

func FuzzWalk(f *testing.F) {
	for _, s := range walkSamples {
		f.Add(s.text, uint8(len(s.text)))
	}
	f.Fuzz(func(t *testing.T, text string, bits uint8) {
		o := options{Directed: bits%4 == 1, Chain: bits%4 == 2, Rates: bits%4 == 3, Unweighted: bits&4 != 0, Limits: graphio.Limits{Nodes: 1 << 12, Edges: 1 << 14}}
		walk, report, err := graphio.ReadWalk(t.Context(), strings.NewReader(text), "", o)
		if err == nil && (walk.Chain == nil) != (report.Kind == "") || walk.Chain != nil && walk.Chain.Arcs() != report.Edges {
			t.Errorf("the report %+v is not of the walk", report)
		}
	})
}

func TestAnEmptyRowIsAbsorbing(t *testing.T) {
	w, report, err := graphio.ReadWalk(t.Context(), strings.NewReader(",a,b\na,1,2\nb,0,0"), "", options{Chain: true})
	if err != nil || w.Chain.Weight(1, 1) != 1 || !strings.Contains(strings.Join(report.Notes, " "), `1 empty row for absorbing, from that of "b"`) {
		t.Errorf("got %v and %v", report.Notes, err)
	}
}

func TestSixDigitsMayMissOneByMoreThanAMillionth(t *testing.T) {
	w, _, err := graphio.ReadWalk(t.Context(), strings.NewReader("0.333334 0.333334 0.333334 1.23457e-09\n"+strings.Repeat(".25 .25 .25 .25\n", 3)), "", options{})
	if err != nil || w.Chain == nil {
		t.Errorf("got %v and %v", w, err)
	}
}
