// Package browsers finds the browsers that the tests drive.
package browsers

import (
	"fmt"
	"os"
	"os/exec"
)

// Browser is one kind of browser, and where it may be.
type Browser struct {
	Name    string
	Setting string // the environment variable that names it
	Debian  string // its package
	places  []string
}

// The browsers that the tests use.
var (
	Chromium = Browser{"Chromium", "TWOFOREST_CHROMIUM", "chromium", []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable",
		"/Applications/Chromium.app/Contents/MacOS/Chromium",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
		`C:\Program Files\Google\Chrome\Application\chrome.exe`,
	}}
	Firefox = Browser{"Firefox", "TWOFOREST_FIREFOX", "firefox-esr", []string{
		"firefox", "firefox-esr",
		"/Applications/Firefox.app/Contents/MacOS/firefox",
		`C:\Program Files\Mozilla Firefox\firefox.exe`,
	}}
)

// Find returns the browser's path, or an error that says how to get it.
func (b Browser) Find() (string, error) {
	places := b.places
	if chosen := os.Getenv(b.Setting); chosen != "" {
		places = []string{chosen}
	}
	for _, place := range places {
		if path, err := exec.LookPath(place); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s was not found: install it (on Debian, `sudo apt-get install %s`), or set %s to its path", b.Name, b.Debian, b.Setting)
}
