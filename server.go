// Command twoforest serves the TwoForest page on this machine.
//
//	go run . [--addr 127.0.0.1:8427]
//
// It first builds the site if that is missing or stale. The server only hands
// out files: graphs are read and computed in the browser.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/twoforest/twoforest/internal/build/serve"
)

// version is set when the server is packaged.
var version = "(built from source)"

func main() {
	var flags struct {
		Addr    string           `default:"127.0.0.1:8427" placeholder:"HOST:PORT" help:"Where to listen (${default}). Port 0 takes a free one."`
		Version kong.VersionFlag `help:"Print the version."`
	}
	kong.Parse(&flags,
		kong.Name("twoforest"),
		kong.Description("Serve the TwoForest page on this machine. Your graphs stay in the browser."),
		kong.Vars{"version": "twoforest " + version},
		kong.Exit(func(code int) { os.Exit(min(code, 2)) }),
	)
	if err := run(flags.Addr); err != nil {
		fmt.Fprintln(os.Stderr, "twoforest:", err)
		os.Exit(1)
	}
}

func run(address string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// Listening comes first, so that a taken port is found before a long build.
	listener, err := serve.Listen(address)
	if err != nil {
		return err
	}
	files, err := siteFiles(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("TwoForest is at http://%s/ (Ctrl-C stops it)\n", listener.Addr())
	return serve.Run(ctx, listener, files)
}
