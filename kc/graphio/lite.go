//go:build lite

package graphio

import (
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

func (r *reading) openZip(_, _ io.Reader, _ unpacker, _ func() error) error {
	return fault.NeedsFullBuild("workbooks or zip archives")
}

func (r *reading) openTar(io.Reader, unpacker) error { return fault.NeedsFullBuild("tar archives") }

func readGraphML(*reading) error { return fault.NeedsFullBuild("GraphML") }

func readGEXF(*reading) error { return fault.NeedsFullBuild("GEXF") }

func readDOT(*reading) error { return fault.NeedsFullBuild("DOT") }

func readJSON(*reading) error { return fault.NeedsFullBuild("JSON") }

func readMatrixMarket(*reading) error { return fault.NeedsFullBuild("Matrix Market") }

func readPajek(*reading) error { return fault.NeedsFullBuild("Pajek") }

func readGML(*reading) error { return fault.NeedsFullBuild("GML") }

func readDIMACS(*reading) error { return fault.NeedsFullBuild("DIMACS") }

func readMETIS(*reading) error { return fault.NeedsFullBuild("METIS") }

func openBzip2(io.Reader, unpacker) error { return fault.NeedsFullBuild("bzip2") }
