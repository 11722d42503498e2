package promise

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
)

// call runs a program in testdata, and returns its output and exit code.
func call(t *testing.T, program []string, line string) (printed string, code int) {
	t.Helper()
	command := exec.CommandContext(t.Context(), program[0], append(program[1:], strings.Fields(line)...)...)
	command.Dir = "testdata"
	out, err := command.Output()
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return string(out), command.ProcessState.ExitCode()
}

var (
	subcommandInHelp = regexp.MustCompile(`(?m)^ +kemeny ([a-z]+) +[A-Z]`)
	flagInHelp       = regexp.MustCompile(`(?m)^ {2,6}(?:(-\w), )?(--[\w-]+)(=?)`)
)

// flags lists the flags of every subcommand and of the server, by their help.
// A flag that takes a value ends in "=", and a short form has a line of its own.
func flags(t *testing.T, kemeny, server string) (lines []string) {
	list := func(name, program, args string) string {
		help, _ := call(t, []string{program}, args+" --help")
		for _, match := range flagInHelp.FindAllStringSubmatch(help, -1) {
			if lines = append(lines, name+" "+match[2]+match[3]); match[1] != "" {
				lines = append(lines, name+" "+match[1]+" "+match[2])
			}
		}
		return help
	}
	list("twoforest", server, "")
	for _, match := range subcommandInHelp.FindAllStringSubmatch(list("kemeny", kemeny, ""), -1) {
		list("kemeny "+match[1], kemeny, match[1])
	}
	return lines
}

// A transcript is what one call gave: a value for each line of JSON or row of CSV.
type transcript struct {
	Call   string `json:"call"`
	Code   int    `json:"code"`
	Values []any  `json:"values"`
}

func listen(t *testing.T, program []string, line string) transcript {
	printed, code := call(t, program, line)
	heard := transcript{Call: line, Code: code, Values: []any{}}
	if !strings.Contains(line, "--json") {
		rows, _ := csv.NewReader(strings.NewReader(printed)).ReadAll() // anything else has no rows
		for _, row := range rows[min(1, len(rows)):] {
			cells := map[string]any{}
			for i, cell := range row {
				// A script may find a column by its place, as well as by its name.
				name := fmt.Sprint(i+1, ":", rows[0][i])
				if cells[name] = cell; rows[0][i] != "source" && rows[0][i] != "target" {
					if x, err := strconv.ParseFloat(cell, 64); err == nil {
						cells[name] = x
					}
				}
			}
			heard.Values = append(heard.Values, cells)
		}
		return heard
	}
	for text := range strings.Lines(printed) {
		var value any
		if err := json.Unmarshal([]byte(text), &value); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		heard.Values = append(heard.Values, value)
	}
	return heard
}

// calls returns the lines of a file in testdata, without its comments.
func calls(name string) []string {
	lines := strings.Split(string(testkit.Must(os.ReadFile("testdata/"+name))), "\n")
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" || line[0] == '#' })
}

// transcribe records every call. It keeps two entries of a race's curves,
// which is enough to show their fields.
func transcribe(t *testing.T, kemeny string) string {
	var text strings.Builder
	for _, line := range calls("calls.txt") {
		heard := listen(t, []string{kemeny}, line)
		if strings.HasPrefix(line, "compare") {
			heard.Values = firsts(heard.Values).([]any)
		}
		fmt.Fprintf(&text, "%s\n", testkit.Must(json.Marshal(heard)))
	}
	return text.String()
}

func firsts(value any) any {
	switch value := value.(type) {
	case []any:
		for i := range value {
			value[i] = firsts(value[i])
		}
		return value[:min(2, len(value))]
	case map[string]any:
		for key := range value {
			value[key] = firsts(value[key])
		}
	}
	return value
}

// free are the fields whose values are no promise: times, prose, and the effort of a run.
var free = []string{"seconds", "fresh_seconds", "notes", "reason", "restart", "bytes", "effective_samples"}

// differences compares a recorded value with today's, which may have more fields.
// Numbers may differ by the tolerance; where that is infinite, only kinds must agree.
func differences(path string, was, is any, tolerance float64) (found []string) {
	if fmt.Sprintf("%T", was) != fmt.Sprintf("%T", is) {
		return []string{fmt.Sprintf("%s was %v, and is %v", path, was, is)}
	}
	loose := math.IsInf(tolerance, 1)
	switch was := was.(type) {
	case map[string]any:
		if was["exact"] == false {
			tolerance = max(tolerance, 0.1) // another sample may come from the same seed
		}
		for key, value := range was {
			now, present := is.(map[string]any)[key]
			_, isNumber := value.(float64) // A number of modes is effort too, but a list of them is a result.
			switch {
			case key == "restart" && !present:
			case slices.Contains(free, key) || key == "modes" && isNumber || key == "samples" && !strings.Contains(path, "--samples"):
				found = append(found, differences(path+"."+key, value, now, math.Inf(1))...)
			default:
				found = append(found, differences(path+"."+key, value, now, tolerance)...)
			}
		}
	case []any:
		now := is.([]any)
		if len(now) != len(was) && !loose {
			return []string{fmt.Sprintf("%s had %d entries, and has %d", path, len(was), len(now))}
		}
		for i := range min(len(was), len(now)) {
			found = append(found, differences(fmt.Sprintf("%s[%d]", path, i), was[i], now[i], tolerance)...)
		}
	default:
		x, isNumber := was.(float64)
		if !loose && was != is && !(isNumber && x != math.Trunc(x) && testkit.Near(is.(float64), x, tolerance)) &&
			!(isNumber && math.Abs(is.(float64)-x) < 1e-9) {
			found = append(found, fmt.Sprintf("%s was %v, and is %v", path, was, is))
		}
	}
	return found
}

func TestFlagsAndJSONKeepTheirMeaning(t *testing.T) {
	kemeny := build(t, checkout(t), "./cmd/kemeny")
	keepsLines(t, "flags.txt", flags(t, kemeny, build(t, checkout(t), ".")))
	eachRelease(t, "calls.jsonl", func(t *testing.T, recorded string) {
		for line := range strings.Lines(recorded) {
			var was transcript
			if err := json.Unmarshal([]byte(line), &was); err != nil {
				t.Fatal(err)
			}
			is, tolerance := listen(t, []string{kemeny}, was.Call), 1e-9
			// A race is run against the clock, and the default tracker chooses its method.
			if strings.HasPrefix(was.Call, "compare") || was.Call == "track weighted.txt updates.txt --json" {
				tolerance = math.Inf(1)
			}
			if is.Code != was.Code || len(is.Values) < len(was.Values) {
				t.Errorf("%s: exit code %d and %d values, where there were %d and %d", was.Call, is.Code, len(is.Values), was.Code, len(was.Values))
			}
			for _, difference := range differences(was.Call+": ", was.Values, is.Values, tolerance) {
				t.Error(difference)
			}
		}
	})
}
