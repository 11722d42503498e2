package drawing

import (
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/text/clip"
)

// The svg's viewBox, and the margin in it that labels need.
const (
	width, height    = 520, 390
	marginX, marginY = 44, 26
)

// frame maps the layout into the viewBox.
type frame struct {
	places            []float32
	scale, midX, midY float64
}

func newFrame(places []float32) frame {
	low, high := scene.Bounds(places)
	scale := min((width-2*marginX)/(high[0]-low[0]), (height-2*marginY)/(high[1]-low[1]), 6)
	return frame{places, scale, (low[0] + high[0]) / 2, (low[1] + high[1]) / 2}
}

func (f frame) x(u int32) string { return number(width/2 + (float64(f.places[2*u])-f.midX)*f.scale) }
func (f frame) y(u int32) string { return number(height/2 + (float64(f.places[2*u+1])-f.midY)*f.scale) }

func number(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }

func (d *Drawing) radius() float64 { return min(8, max(3, 42/math.Sqrt(float64(d.graph.Nodes())))) }

// label is the text beside a node, which only a small graph has room for.
func (d *Drawing) label(u int32) string {
	if d.graph.Nodes() > labelledNodes {
		return ""
	}
	return clip.Name(d.graph.Name(u), 13)
}

// layer is the edges that share a stroke.
type layer struct {
	stroke Stroke
	ends   [][2]int32
}

// layers groups the edges, with the plain ones at the bottom.
func (d *Drawing) layers() []layer {
	layers := []layer{{stroke: plain}}
	for _, e := range d.edges {
		stroke := d.stroke(e)
		i := slices.IndexFunc(layers, func(l layer) bool { return l.stroke == stroke })
		if i < 0 {
			i, layers = len(layers), append(layers, layer{stroke: stroke})
		}
		layers[i].ends = append(layers[i].ends, [2]int32{e.U, e.V})
	}
	return layers
}

func (l layer) path(f frame) string {
	var path []byte
	for _, ends := range l.ends {
		path = append(path, "M"+f.x(ends[0])+" "+f.y(ends[0])+"L"+f.x(ends[1])+" "+f.y(ends[1])...)
	}
	return string(path)
}

func (l layer) style() string {
	return "stroke:var(--" + l.stroke.Colour + ");stroke-width:" + strconv.FormatFloat(l.stroke.Width, 'g', 3, 64)
}
