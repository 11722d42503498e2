package serve

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"syscall"
	"time"
)

// Listen opens the address, and says what to do if it can't.
func Listen(address string) (net.Listener, error) {
	const windowsInUse = syscall.Errno(10048)
	listener, err := net.Listen("tcp", address)
	switch {
	case errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, windowsInUse):
		return nil, fmt.Errorf("%s is in use, perhaps by another TwoForest: open http://%[1]s/ to see, or choose a free port with --addr 127.0.0.1:0", address)
	case err != nil:
		return nil, fmt.Errorf("can't listen on %q (%w): give --addr a host and a port, such as 127.0.0.1:8080", address, err)
	}
	return listener, nil
}

// Run serves the site until ctx is done, and then lets downloads finish for a moment.
func Run(ctx context.Context, listener net.Listener, site fs.FS) error {
	server := &http.Server{
		Handler:           Handler(site),
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       15 * time.Second,
		WriteTimeout:      5 * time.Minute, // the largest file, over a slow link
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}
