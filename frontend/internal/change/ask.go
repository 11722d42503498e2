package change

import (
	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// ask calls the engine about the present graph, and keeps the call in task. The
// parameters name that graph by a hash. Only an engine that does not know it, as
// after a reload or a crash, is sent all the edits.
func ask[P, U, R any](v *View, task **app.Task, op protocol.Op[P, U, R], params func(protocol.Edits) P, r app.Request[P, U, R]) {
	edits, again := v.present(), r
	r.Params, r.Done = params(edits), func(result R, data []byte, err error) {
		if !protocol.Has(err, protocol.Behind) {
			again.Done(result, data, err)
			return
		}
		edits = v.present()
		edits.All = v.edits()
		again.Params = params(edits)
		*task = app.Call(v.host, op, again)
	}
	*task = app.Call(v.host, op, r)
}
