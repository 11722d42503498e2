package app

// Event is something that the user did to an element that has one of these
// attributes, or to a child of it. The attribute's value is the Action.
//
//	attribute      Type                    fields
//	data-click     click                   also Enter and Space, on any element with a tabindex
//	data-input     input                   Name, Value, Checked: at each keystroke or move
//	data-change    change                  Name, Value, Checked, Files: when the user is done, and before any other action
//	data-paste     paste                   Name, Value: the text, which goes into the field unless the event is consumed
//	data-submit    submit                  Form
//	data-key       key                     Key, Tag, Target; on a view's outermost element, wherever the focus is
//	data-hover     enter, leave            by pointer or by keyboard focus
//	data-pointer   down, move, up, cancel  X, Y, Target, Touch: from a press to its release
//	data-visible   show, hide              as the element scrolls into and out of sight
//	data-scene     pick, camera            Value: JSON of the node, edge and name under a click, or of a scene.Camera
//	data-print     print                   just before the page is printed; a click on data-prints asks for that
//	data-fullscreen fullscreen             the element fills the screen, and the user has left that
//	data-shortcut  click                   "undo" or "redo": those keys click it, except in a text field
//	data-drop      drop                    Files, for [Host.Receive]; anywhere else they are taken for a graph
//
// A button keeps one action for one meaning: Stop is never the button that starts.
// An action goes to the view on screen, unless [Host.Route] has claimed the
// part of it before a dot.
type Event struct {
	Type   string `json:"type"`
	Action string `json:"action"`
	Arg    string `json:"arg"` // the element's data-arg

	Name    string            `json:"name"`
	Value   string            `json:"value"`
	Checked bool              `json:"checked"`
	Form    map[string]string `json:"form"`
	Files   []File            `json:"-"`

	Key    string  `json:"key"`    // as KeyboardEvent.key
	Tag    string  `json:"tag"`    // of the focused element, such as "input"
	Target string  `json:"target"` // the nearest data-arg of the focused element, or under the pointer
	X      float64 `json:"x"`      // in the units of the svg's viewBox, or along a chart's x axis
	Y      float64 `json:"y"`
	Touch  bool    `json:"touch"`
	Shift  bool    `json:"shift"`
	Ctrl   bool    `json:"ctrl"` // or Command
	Alt    bool    `json:"alt"`

	consumed, quiet bool
}

// Consume prevents the browser's own response, such as scrolling on an arrow key.
func (e *Event) Consume() { e.consumed = true }

// Quiet skips the redraw of the whole page that follows an event: the view
// ignored the event, or has asked for a [Host.Patch].
func (e *Event) Quiet() { e.quiet = true }
