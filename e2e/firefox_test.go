package e2e

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/internal/build/serve"
	"github.com/twoforest/twoforest/internal/build/tools"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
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
user_pref("marionette.port", 0);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("network.dns.disabled", true);
`

// marionette drives Firefox by its own protocol, in which a message is its length, a colon and JSON.
type marionette struct {
	t  *testing.T
	to net.Conn
	in *bufio.Reader
}

func startFirefox(t *testing.T) *marionette {
	firefox, err := tools.Firefox.Find()
	if err != nil {
		refdata.Unavailable(t, err.Error())
	}
	ctx, cancel := context.WithCancel(t.Context())
	profile := filepath.Dir(writeFile(t, "user.js", firefoxPrefs))
	command := exec.CommandContext(ctx, firefox, "--headless", "--no-remote", "--marionette", "--profile", profile)
	command.Env = append(command.Environ(), "HOME="+profile)
	start(t, command, cancel)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		port, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort")) // missing until it listens
		if len(port) == 0 {
			continue
		}
		connection := testkit.Must(net.Dial("tcp", "127.0.0.1:"+strings.TrimSpace(string(port))))
		t.Cleanup(func() { _ = connection.Close() })
		m := &marionette{t, connection, bufio.NewReader(connection)}
		m.receive() // the greeting
		m.call("NewSession", map[string]any{"timeouts": map[string]any{"script": patience.Milliseconds()}})
		return m
	}
	t.Fatal("Firefox did not start")
	return nil
}

func (m *marionette) receive() []byte {
	length := testkit.Must(m.in.ReadString(':'))
	message := make([]byte, testkit.Must(strconv.Atoi(strings.TrimSuffix(length, ":"))))
	testkit.Must(io.ReadFull(m.in, message))
	return message
}

func (m *marionette) call(command string, parameters map[string]any) json.RawMessage {
	m.t.Helper()
	request := testkit.Must(json.Marshal([]any{0, 1, "WebDriver:" + command, parameters}))
	testkit.Must(fmt.Fprintf(m.to, "%d:%s", len(request), request))
	var reply [4]json.RawMessage // kind, number, error, result
	if err := json.Unmarshal(m.receive(), &reply); err != nil || string(reply[2]) != "null" {
		m.t.Fatalf("%s: %v %.2000s", command, err, reply[2])
	}
	return reply[3]
}

// run opens an address, and decodes what a script there returns.
func (m *marionette) run(address, script string, result any) {
	m.t.Helper()
	m.call("Navigate", map[string]any{"url": address})
	if err := json.Unmarshal(m.call("ExecuteScript", map[string]any{"script": script, "args": []any{}}), &struct{ Value any }{result}); err != nil {
		m.t.Fatal(err)
	}
}

func TestFirefoxDoesTheMainJob(t *testing.T) {
	firefox, edges := startFirefox(t), gridEdges(60)
	want := testkit.Must(kc.Estimate(t.Context(), graph.Grid(60, 60), kc.Options{Method: kc.Exact})).Kemeny
	script := string(testkit.Must(os.ReadFile("testdata/smoke.js"))) + fill("return smoke(%s);", []any{edges})
	for _, address := range []string{listen(t, siteHandler(t)).URL + "/", fileURL(filepath.Join(built(t).Dir(), serve.OneFile))} {
		var got struct {
			Exact, Sampled, Tracked, Truth string
			Workers                        int
		}
		firefox.run(address+"#/estimate", script, &got)
		near(t, "exact", parseNumber(t, got.Exact), want, 1e-9)
		near(t, "cut", parseNumber(t, got.Sampled), want, 0.02)
		near(t, "Change", parseNumber(t, got.Tracked), want, 0.02)
		near(t, "Compare", parseNumber(t, got.Truth), want, 1e-9)
		if got.Workers != 2 {
			t.Errorf("%s: %d workers delivered trees", address, got.Workers)
		}
	}
	var notice string
	firefox.run(fileURL(filepath.Join(built(t).Dir(), "index.html")), `return document.querySelector("#from-disk").textContent`, &notice)
	if !strings.Contains(notice, serve.OneFile) {
		t.Errorf("from a disk, the site says %q", notice)
	}
}
