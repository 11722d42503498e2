//go:build packaged

package main

import (
	"context"
	"embed"
	"io/fs"
)

//go:embed dist/site
var built embed.FS

// siteFiles returns the site that `./build.sh package` put in this binary.
func siteFiles(context.Context) (fs.FS, error) { return fs.Sub(built, "dist/site") }
