package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/timeline"
	"github.com/twoforest/twoforest/kc/track"
)

// dataset is the largest component of a graph in the folder.
type dataset struct {
	*graph.Graph
	name  string
	truth float64 // 0 until it is known
}

// A file's name, up to its first dot, ends in one of these unless it is a graph.
const (
	baseSuffix     = "-base"     // the graph that NAME-updates starts from
	updatesSuffix  = "-updates"  // lines of "+ u v" and "- u v"
	contactsSuffix = "-contacts" // two nodes and a time in each row
	expectedSuffix = "expected"  // reference values
)

// files returns the paths in the folder, by name up to the first dot.
func (s *study) files() (map[string]string, error) {
	entries, err := os.ReadDir(s.Data)
	paths := map[string]string{}
	for _, entry := range entries {
		name, _, _ := strings.Cut(entry.Name(), ".")
		if entry.IsDir() || name == "" || strings.EqualFold(name, "README") {
			continue
		}
		if other, taken := paths[name]; taken {
			return nil, fmt.Errorf("%s and %s are both named %s: rename one", other, entry.Name(), name)
		}
		paths[name] = filepath.Join(s.Data, entry.Name())
	}
	return paths, err
}

// datasets reads the chosen graphs, and returns the smallest first.
func (s *study) datasets() (datasets []*dataset, err error) {
	paths, err := s.files()
	if err != nil {
		return nil, err
	}
	truths, err := knownTruths(filepath.Join(s.Data, expectedSuffix+".tsv"))
	if err != nil {
		return nil, err
	}
	names := slices.Clone(s.Graphs)
	if names == nil {
		names = slices.DeleteFunc(slices.Collect(maps.Keys(paths)), func(name string) bool { return !namesGraph(name) })
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if paths[name] == "" {
			return nil, fmt.Errorf("%s has no graph %q: give a file's name up to its first dot", s.Data, name)
		}
		g, _, err := graphio.ReadFile(paths[name])
		if err != nil {
			return nil, err
		}
		g, _ = g.Largest()
		datasets = append(datasets, &dataset{g, name, truths[name]})
	}
	if len(datasets) == 0 {
		return nil, fmt.Errorf("%s has no graphs: name a folder of graph files with --data", s.Data)
	}
	slices.SortStableFunc(datasets, func(a, b *dataset) int { return a.Nodes() - b.Nodes() })
	return datasets, nil
}

func namesGraph(name string) bool {
	return !slices.ContainsFunc([]string{baseSuffix, updatesSuffix, contactsSuffix, expectedSuffix}, func(suffix string) bool {
		return strings.HasSuffix(name, suffix)
	})
}

// knownTruths reads the columns graph and kemeny, if there is such a table.
func knownTruths(path string) (map[string]float64, error) {
	text, err := os.ReadFile(filepath.Clean(path))
	if errors.Is(err, fs.ErrNotExist) {
		return map[string]float64{}, nil
	} else if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) == 0 || !slices.Contains(rows[0], "graph") || !slices.Contains(rows[0], "kemeny") {
		return nil, fmt.Errorf("%s needs the columns graph and kemeny: add them, or take the file away", path)
	}
	truths, name, kemeny := map[string]float64{}, slices.Index(rows[0], "graph"), slices.Index(rows[0], "kemeny")
	for i, row := range rows[1:] {
		if truths[row[name]], err = strconv.ParseFloat(row[kemeny], 64); err != nil {
			return nil, fmt.Errorf("%s, line %d: %q is not a number", path, i+2, row[kemeny])
		}
	}
	return truths, nil
}

// generatedUpdates is the number of insertions, and of deletions, in the paper's streams.
const generatedUpdates = 100

// updatesOf returns a graph's stream and where it starts. Without a file of
// updates, it draws them by degree as the paper does.
func (s *study) updatesOf(ctx context.Context, d *dataset) (start *graph.Graph, updates []track.Update, err error) {
	paths, err := s.files()
	start = d.Graph
	if err != nil || paths[d.name+updatesSuffix] == "" {
		return start, track.Generate(start, generatedUpdates, generatedUpdates, 1), err
	}
	if base := paths[d.name+baseSuffix]; base != "" {
		if start, _, err = graphio.ReadFile(base); err != nil {
			return nil, nil, err
		}
	}
	rows, err := readTable(ctx, paths[d.name+updatesSuffix], graphio.ReadUpdates)
	for _, row := range rows {
		updates = append(updates, track.Update{Remove: row.Remove, U: row.U, V: row.V, Weight: row.Weight})
	}
	return start, updates, err
}

func (s *study) eachContactList(ctx context.Context, measure func(name string, contacts timeline.Contacts) error) error {
	paths, err := s.files()
	if err != nil {
		return err
	}
	missing := fmt.Errorf("%s has no contacts: put a file there with a name such as school%s.csv", s.Data, contactsSuffix)
	for _, file := range slices.Sorted(maps.Keys(paths)) {
		name, isContacts := strings.CutSuffix(file, contactsSuffix)
		if !isContacts || s.Graphs != nil && !slices.Contains(s.Graphs, name) {
			continue
		}
		c, err := readTable(ctx, paths[file], graphio.ReadContacts)
		if err == nil {
			err = measure(name, timeline.Contacts{Names: c.Names, Times: c.Times, From: c.From, To: c.To})
		}
		if err != nil {
			return err
		}
		missing = nil
	}
	return missing
}

func readTable[T any](ctx context.Context, path string, read func(context.Context, io.Reader, string, graphio.Options) (T, graphio.Report, error)) (table T, err error) {
	file, err := os.Open(filepath.Clean(path))
	if err != nil {
		return table, err
	}
	table, _, err = read(ctx, file, path, graphio.Options{})
	return table, errors.Join(err, file.Close())
}
