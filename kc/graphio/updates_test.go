package graphio_test

import (
	"fmt"
	"io"
	"iter"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/twoforest/twoforest/kc/graphio"
)

var updateSamples = []sample{
	{name: "plain", text: "# x\n+ a b\n\n+ b c 2.5\n- a b\n- b c 1\n", want: "2:+a,b 4:+b,c,2.5 5:-a,b 6:-b,c,1"},
	{name: "one line", text: "- 1 2", want: "1:-1,2"},
	{name: "a weight on the first line only", text: "+ a b 2\n+ c d\n+ e f\n+ g h\n", want: "1:+a,b,2 2:+c,d 3:+e,f 4:+g,h"},
	{name: "spreadsheet", text: "\ufeffSource;Target;Action;Weight\r\nNew York;b;Add;0,5\r\nb;c;remove;\r\n", want: "2:+New York,b,0.5 3:-b,c"},
	{name: "unknown header", text: "what,who,whom\n'+,a,b\n−,a,b\n", want: "2:+a,b 3:-a,b"},
	{name: "title", text: "Changes planned for March\n+ a b\n- b c\n", want: "2:+a,b 3:-b,c"},
	{name: "pandas", text: ",op,u,v,w\n0,+,1,2.0,3.0\n1,-,2,1.0,\n", want: "2:+1,2,3 3:-2,1"},
	{name: "unweighted", text: "+ a b 3\n", options: options{Unweighted: true}, want: "1:+a,b"},
	{name: "no sign", text: "a b\nb c\n", want: "!add or remove"},
	{name: "bad sign", text: "+ a b\n* b c\n+ c d\n", want: "!line 2"},
	{name: "bad first sign", text: "* a b\n+ c d\n+ d e\n", want: "!line 1"},
	{name: "one node", text: "+ a b\n+ c\n", want: "!line 2"},
	{name: "one node first", text: "+ x\n+ a b\n+ b c\n", want: "!line 1"},
	{name: "too many words", text: "+ a b\n+ New York Boston\n", want: "!line 2"},
	{name: "negative", text: "+ a b -1\n", want: "!negative"},
	{name: "empty weight", text: "op,source,target,weight\n+,a,b,2\n+,b,c,\n", want: "!line 3: \"+,b,c,\" has no weight"},
	{name: "no cell for the weight", text: "op source target weight\n+ a b 2\n+ b c\n", want: "!has no weight"},
	{name: "empty weight, no header", text: "+,a,b,2\n+,b,c,\n-,a,b,\n", want: "!has no weight"},
	{name: "empty weight left out", text: "op,u,v,weight\n+,a,b,2\n+,b,c,\n+,b,d,NA\n-,a,b,\n", options: options{SkipIncomplete: true}, want: "2:+a,b,2 5:-a,b"},
	{name: "empty weight ignored", text: "op,u,v,weight\n+,a,b,2\n+,b,c,\n", options: options{Unweighted: true}, want: "2:+a,b 3:+b,c"},
	{name: "empty column", text: "op,u,v,weight\n+,a,b,\n+,b,c,\n", want: "2:+a,b 3:+b,c"},
	{name: "trailing commas", text: "+,a,b,\n+,b,c,\n", want: "1:+a,b 2:+b,c"},
	{name: "zero", text: "+ a b 0\n", want: "!changes nothing"},
}

func spell(updates ...graphio.Update) string {
	var items []string
	for _, u := range updates {
		item := fmt.Sprintf("%d:%s%s,%s", u.Line, map[bool]string{false: "+", true: "-"}[u.Remove], u.U, u.V)
		if u.Weight != 0 {
			item += fmt.Sprint(",", u.Weight)
		}
		items = append(items, item)
	}
	return strings.Join(items, " ")
}

func TestUpdates(t *testing.T) {
	checkWith(t, updateSamples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		updates, report, err := graphio.ReadUpdates(t.Context(), in, s.name, s.options)
		return spell(updates...), report, err
	})
}

func TestAStreamOfUpdatesReadsAsAFileDoes(t *testing.T) {
	checkWith(t, updateSamples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		var updates []graphio.Update
		var report graphio.Report
		for u, err := range graphio.StreamUpdates(t.Context(), in, s.name, s.options, func(note string) { report.Notes = append(report.Notes, note) }) {
			if err != nil {
				return "", report, err
			}
			updates = append(updates, u)
		}
		return spell(updates...), report, nil
	})
}

// The writer sends each piece only once the update before has been answered.
func TestAStreamAnswersEachLineAsItArrives(t *testing.T) {
	for want, pieces := range map[string][]string{
		"1:+a,b 2:+b,c,2.5 3:-a,b":         {"+ a b\n", "+ b c 2.5\n", "- a b\n"},
		"3:+New York,é,2 4:-é,b":           {"# plan\r\nop,source,target,weight\r\n+,New York,é,2\r\n-,\xc3", "\xa9,b,\r\n"},
		"1:+1,2 !line 2: \"*\" is neither": {"+ 1 2\n", "* 1 2\n"},
		"!line 1":                          {"+ a\n"},
	} {
		synctest.Test(t, func(t *testing.T) {
			in, out := io.Pipe()
			defer func() { _ = out.Close() }()
			next, stop := iter.Pull2(graphio.StreamUpdates(t.Context(), in, "", options{}, func(string) {}))
			defer stop()
			var got []string
			for _, piece := range pieces {
				go func() { _, _ = out.Write([]byte(piece)) }()
				if u, err, _ := next(); err != nil {
					got = append(got, "!"+err.Error())
				} else {
					got = append(got, spell(u))
				}
			}
			if !strings.HasPrefix(strings.Join(got, " "), want) {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}
