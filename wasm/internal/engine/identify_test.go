package engine

import (
	"os"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

func kindOf(t *testing.T, name string, content []byte) protocol.FileKind {
	t.Helper()
	kind, _, err := ask(t.Context(), inProcess(), protocol.Identify, protocol.LoadParams{Name: name}, Bytes(content), nil)
	if err != nil {
		t.Fatal(name, err)
	}
	return kind
}

func TestUpdatesAndContactsAreToldFromGraphs(t *testing.T) {
	for want, texts := range map[protocol.FileKind][]string{
		protocol.UpdateFile: {
			"+ a b", "- 1 2\n- 2 3\n", "+ a b 2.5\n- b c\n+ c\n", "source,target,action\na,b,add\nb,c,remove\n", "# monday\ndelete;1;2\n",
		},
		protocol.ContactFile: {
			"time,a,b\n1,x,y\n2,y,z\n", "20 1 2\n20 2 3\n40 1 2\n80 1 3\n", "source,target,date\na,b,2024-03-01\nb,c,2024-01-01\na,b,2024-02-01\n",
		},
		"": {
			"", "a b\nb c\n", "1 2 3\n1 2 4\n2 3 5\n", "a,b,+\nb,c,-\n", "a,b,-\nb,c,-\n", "0.5 0.5\n0.1 0.9\n", "digraph { a -> b }",
			",source,target\n0,a,b\n1,b,c\n2,a,b\n", "from,to,time\na,b,7\nb,a,5\na,b,6\n", "source,target,date\na,b,2024-03-01\nb,c,2024-01-01\n",
		},
	} {
		for _, text := range texts {
			if got := kindOf(t, "file.txt", []byte(text)); got != want {
				t.Errorf("%q is taken for %q, want %q", text, got, want)
			}
		}
	}
}

func TestRealFilesAreToldApart(t *testing.T) {
	want := map[string]protocol.FileKind{"data/highschool-contacts.csv.gz": protocol.ContactFile, "data/hepth-updates.txt": protocol.UpdateFile, "data/enron.txt.gz": ""}
	for _, folder := range []string{"inputs/real/", "inputs/wild/", "inputs/typed/", "inputs/cases/"} {
		for _, row := range refdata.Table(t, folder+"expected.tsv") {
			want[folder+row["file"]] = ""
		}
	}
	want["inputs/cases/temporal-tij.dat"] = protocol.ContactFile
	for name, kind := range want {
		if got := kindOf(t, name, testkit.Must(os.ReadFile(refdata.Path(t, name)))); got != kind {
			t.Errorf("%s is taken for %q, want %q", name, got, kind)
		}
	}
}
