package main

import (
	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/dom"
	"github.com/twoforest/twoforest/internal/shell/jsbridge"
)

func main() {
	host := app.New(dom.Browser{})
	dom.Listen(host.Dispatch)
	start(host)
	jsbridge.Global("document").Get("documentElement").Call("setAttribute", "data-ready", "")
	select {}
}
