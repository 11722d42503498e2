package passage

import (
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc/hitting"
)

// matrixCSV writes a labelled matrix that the page and the command read back. The diagonal of
// rates makes each row sum to 0, and a time that is too long is left empty.
func matrixCSV(names []string, matrix [][]float64, rates bool) []byte {
	rows := [][]string{{""}}
	for u, name := range names {
		row, total := []string{safe.Cell(name)}, 0.0
		for _, x := range matrix[u] {
			row, total = append(row, widget.Shortest(x)), total+x
			if x < 0 {
				row[len(row)-1] = ""
			}
		}
		if rates {
			row[u+1] = widget.Shortest(0 - total)
		}
		rows[0] = append(rows[0], safe.Cell(name))
		rows = append(rows, row)
	}
	return widget.CSV(rows)
}

// rankingCSV has the columns of `kemeny nodes --csv`.
func rankingCSV(ranking hitting.Ranking) []byte {
	return widget.CSV(answers.StateRows(ranking.Top, widget.Shortest))
}
