//go:build !lite

package format

import (
	"github.com/twoforest/twoforest/kc/graphio/internal/format/dot"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/gml"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/markup"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/nodelink"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/numbered"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/numpy"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/osm"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/sections"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/ucinet"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// heavyReader returns the reader of a format that is not a table.
func heavyReader(name string) reading.Reader {
	return map[string]reading.Reader{
		"mtx": numbered.MatrixMarket, "metis": numbered.METIS, "dimacs": numbered.DIMACS, "pajek": numbered.Pajek,
		"tntp": numbered.TNTP, "graph6": numbered.Graph6, "dl": ucinet.Read, "tra": numbered.Transitions, "matpower": numbered.MATPOWER,
		"gml": gml.Read, "graphml": markup.GraphML, "gexf": markup.GEXF, "dot": dot.Read,
		"json": nodelink.Read, "geojson": nodelink.Read, "numpy": numpy.Read, "osm": osm.Read,
		"gdf": sections.GDF, "tgf": sections.TGF, "lgl": sections.LGL, "multiline": sections.Multiline,
	}[name]
}
