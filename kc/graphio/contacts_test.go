package graphio_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/kc/graphio"
)

// twoContacts are at noon on 1 March 2024, which is 1709294400, and 20 s later.
const twoContacts = "a-b@12:00:00 b-c@12:00:20"

var contactSamples = []sample{
	{name: "SocioPatterns", text: "1709294400 1 2 MP MP\n1709294420 2 3 MP PC\n", want: "1-2@12:00:00 2-3@12:00:20"},
	{name: "time last", text: "a b 1709294400\nb c 1709294420\n", want: twoContacts},
	{name: "milliseconds", text: "a,b,1709294400000\nb,c,1709294420000\n", want: twoContacts, note: "milliseconds"},
	{name: "small times first", text: "20 7 8\n20 8 9\n40 7 9\n", want: "7-8@20 8-9@20 7-9@40"},
	{name: "small times last", text: "7 8 40\n7 9 20\n8 9 60\n", want: "7-8@40 7-9@20 8-9@60"},
	{name: "times like nodes", text: "1 2 1\n1 3 2\n2 3 3\n", want: "!which column", option: "time?"},
	{name: "time chosen", text: "1 2 1\n1 3 2\n", options: options{Time: "3", TimeUnit: "m"}, want: "1-2@60 1-3@120"},
	{name: "unit in the header", text: "i;j;Time (h)\na;b;0,5\n", want: "a-b@1800", note: "hours"},
	{name: "any order", text: "To,When,From\nb,2024-03-01T13:00:00+01:00,a\nc,2024-03-01 12:00:20Z,b\n", want: twoContacts},
	{name: "date and time apart", text: "2024-03-01 12:00:00 a b\n2024-03-01 12:00:20 b c\n", want: twoContacts},
	{name: "date and time columns", text: "date,time,u,v\n1 Mar 2024,12:00,a,b\n1 Mar 2024,12:00:20,b,c\n", want: twoContacts},
	{name: "dotted", text: "a;b;01.03.2024 12:00\nb;c;01.03.2024 12:00:20\n", want: twoContacts, note: "UTC"},
	{name: "day or month", text: "a,b,3/1/24 12:00\n", want: "!two ways", option: "dates?"},
	{name: "month first", text: "a,b,3/1/24 12:00 PM\n", options: options{Dates: "mdy"}, want: "a-b@12:00:00"},
	{name: "a later row settles it", text: "a,b,01/03/2024 12:00\nb,c,13/03/2024\n", want: "a-b@12:00:00 b-c@Mar 13 2024", note: "day first"},
	{name: "rows disagree", text: "a,b,13/03/2024\nb,c,03/14/2024\n", want: "!line 2"},
	{name: "compact days", text: "a,b,20240229\nb,c,20240313\n", want: "a-b@Feb 29 2024 b-c@Mar 13 2024"},
	{name: "a spreadsheet's days", text: "from,to,date\na,b,45352.5\n", want: "!days", option: "time_unit?"},
	{name: "a spreadsheet's times", text: "a,b,45352.395833\n", want: "!days", option: "time_unit?"},
	{name: "times of day", text: "a b 9:30\nb c 9:31:05\n", want: "a-b@34200 b-c@34265"},
	{name: "no such day", text: "a,b,2024-03-01\nb,c,2024-02-30\nb,c,2024-03-02\n", want: "!line 2"},
	{name: "two kinds", text: "u,v,t\na,b,5\nb,c,2024-03-01\n", want: "!line 3"},
	{name: "no time", text: "a b\nb c\n", want: "!no column holds times", option: "time"},
	{name: "missing time", text: "u,v,t\na,b,5\nb,c,NA\n", want: "!line 3", option: "skip_incomplete"},
	{name: "loops", text: "a a 1\na b 2\n", want: "a-b@2", note: "itself"},
}

func checkContacts(t *testing.T, samples []sample) {
	t.Helper()
	checkWith(t, samples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		c, report, err := graphio.ReadContacts(t.Context(), in, s.name, s.options)
		var items []string
		for i, seconds := range c.Times {
			when := fmt.Sprint(seconds)
			if c.Dated {
				when = time.Unix(int64(seconds), 0).UTC().Format("Jan 2 2006 15:04:05")
				when = strings.TrimSuffix(strings.TrimPrefix(when, "Mar 1 2024 "), " 00:00:00")
			}
			items = append(items, c.Names[c.From[i]]+"-"+c.Names[c.To[i]]+"@"+when)
		}
		return strings.Join(items, " "), report, err
	})
}

func TestContacts(t *testing.T) { checkContacts(t, contactSamples) }

// Package time spells the dates, so it is an independent judge of their reading.
func TestDatesAsPeopleSpellThem(t *testing.T) {
	zone := time.FixedZone("", -(3*3600 + 1800))
	for _, layout := range []string{
		time.RFC3339Nano, time.RFC1123Z, time.RubyDate, "2006-01-02 15:04:05 -07:00", "20060102T150405Z0700", "2006-01-02 15:04:05,000 -0700",
		time.DateTime, time.ANSIC, "2006/1/2 15:04:05", "Monday, January 2, 2006 3:04:05 PM", "02-Jan-06 15:04:05", "2 January 2006 at 3:04:05pm",
		"2.1.2006 15:04:05", "2006年1月2日 15:04:05", "1/2/2006 3:04:05 PM", "02/01/06 15:04:05", "2006-01-02 15:04:05 UTC",
	} {
		text, want := "", []float64{}
		for i := range 50 {
			when := time.Unix(1e9+int64(i)*12_345_679, 0).UTC()
			if strings.Contains(layout, "07") {
				when = when.In(zone)
			}
			text, want = text+"a\tb\t"+when.Format(layout)+"\n", append(want, float64(when.Unix()))
		}
		c, _, err := graphio.ReadContacts(t.Context(), strings.NewReader(text), "", options{})
		if err != nil || !c.Dated || fmt.Sprint(c.Times) != fmt.Sprint(want) {
			t.Errorf("%s: got %.0f and the error %v", layout, c.Times[:min(3, len(c.Times))], err)
		}
	}
}
