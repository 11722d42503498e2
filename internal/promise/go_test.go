package promise

import (
	"archive/zip"
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"

	"github.com/twoforest/twoforest/internal/test/testkit"
)

const module = "github.com/twoforest/twoforest"

// loadPackages returns kc and its public packages.
func loadPackages(t *testing.T, root string) (public []*types.Package) {
	config := &packages.Config{Context: t.Context(), Dir: root, Mode: packages.NeedName | packages.NeedTypes}
	for _, p := range testkit.Must(packages.Load(config, "./kc/...")) {
		if len(p.Errors) > 0 {
			t.Fatal(p.Errors)
		}
		if !strings.Contains(p.PkgPath, "/internal/") {
			public = append(public, p.Types)
		}
	}
	return public
}

// exportData returns a zip of each package's types, as apidiff -w writes them. It
// leaves out the positions, so that a record names no folder.
func exportData(t *testing.T, public []*types.Package) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for _, p := range public {
		if err := gcexportdata.Write(testkit.Must(archive.Create(p.Path())), token.NewFileSet(), p); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func readExportData(recorded string) (public []*types.Package) {
	imports := map[string]*types.Package{}
	for _, file := range testkit.Must(zip.NewReader(strings.NewReader(recorded), int64(len(recorded)))).File {
		public = append(public, testkit.Must(gcexportdata.Read(testkit.Must(file.Open()), token.NewFileSet(), imports, file.Name)))
	}
	return public
}

// jsonFields lists the names that the fields of exported structs have in JSON, which apidiff ignores.
func jsonFields(public []*types.Package) (lines []string) {
	for _, p := range public {
		for _, name := range p.Scope().Names() {
			fields, isStruct := p.Scope().Lookup(name).Type().Underlying().(*types.Struct)
			for i := 0; isStruct && token.IsExported(name) && i < fields.NumFields(); i++ {
				if tag := reflect.StructTag(fields.Tag(i)).Get("json"); tag != "" && tag != "-" {
					lines = append(lines, fmt.Sprintf("%s.%s.%s %s", p.Name(), name, fields.Field(i).Name(), tag))
				}
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func TestExportedGoIsCompatible(t *testing.T) {
	today := loadPackages(t, checkout(t))
	eachRelease(t, "go.zip", func(t *testing.T, recorded string) {
		released := readExportData(recorded)
		report := apidiff.ModuleChanges(&apidiff.Module{Path: module, Packages: released}, &apidiff.Module{Path: module, Packages: today})
		for _, change := range report.Changes {
			if !change.Compatible {
				t.Error(change.Message)
			}
		}
	})
	keepsLines(t, "json.txt", jsonFields(today))
}
