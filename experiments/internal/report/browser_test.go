package report_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gvcsr/experiments"
	"gvcsr/internal/testkit"
)

const (
	label = `</script><b>`
	spec  = `title: "` + label + `"
train: sample-train
test: sample-test
images: 2
crop: 48
gamma: 1
patches: 400
dictionary: {params: {sparsity: 3, iterations: 1}}
tuning: {mosaic: 64, steps: [8, 20, 50], rates: [0.4, 0.8, 1.5]}
methods:
  omp-l: {label: "` + label + `", sweep: {sparsity: [1, 3, 6]}}
  rdomp: {sweep: {step: [10, 25, 60]}}
`
)

// A browser has a report open, and notes all that the page should not do.
type browser struct {
	*testing.T
	ctx     context.Context
	address string

	mu     sync.Mutex
	loads  int // of the report itself
	faults []string
}

func openBrowser(t *testing.T, program, report string) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WindowSize(1280, 1000),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.StartTimeout(2*time.Minute))
	ctx, stopClock := context.WithTimeout(context.Background(), 5*time.Minute)
	ctx, stopProgram := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopProgram(); stopClock() })
	b := &browser{T: t, ctx: ctx, address: (&url.URL{Scheme: "file", Path: report}).String()}
	b.must(chromedp.Listen(ctx, b.hear))
	b.do(chromedp.Navigate(b.address))
	return b
}

func (b *browser) hear(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if e.Request.URL == b.address {
			b.loads++
		} else if !strings.HasPrefix(e.Request.URL, "data:") {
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

func (b *browser) heard() (loads int, faults []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.loads, slices.Clone(b.faults)
}

func (b *browser) must(err error) {
	b.Helper()
	if err != nil {
		_, faults := b.heard()
		b.Fatal(err, faults)
	}
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.must(chromedp.Do(b.ctx, steps...))
}

// value waits for the page to be drawn, and then evaluates an expression in which $ finds an element.
func value[T any](b *browser, expression string) T {
	b.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](
		`new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => { const $ = s => document.querySelector(s); return `+expression+` })`,
		chromedp.EvalAwaitPromise))
	b.must(err)
	return v
}

// tabTo moves the focus by the keyboard alone.
func (b *browser) tabTo(selector string) {
	b.Helper()
	for range 60 {
		if b.do(chromedp.KeyEvent(kb.Tab)); value[bool](b, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
			return
		}
	}
	b.Fatalf("the tab key does not reach %s", selector)
}

// inked counts the pixels of the chart that have a curve's colour.
func (b *browser) inked(red, green, blue uint32) int {
	return value[int](b, fmt.Sprintf(`(c => {
		const copy = new OffscreenCanvas(c.width, c.height).getContext("2d");
		copy.drawImage(c, 0, 0);
		return new Uint32Array(copy.getImageData(0, 0, c.width, c.height).data.buffer).filter(p => p === %d).length;
	})($(".panel canvas"))`, uint32(0xff)<<24|blue<<16|green<<8|red))
}

var readout = regexp.MustCompile(`^(.*)\nRate \(bits per pixel\): (.*)\nPSNR \(dB\): (.*)\nSetting: (.*)$`)

// expectPoint holds the point that the page shows to the rows of points.csv: those of one image, or their mean.
func (b *browser) expectPoint(rows [][]string, method, name, image string) (setting string) {
	b.Helper()
	text := value[string](b, `$(".readout").hidden ? "" : $(".readout").innerText`)
	shown := readout.FindStringSubmatch(text)
	if shown == nil || shown[1] != name {
		b.Fatalf("the readout of %s is %q", name, text)
	}
	for i, column := range []int{5, 6} {
		var sum, n float64
		for _, row := range rows {
			if row[2] == method && row[3] == shown[4] && (image == "" || row[4] == image) {
				v, _ := strconv.ParseFloat(row[column], 64)
				sum, n = sum+v, n+1
			}
		}
		if got, _ := strconv.ParseFloat(shown[2+i], 64); !(math.Abs(got-sum/n) < 1e-5*got) {
			b.Errorf("the page shows %q, but %s is %g in points.csv", text, rows[0][column], sum/n)
		}
	}
	return shown[4]
}

func runSpec(t *testing.T) (report string, points [][]string) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "live.yaml"), []byte(spec), 0o666); err != nil {
		t.Fatal(err)
	}
	e, err := experiments.Open(t.Context(), filepath.Join(dir, "live.yaml"), experiments.Options{Out: dir})
	if err == nil {
		err = e.Run(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(filepath.Join(dir, "points.csv"))
	if points, err = csv.NewReader(strings.NewReader(string(data))).ReadAll(); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, "report.html"), points
}

func TestReportInABrowser(t *testing.T) {
	program := testkit.NeedProgram(t, "chromium", "chromium-browser", "google-chrome")
	report, points := runSpec(t)
	b := openBrowser(t, program, report)

	if got := value[string](b, `[document.title, $(".live h3").textContent, $(".legend span").textContent, $("[name=left]").value,
		[...document.querySelectorAll("b")].length].join(" ")`); got != strings.Repeat(label+" ", 4)+"0" {
		t.Errorf("the label, four times, and the count of elements that it made: %s", got)
	}

	// The keyboard reads points, and the pointer finds the same one where the ring stood.
	b.tabTo(".panel")
	first := b.expectPoint(points, "omp-l", label, "")
	if b.do(chromedp.KeyEvent(kb.ArrowRight)); b.expectPoint(points, "omp-l", label, "") == first {
		t.Error("the right arrow does not move to another point")
	}
	b.do(chromedp.KeyEvent(kb.ArrowDown))
	setting := b.expectPoint(points, "rdomp", "RDOMP", "")
	const ring = `(r => [r.x + r.width / 2, r.y + r.height / 2])($(".ring").getBoundingClientRect())`
	at := value[[2]float64](b, ring)
	if b.do(chromedp.KeyEvent("+")); value[[2]float64](b, ring) == at {
		t.Error("zooming does not move the point")
	}
	b.do(chromedp.KeyEvent("0"), chromedp.KeyEvent(kb.Escape), chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	if got := b.expectPoint(points, "rdomp", "RDOMP", ""); got != setting {
		t.Errorf("the pointer reads %s, not %s", got, setting)
	}
	b.do(chromedp.MouseEvent("mouseMoved", 0, 0))

	// A key hides RDOMP's green curve, and its box in the legend shows it again.
	before := b.inked(0x00, 0x9e, 0x73)
	b.do(chromedp.KeyEvent(kb.Home), chromedp.KeyEvent(kb.ArrowDown), chromedp.KeyEvent("h"), chromedp.KeyEvent(kb.Escape))
	hidden := b.inked(0x00, 0x9e, 0x73)
	b.do(chromedp.Click(chromedp.CSS(".legend label:last-child span")))
	if after := b.inked(0x00, 0x9e, 0x73); before == 0 || hidden > 0 || after == 0 {
		t.Errorf("green pixels: %d at first, %d when hidden, %d when shown again", before, hidden, after)
	}
	if b.do(chromedp.KeyEvent(" ")); b.inked(0x00, 0x9e, 0x73) > 0 {
		t.Error("the space bar does not hide the curve of its box")
	}

	b.do(chromedp.Focus(chromedp.CSS("select.image")), chromedp.KeyEvent(kb.End), chromedp.MouseEvent("mouseMoved", 0, 0))
	b.tabTo(".panel")
	b.expectPoint(points, "omp-l", label, points[len(points)-1][4])

	// Each side of the comparison is the very crop that its caption names, until it shows the error.
	const sides = `[...document.querySelectorAll(".trio figure")].map(f => {
		const data = c => c.getContext("2d").getImageData(0, 0, c.width, c.height).data.join();
		const same = [...document.querySelectorAll(".gallery figure")].find(tile => {
			const image = tile.firstChild, copy = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
			copy.getContext("2d").drawImage(image, 0, 0);
			return data(copy) === data(f.firstChild);
		});
		if (!same?.dataset.method) return same ? "original" : "other";
		const name = same.dataset.method + ": " + Number(same.dataset.bpp).toFixed(3);
		return f.textContent.startsWith(name) ? name : "mislabelled";
	}).join("|")`
	b.tabTo("[name=rate]")
	low := value[string](b, sides)
	b.do(chromedp.KeyEvent(kb.End))
	high := value[string](b, sides)
	if pair := regexp.MustCompile(`^` + label + `: [\d.]+\|original\|RDOMP: [\d.]+$`); !pair.MatchString(low) || !pair.MatchString(high) || low == high {
		t.Errorf("the crops are %s, and at the highest rate %s", low, high)
	}
	b.tabTo("[name=error]")
	if b.do(chromedp.KeyEvent(" ")); value[string](b, sides) != "other|original|other" {
		t.Error("the crops do not give way to their errors")
	}

	if loads, faults := b.heard(); loads != 1 || len(faults) > 0 {
		t.Errorf("%d loads of the report; faults: %q", loads, faults)
	}
	// The listener does hear a page that misbehaves.
	value[bool](b, `(console.error("x"), new Image().src = "absent.png", true)`)
	if _, faults := b.heard(); !slices.Contains(faults, "console.error") || !strings.Contains(strings.Join(faults, " "), "a request for file:") {
		t.Errorf("of an error and a request, only %q were heard", faults)
	}

	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	b.must(err)
	b.do(chromedp.Reload())
	visible, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](
		`[".drawing svg", "#tables table", ".gallery img", ".live", ".compare"].filter(s => document.querySelector(s).checkVisibility()).join()`))
	if b.must(err); visible != ".drawing svg,#tables table,.gallery img" {
		t.Errorf("without JavaScript one sees %s", visible)
	}
}
