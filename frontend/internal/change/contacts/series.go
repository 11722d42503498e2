package contacts

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/timeline"
)

// series is the constant of each window.
type series struct {
	protocol.Contacts
	Windows protocol.Windows
	Points  []timeline.Point
}

// plot draws κ, or κ/n, of each window, with a mark at the one on show.
func (p *Part) plot(perNode bool) widget.Plot {
	line := widget.Series{Label: "κ", Colour: "tree", Points: len(p.series.Points) < 40}
	if perNode {
		line.Label, line.Colour = "κ / n", "node"
	}
	points := p.series.Points
	figure := func(point timeline.Point) float64 {
		switch {
		case point.Gap:
			return math.NaN()
		case perNode:
			return point.PerNode
		}
		return point.Kemeny
	}
	jumps := widget.Series{Label: "the largest component jumps", Colour: "walk", Points: true, NoLine: true}
	size, most := len(points)/mostPoints+1, 0
	if !perNode {
		most = slices.MaxFunc(points, func(a, b timeline.Point) int { return a.Nodes - b.Nodes }).Nodes
	}
	for first := 0; first < len(points); first += size {
		end := min(first+size, len(points))
		peak := slices.MaxFunc(points[first:end], func(a, b timeline.Point) int { return cmp.Compare(figure(a), figure(b)) }) // NaN is least
		line.X, line.Y = append(line.X, peak.Start), append(line.Y, figure(peak))
		if !perNode && hasLargeJump(points[max(first-1, 0):end], most) {
			jumps.X, jumps.Y = append(jumps.X, peak.Start), append(jumps.Y, figure(peak))
		}
	}
	all := []widget.Series{line}
	if len(jumps.X) > 0 {
		all = append(all, jumps)
	}
	return widget.Plot{
		X: widget.Axis{Label: "start of the window", Time: p.series.Dates}, Y: widget.Axis{Label: line.Label},
		Series: all, Height: 190, Marker: &points[p.At].Start, Click: "contacts-jump",
	}
}

// hasLargeJump looks at the points after the first. Jumps between components that
// are small beside the largest of all would bury the line.
func hasLargeJump(points []timeline.Point, most int) bool {
	for i, point := range points[1:] {
		if point.Jump && 5*max(point.Nodes, points[i].Nodes) >= 2*most {
			return true
		}
	}
	return false
}

// mostPoints keeps a redraw quick enough to scrub, at a few points a pixel. A
// longer series shows the peak of each stretch.
const mostPoints = 2500

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func moment(s *series, x float64) string {
	if !s.Dates {
		return number(x)
	}
	return time.UnixMilli(int64(math.Round(1000 * x))).UTC().Format("2006-01-02 15:04:05.999")
}

// span writes when a window begins and ends, with the day only once.
func span(s *series, point timeline.Point) string {
	start, end := moment(s, point.Start), moment(s, point.End)
	if day, _, dated := strings.Cut(start, " "); dated {
		end = strings.TrimPrefix(end, day+" ")
	}
	return start + " to " + end
}

// exportVersion numbers the layout of the download.
const exportVersion = "1"

// seriesCSV has the command's columns and a version. The places of the columns are a
// stored format, in which date, method, gap and jump come last, and start and end are dates.
func seriesCSV(s *series) []byte {
	arrange := func(row []string, version string) []string {
		const date, method, gap = 2, 7, 12
		return slices.Concat(row[:date], row[date+1:method], row[method+1:gap], []string{version, row[date], row[method]}, row[gap:])
	}
	rows := [][]string{arrange(answers.TimelineColumns, "version")}
	for _, p := range s.Points {
		row := answers.TimelineRow(p, s.Dates, number)
		row[0], row[1] = moment(s, p.Start), moment(s, p.End)
		rows = append(rows, arrange(row, exportVersion))
	}
	return widget.CSV(rows)
}

// rough writes a window's κ shortly enough to follow while scrubbing.
func rough(kemeny, radius float64) string { return widget.Brief(kemeny, radius, !(radius > 0)) }
