package preview

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio"
)

// read plays the engine's part.
func (f *file) read(t *testing.T, text string) error {
	var err error
	_, f.report, err = graphio.Read(t.Context(), strings.NewReader(text), "", f.Options)
	return err
}

func (f file) roles() string {
	var roles []string
	for _, column := range f.report.Columns {
		roles = append(roles, (column.Role + "-")[:1])
	}
	return strings.Join(roles, "")
}

func TestAStreetMapOffersItsKindsOfStreet(t *testing.T) {
	const path = `<osm><node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="1"/><way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>`
	var f file
	err := f.read(t, path)
	if offered := slices.ContainsFunc(f.lists(), func(l list) bool { return l.Name == "streets" }); err == nil || !offered {
		t.Fatalf("got %v and the lists %v", err, f.lists())
	}
	setOption(&f.Options, &app.Event{Name: "streets", Value: "walk"})
	if err := f.read(t, path); err != nil {
		t.Error(err)
	}
}

func TestAColumnTakesTheRoleItIsGiven(t *testing.T) {
	const named, bare = "from,to,via,weight\na,b,c,1\nb,c,a,2\n", "1 2 3 4\n2 3 1 5\n"
	const attributes = "graph [ edge [ source 1 target 2 weight 3 n 4 ] ]"
	for _, c := range []struct {
		text   string
		column int
		role   string
		want   string
	}{
		{named, 2, target, "s-tw"},
		{named, 0, target, "ts-w"},
		{named, 3, "", "st--"},
		{named, 3, length, "st-l"},
		{attributes, 3, length, "st-l"},
		{named, 3, source, "-t-s"},
		{bare, 3, weight, "st-w"},
		{bare, 2, target, "s-t-"},
		{attributes, 3, weight, "st-w"},
		{attributes, 2, "", "st--"},
		{"a b {'weight': 2}\n", 2, "", "st-"},
	} {
		var f file
		err := f.read(t, c.text)
		if err == nil {
			f.giveRole(c.column, c.role)
			err = f.read(t, c.text)
		}
		if err != nil || f.roles() != c.want {
			t.Errorf("%q with column %d as %q: got %s and %v, want %s", c.text, c.column, c.role, f.roles(), err, c.want)
		}
	}
}

func TestUnclearColumnsAreSettledOneAtATime(t *testing.T) {
	const text = "shop,item,buyer\nx,pen,a\ny,ink,b\n"
	var f file
	f.Options.Header = "yes"
	for _, step := range []struct {
		column int
		role   string
	}{{0, source}, {2, target}} {
		if f.read(t, text) == nil {
			t.Fatal("the columns were guessed")
		}
		f.giveRole(step.column, step.role)
	}
	if err := f.read(t, text); err != nil || f.roles() != "s-t" {
		t.Errorf("got %s and %v", f.roles(), err)
	}
}

func TestMessagesNameControlsAndNotFlags(t *testing.T) {
	for _, text := range []string{
		"a b -1", "a b 1999", "a;b;1,234", "a,b\nb,\n", "a b\nb c d e\nc a\n", "0 1 2\n2 0 3\n1 2 0\n", "# x", "4 9\n1 2\n2 3\n3 4\n",
		"from,to,km\na,a,1\n#b,c,2\nb,\xe9,3", "a b 1400000000", "ego,alter,toll\na,b,1\na,c,0\nb,c,1\n", "1 0 1\n0 1 1\n1 1 0\n0 0 1\n", "x1,y1,x2,y2\n0,0,1,0\n",
	} {
		var f file
		err := f.read(t, text)
		messages := f.report.Advice
		if err != nil {
			messages = append(messages, remedy.Of(err))
		}
		if !slices.ContainsFunc(messages, func(m remedy.Text) bool { return strings.Contains(m.String(), " --") }) {
			t.Errorf("%q: no message advises a flag", text)
		}
		for _, message := range messages {
			if shown := own.Say(message); strings.Contains(shown, "--") || message.First() != "" && !strings.Contains(shown, "“") {
				t.Errorf("%q: the page says %q", text, shown)
			}
		}
	}
}

func TestAControlClearsTheOptionsThatItExcludes(t *testing.T) {
	for _, c := range []struct {
		before graphio.Options
		event  app.Event
		want   graphio.Options
	}{
		{graphio.Options{Chain: true, Loops: true}, app.Event{Name: "kind", Value: "directed"}, graphio.Options{Directed: true, Loops: true}},
		{graphio.Options{Rates: true}, app.Event{Name: "kind"}, graphio.Options{}},
		{graphio.Options{Weight: "w", Unweighted: true}, app.Event{Name: "measured", Checked: true}, graphio.Options{Length: measured}},
		{graphio.Options{Length: measured}, app.Event{Name: "measured"}, graphio.Options{}},
		{graphio.Options{Length: "km"}, app.Event{Name: "unweighted", Checked: true}, graphio.Options{Unweighted: true}},
		{graphio.Options{Member: "a", Skip: 1}, app.Event{Name: "sheet", Value: "b"}, graphio.Options{Member: "a", Sheet: "b"}},
		{graphio.Options{Header: "no"}, app.Event{Name: "skip", Value: "2"}, graphio.Options{Header: "no", Skip: 2}},
	} {
		got := c.before
		setOption(&got, &c.event)
		if !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s on %+v gives %+v", c.event.Name, c.before, got)
		}
	}
}
