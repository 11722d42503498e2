// Command frontend is the page. On js/wasm it runs in the browser. Anywhere
// else it prints the page's first paint, which the site builder puts in the
// HTML so that the text is there before any WebAssembly.
package main

import (
	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/change"
	"github.com/twoforest/twoforest/frontend/internal/compare"
	"github.com/twoforest/twoforest/frontend/internal/estimate"
	"github.com/twoforest/twoforest/frontend/internal/explore"
	"github.com/twoforest/twoforest/frontend/internal/learn"
	"github.com/twoforest/twoforest/frontend/internal/mapview"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
)

func start(host *app.Host) {
	graphs, edits := source.New(host), plan.New(host)
	drawing := mapview.New(host, edits)
	host.Start(
		app.Tab{Name: "learn", Title: "Learn", View: learn.New(host)},
		app.Tab{Name: "estimate", Title: "Estimate", View: estimate.New(host, graphs, edits)},
		app.Tab{Name: "explore", Title: "Explore", View: explore.New(host, graphs, edits, drawing)},
		app.Tab{Name: "change", Title: "Change", View: change.New(host, graphs, edits, drawing)},
		app.Tab{Name: "compare", Title: "Compare", View: compare.New(host, graphs, edits)},
	)
}
