package protocol

import (
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/kc"
)

// Stage is one of the four in which the method is shown on the map. It is part of saved work.
type Stage string

// The stages.
const (
	Grow    Stage = "grow"
	Cut     Stage = "cut"
	Average Stage = "average"
	Mend    Stage = "mend"
)

// Shot asks for one frame of the method. The same shot always gives the same frame, but for what earlier edits have made of the trees that are mended.
type Shot struct {
	Stage     Stage        `json:"stage"`
	Seed      uint64       `json:"seed,omitempty"`
	Root      string       `json:"root,omitempty"`
	Reference kc.Reference `json:"reference,omitempty"`
	Tree      int          `json:"tree,omitempty"` // from 0
	From      uint64       `json:"from,omitempty"` // the hash of the edits from which the trees are to be mended

	// At is how far a stage has come: steps of the walk, trees averaged, or 1 and 2 for the two moves of a mending.
	// A cut is that with so many larger terms, unless there is an Item or a Line.
	At int `json:"at,omitempty"`

	Item    *Item `json:"item,omitempty"`    // an edge to cut, or a node whose paths to show
	Line    *int  `json:"line,omitempty"`    // of the scene: the edge to cut, if the tree has it
	Restyle bool  `json:"restyle,omitempty"` // the painter has the places of an earlier frame
}

// Frame says what a scene of the method shows.
type Frame struct {
	Caption string
	Facts   [][2]string // each a label and its value
	Refusal string      // why there are no trees

	At, Last int          // as in the Shot, and the most that it can be; an average has no end
	Shown    int          // the number of the tree
	Stride   int          // to add for the next frame of a film
	Item     *Item        // the edge that is cut, or the node whose paths are shown
	Camera   scene.Camera // that shows both edges of a mending

	Kemeny, Radius float64  // of an average; the radius is negative while it is unknown
	Top            []Ranked // the edges that have added most to it
}
