package e2e

import (
	"strconv"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// These act as a hand does: unlike click and set, they neither aim again nor skip the keyboard.

// clickAt is the nth click of a series. The button stays down long enough for a redraw.
func (p *page) clickAt(x, y float64, nth int) {
	p.tb.Helper()
	run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(nth)))
	time.Sleep(60 * time.Millisecond)
	run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x, y, chromedp.ButtonLeft, chromedp.ClickCount(nth)))
}

// tap clicks once where the element is now.
func (p *page) tap(selector string) {
	p.tb.Helper()
	x, y := p.centre(selector)
	p.clickAt(x, y, 1)
}

// doubleClick gives the page time to change between its two clicks.
func (p *page) doubleClick(selector string) {
	p.tb.Helper()
	x, y := p.centre(selector)
	p.clickAt(x, y, 1)
	time.Sleep(150 * time.Millisecond)
	p.clickAt(x, y, 2)
}

// command presses Ctrl and a letter, for one of the browser's editing commands or for none.
func (p *page) command(letter string, commands ...string) {
	p.tb.Helper()
	for _, kind := range []input.DispatchKeyEventType{input.DispatchKeyEventTypeRawKeyDown, input.DispatchKeyEventTypeKeyUp} {
		_, err := chromedp.Call(p.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: kind, Modifiers: 2, Key: letter, Commands: commands})
		p.check(err)
		commands = nil
	}
}

// typeIn clicks a field and types over what it has.
func (p *page) typeIn(selector, keys string) {
	p.tb.Helper()
	p.click(selector)
	p.command("a", "selectAll")
	if keys == "" {
		keys = kb.Backspace
	}
	p.press("", keys)
}

// pasteIn puts text on the clipboard, and pastes it in a field.
func (p *page) pasteIn(selector, text string) {
	p.tb.Helper()
	p.do(`document.body.appendChild(Object.assign(document.createElement("textarea"), {id: "scratch", value: %s})).focus(); scratch.select()`, text)
	p.command("c", "copy")
	p.do(`scratch.remove()`)
	p.click(selector)
	p.command("a", "selectAll")
	p.command("v", "paste")
}

// drop lets go of a file at the top left of the window.
func (p *page) drop(path string) {
	p.tb.Helper()
	p.dropAt(path, 5, 5)
}

func (p *page) dropAt(path string, x, y float64) {
	p.tb.Helper()
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1}
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: x, Y: y, Data: data})
		p.check(err)
	}
}

// waitValue waits until a field or a list has a value.
func (p *page) waitValue(selector, value string) {
	p.tb.Helper()
	p.until("document.querySelector(%s)?.value === %s", selector, value)
}

// waitRow waits until a row of a chain's matrix shows the texts.
func (p *page) waitRow(u int, texts ...string) {
	p.tb.Helper()
	for v, text := range texts {
		p.waitValue(entry(u, v), text)
	}
}

func entry(u, v int) string { return "#passage-entry-" + strconv.Itoa(u) + "-" + strconv.Itoa(v) }

// waitInSight waits until the top of an element is in the window, and nothing covers it.
func (p *page) waitInSight(selector string) {
	p.tb.Helper()
	p.until(`(element => {
		const box = element.getBoundingClientRect();
		return element.contains(document.elementFromPoint(box.x + box.width / 2, box.y + 4));
	})(document.querySelector(%s))`, selector)
}
