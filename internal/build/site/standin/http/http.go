// Package http takes the place of net/http in the page's binary. It has only
// the names that templ's server-side code mentions, and the page calls none.
package http

import (
	"context"
	"net/url"
)

type (
	// Header stands for net/http's.
	Header map[string][]string
	// Request stands for net/http's.
	Request struct{ URL *url.URL }
	// Handler stands for net/http's.
	Handler interface {
		ServeHTTP(ResponseWriter, *Request)
	}
	// Flusher stands for net/http's.
	Flusher interface{ Flush() }
	// ResponseWriter stands for net/http's.
	ResponseWriter interface {
		Header() Header
		Write([]byte) (int, error)
		WriteHeader(status int)
	}
)

// StatusInternalServerError stands for net/http's.
const StatusInternalServerError = 500

const absent = "the page is built without net/http"

// Error stands for net/http's.
func Error(ResponseWriter, string, int) { panic(absent) }

func (Header) Set(_, _ string)                        { panic(absent) }
func (*Request) Context() context.Context             { panic(absent) }
func (*Request) WithContext(context.Context) *Request { panic(absent) }
