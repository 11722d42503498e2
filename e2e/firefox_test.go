package e2e

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/twoforest/twoforest/internal/refdata"
	"github.com/twoforest/twoforest/internal/tools"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

// firefoxPrefs keep a new profile from calling its maker.
const firefoxPrefs = `
user_pref("app.normandy.enabled", false);
user_pref("app.update.enabled", false);
user_pref("browser.aboutwelcome.enabled", false);
user_pref("browser.region.update.enabled", false);
user_pref("browser.safebrowsing.malware.enabled", false);
user_pref("browser.safebrowsing.phishing.enabled", false);
user_pref("browser.startup.homepage_override.mstone", "ignore");
user_pref("datareporting.policy.dataSubmissionEnabled", false);
user_pref("dom.push.connection.enabled", false);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("network.dns.disabled", true);
`

// Firefox needs no driver here: testdata/smoke.html uses the site in a frame, as
// a user would, and posts what it saw.
func TestFirefoxDoesTheMainJob(t *testing.T) {
	firefox, err := tools.Firefox.Find()
	if err != nil {
		refdata.Unavailable(t, err.Error())
	}
	graphFile := writeFile(t, "grid.txt", gridEdges(60))
	reports := make(chan []byte, 1)
	mux := http.NewServeMux()
	mux.Handle("/", siteHandler(t))
	mux.Handle("/testdata/", http.FileServer(http.Dir(".")))
	mux.HandleFunc("/grid.txt", func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, graphFile) })
	mux.HandleFunc("POST /report", func(_ http.ResponseWriter, r *http.Request) {
		report, _ := io.ReadAll(r.Body)
		reports <- report
	})
	server := listen(t, mux)

	ctx, cancel := context.WithTimeout(t.Context(), patience)
	profile := filepath.Dir(writeFile(t, "user.js", firefoxPrefs))
	command := exec.CommandContext(ctx, firefox, "--headless", "--no-remote", "--profile", profile, server.URL+"/testdata/smoke.html")
	command.Env = append(command.Environ(), "HOME="+profile)
	start(t, command, cancel)

	var got struct {
		Error, Exact, Sampled string
		Workers               int
	}
	select {
	case report := <-reports:
		if err := json.Unmarshal(report, &got); err != nil || got.Error != "" {
			t.Fatalf("Firefox reports %s", report)
		}
	case <-ctx.Done():
		t.Fatal("Firefox sent no report")
	}
	g, _, err := graphio.ReadFile(graphFile)
	if err != nil {
		t.Fatal(err)
	}
	want, err := kc.Estimate(ctx, g, kc.Options{Method: kc.Exact})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "exact", parseNumber(t, got.Exact), want.Kemeny, 1e-9)
	near(t, "cut", parseNumber(t, got.Sampled), want.Kemeny, 0.02)
	if got.Workers != 2 {
		t.Errorf("%d workers delivered trees", got.Workers)
	}
}
