package e2e

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// patience bounds every wait. It guards against a hang, and is no target of speed.
var patience = 3 * time.Minute

func init() { flag.DurationVar(&patience, "patience", patience, "the longest wait for the page") }

// page is a tab with storage of its own. Any error on its console fails the test.
type page struct {
	tb        testing.TB
	ctx       context.Context
	base      string // the address of the site
	downloads string

	mu       sync.Mutex
	errors   []string
	expected []string
}

// open shows the site at a fragment such as "/estimate", 1280 pixels wide.
func open(tb testing.TB, fragment string) *page {
	tb.Helper()
	p := newPage(tb, listen(tb, siteHandler(tb)).URL+"/")
	p.visit(fragment)
	return p
}

// newPage returns a blank tab for the site at base.
func newPage(tb testing.TB, base string) *page {
	tb.Helper()
	return attach(tb, browser(tb), base, chromedp.WithNewBrowserContext())
}

// sibling returns a blank tab that shares p's storage, and a way to close it.
func (p *page) sibling() (*page, context.CancelFunc) {
	p.tb.Helper()
	other := attach(p.tb, p.ctx, p.base)
	return other, func() { _ = chromedp.Cancel(other.ctx) }
}

func attach(tb testing.TB, parent context.Context, base string, options ...chromedp.ContextOption) *page {
	tb.Helper()
	ctx, closeTab := chromedp.NewContext(parent, options...)
	p := &page{tb: tb, ctx: ctx, base: base, downloads: tb.TempDir()}
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err == nil && (message.Type == "error" || message.Type == chromedp.ConsoleException) {
				p.mu.Lock()
				p.errors = append(p.errors, message.Text+" "+message.URL)
				p.mu.Unlock()
			}
		}
	}()
	tb.Cleanup(func() {
		closeTab()
		p.checkConsole()
	})
	p.resize(1280, 900)
	return p
}

// expectError excuses console errors that have the text.
func (p *page) expectError(text string) { p.expected = append(p.expected, text) }

func (p *page) checkConsole() {
	p.mu.Lock()
	defer p.mu.Unlock()
next:
	for _, message := range p.errors {
		for _, text := range p.expected {
			if strings.Contains(message, text) {
				continue next
			}
		}
		p.tb.Errorf("the console shows an error: %s", message)
	}
}

func (p *page) check(err error) {
	p.tb.Helper()
	if err != nil {
		p.tb.Fatal(err)
	}
}

// run runs any action of chromedp.
func run[T any](p *page, action chromedp.Action[T]) T {
	p.tb.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	p.check(err)
	return value
}

// eval returns the value of JavaScript, or of the promise that it gives. Each %s
// in it stands for an argument, as JSON.
func eval[T any](p *page, script string, args ...any) T {
	p.tb.Helper()
	return run(p, chromedp.Evaluate[T](fill(script, args), chromedp.EvalAwaitPromise))
}

func fill(script string, args []any) string {
	parts := strings.SplitN(script, "%s", len(args)+1)
	for i, arg := range args {
		text, _ := json.Marshal(arg)
		parts[i] += string(text)
	}
	return strings.Join(parts, "")
}

// do runs JavaScript for its effect, with arguments as in eval.
func (p *page) do(script string, args ...any) {
	p.tb.Helper()
	eval[chromedp.Void](p, script, args...)
}

// inject runs JavaScript before the scripts of every later document.
func (p *page) inject(script string) {
	p.tb.Helper()
	_, err := chromedp.Call(p.ctx, cdppage.AddScriptToEvaluateOnNewDocument, cdppage.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	p.check(err)
}

// ready selects a page on which Go runs and the saved work is back.
const ready = "html[data-ready] #app:not([data-restoring])"

// visit loads the site afresh at a fragment, and waits until it is ready.
func (p *page) visit(fragment string) {
	p.tb.Helper()
	p.navigate(fragment)
	p.waitFor(ready)
}

func (p *page) navigate(fragment string) {
	p.tb.Helper()
	run(p, chromedp.Navigate("about:blank"))
	run(p, chromedp.Navigate(p.base+"#"+fragment))
}

func (p *page) reload() {
	p.tb.Helper()
	run(p, chromedp.Reload())
	p.waitFor(ready)
}

// front makes this the tab that the user sees. A hidden one's timers are slowed.
func (p *page) front() {
	p.tb.Helper()
	_, err := chromedp.Call(p.ctx, cdppage.BringToFront, cdp.Empty{})
	p.check(err)
}

// show follows the link to a view.
func (p *page) show(view string) {
	p.tb.Helper()
	p.click(`#masthead nav a[href^="#/` + view + `"]`)
	p.waitFor("#view-" + view)
}

// until waits for JavaScript to give something true, with arguments as in eval.
func (p *page) until(script string, args ...any) {
	p.tb.Helper()
	script = fill(script, args)
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	for pause := 5 * time.Millisecond; ; pause = min(2*pause, 100*time.Millisecond) {
		// An error is no failure yet: the document may be between two loads.
		done, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("(async () => Boolean(await ("+script+")))()", chromedp.EvalAwaitPromise))
		if done {
			return
		}
		if ctx.Err() != nil {
			p.tb.Fatalf("gave up waiting for %s (%v); the page says:\n%.3000s", script, err, eval[string](p, "document.body.innerText"))
		}
		time.Sleep(pause)
	}
}

func (p *page) waitFor(selector string) {
	p.tb.Helper()
	p.until("document.querySelector(%s)", selector)
}

// waitText waits until an element has the text in it.
func (p *page) waitText(selector, text string) {
	p.tb.Helper()
	p.until("document.querySelector(%s)?.textContent.includes(%s)", selector, text)
}

func (p *page) count(selector string) int {
	p.tb.Helper()
	return eval[int](p, "document.querySelectorAll(%s).length", selector)
}

// text waits for an element and returns its text, with spaces folded.
func (p *page) text(selector string) string {
	p.tb.Helper()
	p.waitFor(selector)
	return strings.Join(strings.Fields(eval[string](p, "document.querySelector(%s).textContent", selector)), " ")
}

func (p *page) attribute(selector, name string) string {
	p.tb.Helper()
	p.waitFor(selector)
	return eval[string](p, "document.querySelector(%s).getAttribute(%s) ?? ''", selector, name)
}

// number reads an element's text as the page writes numbers.
func (p *page) number(selector string) float64 {
	p.tb.Helper()
	return parseNumber(p.tb, p.text(selector))
}

// centre scrolls to an element and returns its middle in the window.
func (p *page) centre(selector string) (x, y float64) {
	p.tb.Helper()
	p.until("document.querySelector(%s)?.matches(':not(:disabled)')", selector)
	at := eval[[2]float64](p, `(element => {
		element.scrollIntoView({block: "center", behavior: "instant"});
		const box = element.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(document.querySelector(%s))`, selector)
	return at[0], at[1]
}

// guardClick lets the next click through only if it lands on the element.
const guardClick = `(selector => {
	const done = new AbortController();
	globalThis.clickLanded = undefined;
	for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
		addEventListener(type, event => {
			if (globalThis.clickLanded !== false && (type === "pointerdown" || !document.querySelector(selector)?.closest("[data-pointer]"))) {
				globalThis.clickLanded = Boolean(event.target.closest(selector));
			}
			if (!globalThis.clickLanded) { event.stopImmediatePropagation(); event.preventDefault(); }
			if (type === "click") done.abort();
		}, {capture: true, signal: done.signal});
	}
	globalThis.endGuard = () => done.abort();
})(%s)`

// click clicks an element with the mouse. A drawing or a result may arrive and move
// the element while the mouse is on its way: then nothing is clicked, and it aims anew.
func (p *page) click(selector string) {
	p.tb.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		x, y := p.centre(selector)
		p.do(guardClick, selector)
		run(p, chromedp.MouseClickXY(x, y))
		// An error means that the click has loaded another document.
		missed, _ := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("globalThis.endGuard?.(), globalThis.clickLanded === false"))
		if !missed {
			return
		}
	}
	p.tb.Fatalf("something covers %s", selector)
}

// set gives a field, a list or a slider a value, as a user who then leaves it.
func (p *page) set(selector, value string) {
	p.tb.Helper()
	p.waitFor(selector)
	p.do(`(field => {
		field.value = %s;
		for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, {bubbles: true}));
	})(document.querySelector(%s))`, value, selector)
}

// press focuses an element, unless the selector is empty, and types. Package kb has the special keys.
func (p *page) press(selector, keys string) {
	p.tb.Helper()
	if selector != "" {
		p.waitFor(selector)
		p.do("document.querySelector(%s).focus()", selector)
	}
	run(p, chromedp.KeyEvent(keys))
}

// upload picks a file in a file input.
func (p *page) upload(selector, path string) {
	p.tb.Helper()
	p.waitFor(selector)
	run(p, chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}, chromedp.NodeReady))
}

// load picks a graph file in the panel that Estimate, Change and Compare share,
// and waits until it is loaded.
func (p *page) load(path string) {
	p.tb.Helper()
	p.upload("#source-file", path)
	p.until("document.querySelector('#source-name')?.textContent === %s && !document.querySelector('#source-progress')", filepath.Base(path))
}

// download clicks an element, and returns the name and content of the file that it gives.
func (p *page) download(selector string) (name string, content []byte) {
	p.tb.Helper()
	return p.downloadBy(p.click, selector)
}

// downloadBy is download with another way to click.
func (p *page) downloadBy(click func(string), selector string) (name string, content []byte) {
	p.tb.Helper()
	_, err := chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: "allow", BrowserContextID: chromedp.FromContext(p.ctx).BrowserContextID, DownloadPath: p.downloads,
	})
	p.check(err)
	click(selector)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		entries, err := os.ReadDir(p.downloads)
		p.check(err)
		if len(entries) != 1 || strings.HasSuffix(entries[0].Name(), ".crdownload") || strings.HasPrefix(entries[0].Name(), ".") {
			continue
		}
		path := filepath.Join(p.downloads, entries[0].Name())
		if content, _ = os.ReadFile(path); len(content) > 0 {
			p.check(os.Remove(path))
			return entries[0].Name(), content
		}
	}
	p.tb.Fatalf("%s gave no download", selector)
	return "", nil
}

func (p *page) resize(width, height int64) {
	p.tb.Helper()
	run(p, chromedp.EmulateViewport(width, height))
}

// prefer sets the system's preferences: "light" or "dark", and less motion or not.
func (p *page) prefer(scheme string, reducedMotion bool) {
	p.tb.Helper()
	motion := map[bool]string{true: "reduce", false: "no-preference"}[reducedMotion]
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: scheme}, {Name: "prefers-reduced-motion", Value: motion},
	}})
	p.check(err)
}

// keep saves a download beside the photographs, if they are wanted.
func (p *page) keep(name string, content []byte) {
	p.tb.Helper()
	if dir := os.Getenv("TWOFOREST_SHOTS"); dir != "" {
		p.check(errors.Join(os.MkdirAll(dir, 0o755), os.WriteFile(filepath.Join(dir, name), content, 0o644)))
	}
}

// photograph saves an element, wide, on a phone and in the dark, in the folder
// that TWOFOREST_SHOTS names. Without that setting it does nothing.
func (p *page) photograph(name, selector string) {
	p.tb.Helper()
	if os.Getenv("TWOFOREST_SHOTS") == "" {
		return
	}
	for _, look := range []struct {
		name, scheme string
		width        int64
	}{{"phone", "light", 360}, {"dark", "dark", 1280}, {"wide", "light", 1280}} {
		p.resize(look.width, 900)
		p.prefer(look.scheme, eval[bool](p, "matchMedia('(prefers-reduced-motion)').matches"))
		time.Sleep(700 * time.Millisecond) // for transitions and charts
		p.keep(name+"-"+look.name+".png", run(p, chromedp.Screenshot(chromedp.CSS(selector))))
	}
}
