package promise

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

// A corpus is a folder of files whose κ is known.
type corpus struct {
	dir string
	// kemeny has the value for each input: a file's path in dir, and after a tab any flags.
	kemeny map[string]float64
}

// ownInputs has a folder for each of two graphs, in the forms that other programs write.
// The paw is a triangle with a fourth edge at one corner, which in the weighted paw
// weighs 2.5. Their values are Σ d(u)·d(v)·R(u, v) / volume, over all pairs.
func ownInputs() corpus {
	c := corpus{"testdata/inputs", map[string]float64{}}
	for folder, kemeny := range map[string]float64{"paw": 61.0 / 24, "weighted-paw": 179.0 / 66} {
		for _, file := range testkit.Must(os.ReadDir(filepath.Join(c.dir, folder))) {
			c.kemeny[path.Join(folder, file.Name())] = kemeny
		}
	}
	return c
}

// sharedInputs has every value in the tables of the shared folder's inputs.
func sharedInputs(t *testing.T) corpus {
	c := corpus{refdata.Path(t, "inputs"), map[string]float64{}}
	for _, table := range testkit.Must(filepath.Glob(filepath.Join(c.dir, "*", "expected.tsv"))) {
		folder := filepath.Base(filepath.Dir(table))
		for _, row := range refdata.Table(t, path.Join("inputs", folder, "expected.tsv")) {
			for column, flag := range map[string]string{"kemeny": "", "kemeny_unweighted": "--unweighted"} {
				if row[column] != "" {
					input := path.Join(folder, row["file"]) + "\t" + strings.TrimSpace(row["args"]+" "+flag)
					c.kemeny[strings.TrimSpace(input)] = row.Number(t, column)
				}
			}
		}
	}
	return c
}

// check runs the command on an input, and returns an error unless it gives the known value.
func (c corpus) check(t *testing.T, kemeny, input string) error {
	want, known := c.kemeny[input]
	if !known {
		return fmt.Errorf("it is gone from %s, or its value is", c.dir)
	}
	file, args, _ := strings.Cut(input, "\t")
	command := exec.CommandContext(t.Context(), kemeny, append([]string{file, "--json"}, strings.Fields(args)...)...)
	var said strings.Builder
	command.Dir, command.Stderr = c.dir, &said
	printed, err := command.Output()
	var result struct{ Kemeny float64 }
	if err == nil {
		err = json.Unmarshal(printed, &result)
	}
	if err != nil {
		return fmt.Errorf("%w\n%s", err, &said)
	}
	if !testkit.Near(result.Kemeny, want, 1e-8) {
		return fmt.Errorf("got κ = %v, want %v\n%s", result.Kemeny, want, &said)
	}
	return nil
}

// readRightly lists the inputs on which the command gives the known value, one on each line.
func (c corpus) readRightly(t *testing.T, kemeny string) string {
	var list strings.Builder
	for _, input := range slices.Sorted(maps.Keys(c.kemeny)) {
		if c.check(t, kemeny, input) == nil {
			fmt.Fprintln(&list, input)
		}
	}
	return list.String()
}

// stillReads checks each input that the named file of any record lists, once.
func (c corpus) stillReads(t *testing.T, kemeny, name string) {
	checked := map[string]bool{}
	eachRelease(t, name, func(t *testing.T, recorded string) {
		if recorded == "" {
			t.Fatalf("%s lists nothing", name)
		}
		for input := range strings.SplitSeq(strings.TrimSpace(recorded), "\n") {
			if checked[input] {
				continue
			}
			checked[input] = true
			if err := c.check(t, kemeny, input); err != nil {
				t.Errorf("this release read %s rightly, but now: %v", input, err)
			}
		}
	})
}

func TestWhatAReleaseReadRightlyIsStillRead(t *testing.T) {
	kemeny := build(t, checkout(t), "./cmd/kemeny")
	t.Run("own", func(t *testing.T) { ownInputs().stillReads(t, kemeny, "inputs.txt") })
	t.Run("shared", func(t *testing.T) { sharedInputs(t).stillReads(t, kemeny, "shared-inputs.txt") })
}
