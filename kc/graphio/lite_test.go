//go:build lite

package graphio_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graphio"
)

func TestLiteAsksForTheFullBuild(t *testing.T) {
	for _, s := range []sample{
		{text: "<graphml>"}, {text: gzipped("<?xml?><gexf>")}, {text: "graph { a -- b }"}, {text: "PK\x03\x04"},
		{text: "graph ["}, {text: `{"links": []}`}, {text: "*Vertices 2"}, {text: "%%MatrixMarket"}, {text: "p sp 2 2"}, {text: "3 2\n2\n1 3\n2\n"},
		{text: "a Jose\u0301"}, {text: "a b", options: options{Encoding: "gbk"}},
	} {
		if _, _, err := graphio.Read(t.Context(), strings.NewReader(s.text), "", s.options); !errors.Is(err, graphio.ErrNeedsFullBuild) {
			t.Errorf("%q: got %v", s.text, err)
		}
	}
}
