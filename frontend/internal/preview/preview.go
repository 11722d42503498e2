// Package preview shows how a file was read, and lets the user change that.
package preview

import "github.com/twoforest/twoforest/frontend/internal/app"

// Panel is the preview of the file that was read last: that of host.Attempt()
// if that failed, and else that of the loaded graph. To read it another way, it
// calls host.Load with the same Source and other Options.
type Panel struct{ host *app.Host }

// New returns the panel.
func New(host *app.Host) *Panel { return &Panel{host} }
