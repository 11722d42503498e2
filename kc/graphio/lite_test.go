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
		{text: "\x93NUMPY"}, {text: "x1,y1,x2,y2\n0,0,1,0\n"}, {text: "<NUMBER OF NODES> 2"}, {text: "nodedef>name"}, {text: "1 a\n2 b\n#\n1 2\n"},
		{text: "# a\nb\n# b\nc\n"}, {text: "dl n=2\ndata:"}, {text: "DQc"}, {text: "a 1\nb {}\n"},
		{text: "<osm>"}, {text: "\x00\x00\x00\x0d\x0a\x09OSMHeader"},
		{text: "a Jose\u0301"}, {text: "a b", options: options{Encoding: "gbk"}},
	} {
		if _, _, err := graphio.Read(t.Context(), strings.NewReader(s.text), "", s.options); !errors.Is(err, graphio.ErrNeedsFullBuild) {
			t.Errorf("%q: got %v", s.text, err)
		}
	}
}
