// Package e2e tests the built product from outside: the page in real browsers,
// and the packages as a user installs them. harness_test.go starts the site and
// Chromium, and page_test.go drives a tab.
package e2e
