package report_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// A browser has a report open, and notes all that the page should not do.
type browser struct {
	*testing.T
	ctx       context.Context
	address   string
	downloads string // a folder

	mu     sync.Mutex
	faults []string
}

func openBrowser(t *testing.T, program, report string) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WindowSize(1280, 1000),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-back-forward-cache", true), // which would hide what a page forgets
		chromedp.StartTimeout(2*time.Minute))
	ctx, stopClock := context.WithTimeout(context.Background(), 5*time.Minute)
	ctx, stopProgram := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopProgram(); stopClock() })
	b := &browser{T: t, ctx: ctx, address: (&url.URL{Scheme: "file", Path: report}).String(), downloads: t.TempDir()}
	b.must(chromedp.Listen(ctx, b.hear))
	b.do(chromedp.Navigate(b.address))
	_, err := chromedp.CallBrowser(ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.downloads})
	b.must(err)
	return b
}

func (b *browser) hear(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if e.Request.URL != b.address && !strings.HasPrefix(e.Request.URL, "data:") {
			b.faults = append(b.faults, "a request for "+e.Request.URL)
		}
	case *runtime.EventExceptionThrown:
		b.faults = append(b.faults, (&chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}).Error())
	case *runtime.EventConsoleAPICalled:
		b.faults = append(b.faults, fmt.Sprint("console.", e.Type))
	case *log.EventEntryAdded:
		b.faults = append(b.faults, e.Entry.Text)
	}
}

func (b *browser) heard() []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.faults)
}

func (b *browser) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err, b.heard())
	}
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.must(chromedp.Do(b.ctx, steps...))
}

// value waits for the page to be drawn, and then evaluates an expression. $ finds an element, and $$ all.
func value[T any](b *browser, expression string) T {
	b.Helper()
	script := `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => {
		const $ = s => document.querySelector(s), $$ = s => [...document.querySelectorAll(s)];
		return ` + expression + `})`
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	b.must(err)
	return v
}

// tabTo moves the focus by the keyboard alone.
func (b *browser) tabTo(selector string) {
	b.Helper()
	for range 60 {
		b.do(chromedp.KeyEvent(kb.Tab))
		if value[bool](b, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
			return
		}
	}
	b.Fatalf("the tab key does not reach %s", selector)
}

// A pixel is a place in the window.
type pixel [2]float64

// within scrolls to an element, and returns the place at the given shares of its width and height.
func (b *browser) within(selector string, x, y float64) pixel {
	b.Helper()
	return value[pixel](b, fmt.Sprintf(`(e => {
		e.scrollIntoView({block: "center"});
		const r = e.getBoundingClientRect();
		return [r.x + %g * r.width, r.y + %g * r.height];
	})($(%q))`, x, y, selector))
}

func (b *browser) click(selector string) {
	b.Helper()
	at := b.within(selector, 0.5, 0.5)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (b *browser) drag(from, to pixel) {
	b.Helper()
	b.do(chromedp.MouseEvent("mouseMoved", from[0], from[1]),
		chromedp.MouseEvent("mousePressed", from[0], from[1], chromedp.ButtonLeft, chromedp.ClickCount(1)),
		chromedp.MouseEvent("mouseMoved", to[0], to[1], chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseReleased", to[0], to[1], chromedp.ButtonLeft, chromedp.ClickCount(1)),
		chromedp.MouseEvent("mouseMoved", 0, 0))
}

// swipe moves fingers, each from its first place to its second.
func (b *browser) swipe(fingers ...[2]pixel) {
	b.Helper()
	touch := func(kind input.DispatchTouchEventType, points []*input.TouchPoint) {
		params := input.DispatchTouchEventParams{Type: kind, TouchPoints: points}
		_, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, params)
		b.must(err)
	}
	at := func(share float64) (points []*input.TouchPoint) {
		for i, f := range fingers {
			x, y := f[0][0]+share*(f[1][0]-f[0][0]), f[0][1]+share*(f[1][1]-f[0][1])
			points = append(points, &input.TouchPoint{X: x, Y: y, ID: new(float64(i))})
		}
		return points
	}
	touch("touchStart", at(0))
	for _, share := range []float64{0.25, 0.5, 0.75, 1} {
		touch("touchMove", at(share))
	}
	touch("touchEnd", []*input.TouchPoint{})
}

// download clicks a button, and returns the file that it is to give.
func (b *browser) download(selector, name string) []byte {
	b.Helper()
	b.click(selector)
	path := filepath.Join(b.downloads, name)
	for b.ctx.Err() == nil {
		if data, _ := os.ReadFile(path); len(data) > 0 {
			b.must(os.Remove(path))
			return data
		}
		time.Sleep(20 * time.Millisecond)
	}
	b.Fatalf("%s gives no %s; faults: %q", selector, name, b.heard())
	return nil
}
