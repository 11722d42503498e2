package engine

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graphio"
)

func init() {
	handle(protocol.Identify, func(e *Engine, ctx context.Context, c call[protocol.LoadParams, protocol.None]) (protocol.FileKind, error) {
		kind, _, err := fileKinds.read(ctx, e, c.Params.Name, graphio.Options{}, c.Data, nil)
		return kind, err
	})
}

var fileKinds = newReader("read.kind", identify)

// The most bytes that are looked at, of text and of a file that is packed.
const textSample, packedSample = 64 << 10, 4 << 20

// identify tells updates, contacts and nodes from a graph. The readers of the first two accept almost
// any table, so their success alone proves nothing.
func identify(ctx context.Context, in io.Reader, name string, _ graphio.Options) (protocol.FileKind, graphio.Report, error) {
	sample, err := io.ReadAll(io.LimitReader(in, textSample))
	switch {
	case err != nil || len(sample) < textSample:
	case bytes.IndexByte(sample, 0) < 0:
		sample = sample[:bytes.LastIndexByte(sample, '\n')+1]
	default:
		sample, err = io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(sample), in), packedSample))
	}
	if err != nil {
		return "", graphio.Report{}, err
	}
	glance := graphio.Options{Limits: graphio.Limits{Edges: 1}} // Reading then fails at once, but still reports the columns.
	_, report, err := graphio.ReadUpdates(ctx, bytes.NewReader(sample), name, glance)
	if errors.Is(err, graphio.ErrNeedsFullBuild) {
		return "", report, err
	}
	if graphio.IsNodeTable(ctx, bytes.NewReader(sample), name) {
		return protocol.NodeFile, report, nil
	}
	// After the ends, a column of + and − is that of a signed network.
	if change := roleOf(report, "change"); change >= 0 && (leads(report, change) || hasWords(report, change)) {
		return protocol.UpdateFile, report, nil
	}
	_, report, _ = graphio.ReadContacts(ctx, bytes.NewReader(sample), name, glance)
	if time := roleOf(report, "time"); time >= 0 {
		heading := report.Columns[time].Name
		first, named := leads(report, time), namesTime(heading)
		if first && named || (first && heading == "" || named) && meetAgain(ctx, sample, name, named) {
			return protocol.ContactFile, report, nil
		}
	}
	return "", report, nil
}

func roleOf(report graphio.Report, role string) int {
	return slices.IndexFunc(report.Columns, func(c graphio.Column) bool { return c.Role == role })
}

// leads reports whether a column comes before both ends.
func leads(report graphio.Report, column int) bool {
	return column < min(roleOf(report, "source"), roleOf(report, "target"))
}

func hasWords(report graphio.Report, column int) bool {
	return !slices.ContainsFunc(report.Rows, func(row []string) bool {
		return column >= len(row) || !strings.ContainsFunc(row[column], unicode.IsLetter)
	})
}

func namesTime(heading string) bool {
	return slices.Contains([]string{"t", "time", "timestamp", "date", "datetime", "when"}, strings.ToLower(heading))
}

// meetAgain reports whether some pair of nodes is listed at two different times. Numbers count
// as times only if they are sorted, which travel times are not, and do not merely number the rows.
func meetAgain(ctx context.Context, sample []byte, name string, named bool) bool {
	c, _, err := graphio.ReadContacts(ctx, bytes.NewReader(sample), name, graphio.Options{Dates: "dmy", Loops: true})
	if err != nil {
		c, _, err = graphio.ReadContacts(ctx, bytes.NewReader(sample), name, graphio.Options{Loops: true})
	}
	if err != nil || !c.Dated && !slices.IsSorted(c.Times) {
		return false
	}
	again, counts := false, true
	met := map[[2]int32]float64{}
	for i, time := range c.Times {
		pair := [2]int32{c.From[i], c.To[i]}
		before, known := met[pair]
		again, counts = again || known && before != time, counts && time == c.Times[0]+float64(i)
		met[pair] = time
	}
	return again && (named || !counts)
}
