//go:build !js

package main

import (
	"fmt"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
)

func main() {
	browser := offstage.New("")
	start(app.New(browser))
	fmt.Print(browser.HTML["app"])
}
