//go:build !lite

package unpack

import (
	"math"
	"path"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// chooseMember returns the place in names of the file to read.
func (r opening) chooseMember(names []string, open opener) (int, error) {
	const mostListed = 1000
	members := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/") || strings.HasPrefix(path.Base(name), ".")
	})
	r.Report.Members = members[:min(len(members), mostListed)]
	wanted := r.Options.Member
	r.Options.Member = "" // an archive within is on its own
	chosen := likelyGraphs(members)
	var tables []string
	if len(chosen) > 1 && wanted == "" || r.Keeps() || r.WantsNodes {
		tables = r.nodeTables(members, open)
		chosen = preferred(r.Reading, chosen, tables)
	}
	if wanted != "" {
		if chosen = narrow(members, func(name string) bool { return name == wanted }); len(chosen) == 0 {
			chosen = narrow(members, func(name string) bool { return path.Base(name) == wanted })
		}
	}
	choose := fault.Choose("member", members)
	switch {
	case len(members) == 0:
		return 0, fault.At(0, "the archive is empty").Fix("Pack the graph's file in it")
	case len(chosen) == 0:
		return 0, fault.At(0, "the archive has no file %s", fault.Quote(wanted)).Use("%s", choose)
	case len(chosen) > 1:
		return 0, fault.At(0, "the archive holds several files that could be the graph").Settle("%s", choose)
	case len(members) > 1 && wanted == "":
		r.Note("Read %s, one of the archive's %s. To read another, use %s.", fault.Quote(chosen[0]), fault.Count(len(members), "file"), remedy.Name("member"))
	}
	r.Name, r.Report.Member = chosen[0], chosen[0]
	if r.Keeps() {
		r.keepMemberBeside(members, tables, open)
	}
	return slices.Index(names, chosen[0]), nil
}

// likelyGraphs returns the files of an archive whose names promise most.
func likelyGraphs(members []string) []string {
	best := math.MinInt
	for _, name := range members {
		best = max(best, promise(name))
	}
	return narrow(members, func(name string) bool { return promise(name) == best })
}

// promise rates a file's name. Its last telling word counts, so "labelled_edges"
// holds edges and "edge_labels" does not.
func promise(name string) int {
	name = strings.ToLower(path.Base(name))
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".bz2")
	last := func(words string) int {
		place := -1
		for word := range strings.FieldsSeq(words) {
			place = max(place, strings.LastIndex("/"+strings.ReplaceAll(name, "knowledge", "")+"/", word))
		}
		return place
	}
	edges := last("edge link /out. .gml/ .graphml/ .gexf/ .mtx/ .net/ .paj/ .gdf/ .tgf/ .lgl/ .dl/ .sif/ .dot/ .gv/ .shp/ _net. /adj _adj _a.txt")
	others := last("node vertices label feature attr _idx _indicator")
	switch {
	case last("readme licen /meta. /ent. /rel. .htm .pdf/ .md/ .png/ .jpg/ .py/ .r/ .ipynb/ .bib/") >= 0:
		return -2
	case strings.HasPrefix(name, "out.") || edges > others:
		return 1
	case others >= 0:
		return -1
	}
	return 0
}

// narrow returns the items that pass a test.
func narrow[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}
