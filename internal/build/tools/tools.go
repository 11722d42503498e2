// Package tools finds the programs that the tests drive.
package tools

import (
	"fmt"
	"os"
	"os/exec"
)

// Tool is a program, and where it may be.
type Tool struct {
	Name    string
	Setting string // the environment variable that names it
	Debian  string // its package
	places  []string
}

// The tools that the tests use.
var (
	Chromium = Tool{"Chromium", "TWOFOREST_CHROMIUM", "chromium", []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable",
		"/Applications/Chromium.app/Contents/MacOS/Chromium",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
		`C:\Program Files\Google\Chrome\Application\chrome.exe`,
	}}
	Firefox = Tool{"Firefox", "TWOFOREST_FIREFOX", "firefox-esr", []string{
		"firefox", "firefox-esr",
		"/Applications/Firefox.app/Contents/MacOS/firefox",
		`C:\Program Files\Mozilla Firefox\firefox.exe`,
	}}
	// QEMU runs a Linux program for arm64.
	QEMU = Tool{"QEMU", "TWOFOREST_QEMU", "qemu-user", []string{"qemu-aarch64", "qemu-aarch64-static"}}
)

// Find returns the tool's path, or an error that says how to get it.
func (t Tool) Find() (string, error) {
	places := t.places
	if chosen := os.Getenv(t.Setting); chosen != "" {
		places = []string{chosen}
	}
	for _, place := range places {
		if path, err := exec.LookPath(place); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s was not found: install it (on Debian, `sudo apt-get install %s`), or set %s to its path", t.Name, t.Debian, t.Setting)
}
