package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"gvcsr/experiments"
	"gvcsr/internal/testkit"
)

const (
	label = `=</script><b>,&`
	spec  = `title: "` + label + `"
train: sample-train
test: sample-test
images: 2
crop: 64
panels: [{gamma: 1}, {gamma: 2}]
patches: 800
dictionary: {params: {sparsity: 3, iterations: 1}}
tuning: {mosaic: 64, steps: [8, 20, 50], rates: [0.4, 0.8, 1.5]}
methods:
  omp-l: {label: "` + label + `", sweep: {sparsity: [1, 2, 3, 4, 6]}}
  ormp: {sweep: {sparsity: [1, 2]}}
  rdomp: {sweep: {step: [10, 25, 60]}}
figures: [{name: alone, methods: [omp-l]}]
claims: [{text: it wins, method: rdomp}, {text: it loses, method: ormp, against: rdomp}]
`
	firstPanel = "γ = 1"
	frame      = ".panel .frame"
)

// A mailedReport is open in a browser, and the run's other files are elsewhere.
type mailedReport struct {
	*browser
	dir    string     // of the run
	points [][]string // its points.csv
}

func TestReportInABrowser(t *testing.T) {
	program := testkit.NeedProgram(t, "chromium", "chromium-browser", "google-chrome")
	s := mailedReport{dir: runSpec(t)}
	mailed := filepath.Join(t.TempDir(), "report.html")
	if err := os.Rename(filepath.Join(s.dir, "report.html"), mailed); err != nil {
		t.Fatal(err)
	}
	s.browser = openBrowser(t, program, mailed)
	s.points = s.parseCSV(s.file("points.csv"))

	// A browser is slow to start, so all share one, each with the page loaded anew.
	for _, check := range []func(){s.labels, s.keys, s.drags, s.files, s.crops, s.back, s.phone} {
		check()
		s.do(chromedp.MouseEvent("mouseMoved", 0, 0), chromedp.Navigate("about:blank"), chromedp.Navigate(s.address))
	}
	if faults := s.heard(); len(faults) > 0 {
		t.Errorf("faults: %q", faults)
	}
	// The listener does hear a page that misbehaves.
	value[bool](s.browser, `(console.error("x"), new Image().src = "absent.png", true)`)
	faults := strings.Join(s.heard(), " ")
	if !strings.Contains(faults, "console.error") || !strings.Contains(faults, "a request for file:") {
		t.Errorf("of an error and a request, only %q were heard", faults)
	}
	s.withoutScripts()
}

func runSpec(t *testing.T) (dir string) {
	path, dir := filepath.Join(t.TempDir(), "live.yaml"), t.TempDir()
	if err := os.WriteFile(path, []byte(spec), 0o666); err != nil {
		t.Fatal(err)
	}
	e, err := experiments.Open(t.Context(), path, experiments.Options{Out: dir, Set: []string{"methods.ormp=null"}})
	if err == nil {
		err = e.Run(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func (s mailedReport) text(expression string) string {
	s.Helper()
	return value[string](s.browser, expression)
}

func (s mailedReport) file(name string) []byte {
	data, err := os.ReadFile(filepath.Join(s.dir, name))
	s.must(err)
	return data
}

func (s mailedReport) parseCSV(data []byte) [][]string {
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	s.must(err)
	return rows
}

func (s mailedReport) labels() {
	got := s.text(`[document.title, $(".legend span").textContent, $("[name=left]").value,
		$$("b:not(.verdicts b)").length].join(" ")`)
	if got != strings.Repeat(label+" ", 3)+"0" {
		s.Errorf("the label, three times, and the count of elements that it made: %s", got)
	}
	// The spec's figure lacks RDOMP, of which the headline speaks.
	got = s.text(`$$(".legend").map(legend => legend.querySelectorAll("label").length).join()`)
	if got != "2,1" {
		s.Errorf("the charts have %s methods", got)
	}
	page := s.text(`$("body").innerText`)
	for _, want := range []string{
		"mean over 2 panels", "γ is the", "Bold type", "whole 95% interval", "RDOMP against " + label,
		"it loses", "This run lacks the method ORMP.",
	} {
		if !strings.Contains(page, want) {
			s.Errorf("the page does not say %q", want)
		}
	}
	if strings.Contains(page, "paper") {
		s.Errorf("the page of a user's spec speaks of a paper:\n%s", page)
	}
	for _, name := range value[[]string](s.browser, `$$("a:not(nav a)").map(a => a.getAttribute("href"))`) {
		s.file(name)
	}
}

var readout = regexp.MustCompile(`^(.*)\nRate \(bits per pixel\): (.*)\nPSNR \(dB\): (.*)\nSetting: (.*)$`)

// expectReadout holds the point that the page shows to points.csv, and returns its setting.
func (s mailedReport) expectReadout(method, name, image string) string {
	s.Helper()
	text := s.text(`$(".readout").hidden ? "" : $(".readout").innerText`)
	shown := readout.FindStringSubmatch(text)
	if shown == nil || shown[1] != name {
		s.Fatalf("the readout of %s is %q", name, text)
	}
	s.expectPoint(firstPanel, method, shown[4], image, shown[2:4])
	return shown[4]
}

// expectPoint holds a rate and a PSNR to the rows of points.csv: those of one image, or their mean.
func (s mailedReport) expectPoint(panel, method, setting, image string, figures []string) {
	s.Helper()
	for i, column := range []int{5, 6} {
		var sum, n float64
		for _, row := range s.points {
			if row[1] == panel && row[2] == method && row[3] == setting && (image == "" || row[4] == image) {
				v, _ := strconv.ParseFloat(row[column], 64)
				sum, n = sum+v, n+1
			}
		}
		if got, _ := strconv.ParseFloat(figures[i], 64); !(math.Abs(got-sum/n) < 1e-5*got) {
			s.Errorf("the page has %s, but %s is %g in points.csv", figures[i], s.points[0][column], sum/n)
		}
	}
}

func (s mailedReport) curves() int {
	return value[int](s.browser, `$(".panel").querySelectorAll(".curve").length`)
}

func (s mailedReport) keys() {
	// The keyboard reads points, and the pointer finds the same one where the ring stood.
	s.tabTo(".panel")
	first := s.expectReadout("omp-l", label, "")
	s.do(chromedp.KeyEvent(kb.ArrowRight))
	if s.expectReadout("omp-l", label, "") == first {
		s.Error("the right arrow does not move to another point")
	}
	s.do(chromedp.KeyEvent(kb.ArrowDown))
	setting := s.expectReadout("rdomp", "RDOMP", "")
	const ring = `(r => [r.x + r.width / 2, r.y + r.height / 2])($(".ring").getBoundingClientRect())`
	at := value[pixel](s.browser, ring)
	s.do(chromedp.KeyEvent("+"))
	if value[pixel](s.browser, ring) == at {
		s.Error("zooming does not move the point")
	}
	s.do(chromedp.KeyEvent("0"), chromedp.KeyEvent(kb.Escape), chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	if got := s.expectReadout("rdomp", "RDOMP", ""); got != setting {
		s.Errorf("the pointer reads %s, not %s", got, setting)
	}
	s.do(chromedp.MouseEvent("mouseMoved", 0, 0))

	// A key hides a curve, its box in the legend shows it again, and the space bar works that box.
	s.do(chromedp.KeyEvent(kb.Home), chromedp.KeyEvent(kb.ArrowDown), chromedp.KeyEvent("h"))
	hidden := s.curves()
	s.click(".legend label:last-child span")
	shown := s.curves()
	s.do(chromedp.KeyEvent(" "))
	if again := s.curves(); hidden != 1 || shown != 2 || again != 1 {
		s.Errorf("%d curves after hiding one, %d after showing it, %d after hiding it again", hidden, shown, again)
	}

	s.do(chromedp.Focus(chromedp.CSS("select.image")), chromedp.KeyEvent(kb.End))
	s.do(chromedp.MouseEvent("mouseMoved", 0, 0))
	s.tabTo(".panel")
	s.expectReadout("omp-l", label, s.points[len(s.points)-1][4])
}

// ranges returns, for each panel of the first chart, the ends of an axis as its ticks give them.
func (s mailedReport) ranges(axis string) [][2]float64 {
	return value[[][2]float64](s.browser, fmt.Sprintf(`[...$(".panels").children].map(panel => {
		const axis = %q, box = panel.querySelector(".frame").getBBox();
		const ticks = [...panel.querySelectorAll("." + axis + "-axis line")];
		const [a, b] = ticks.map(line => [line[axis + "1"].baseVal.value, Number(line.nextSibling.textContent)]);
		const ends = axis === "x" ? [box.x, box.x + box.width] : [box.y + box.height, box.y];
		return ends.map(end => a[1] + (end - a[0]) * (b[1] - a[1]) / (b[0] - a[0]));
	})`, axis))
}

// expectZoom holds both panels to the part of the first one's whole axis that a gesture picks, and then resets them.
func (s mailedReport) expectZoom(name, axis string, low, high float64, gesture func()) {
	s.Helper()
	whole := s.ranges(axis)
	gesture()
	length := whole[0][1] - whole[0][0]
	want := [2]float64{whole[0][0] + low*length, whole[0][0] + high*length}
	for i, got := range s.ranges(axis) {
		if math.Abs(got[0]-want[0])+math.Abs(got[1]-want[1]) > 0.02*length {
			s.Errorf("after %s, panel %d has %s from %.3f, not %.3f", name, i+1, axis, got, want)
		}
	}
	const crosses = `[...$(".panels").children].every(panel => {
		const frame = panel.querySelector(".frame").getBBox(), path = panel.querySelector(".curve path");
		const at = i => path.getPointAtLength(i / 200 * path.getTotalLength());
		const within = (v, from, length) => v > from && v < from + length;
		const inside = ({x, y}) => within(x, frame.x, frame.width) && within(y, frame.y, frame.height);
		return Array.from({length: 200}, (_, i) => at(i)).some(inside);
	})`
	if !value[bool](s.browser, crosses) {
		s.Errorf("%s empties a panel", name)
	}
	s.click(".reset")
	if got := s.ranges(axis); !slices.Equal(got, whole) {
		s.Errorf("the reset after %s gives %.3f, not %.3f", name, got, whole)
	}
}

// stroke returns two places, as shares of the first panel's frame.
func (s mailedReport) stroke(x0, y0, x1, y1 float64) [2]pixel {
	return [2]pixel{s.within(frame, x0, y0), s.within(frame, x1, y1)}
}

func (s mailedReport) drags() {
	drag := func(x0, y0, x1, y1 float64) func() {
		return func() {
			ends := s.stroke(x0, y0, x1, y1)
			s.drag(ends[0], ends[1])
		}
	}
	s.expectZoom("a level drag", "x", 0.2, 0.6, drag(0.2, 0.05, 0.6, 0.05))
	s.expectZoom("a drag that strays", "x", 0.2, 0.6, drag(0.6, 0.95, 0.2, 0.91))
	s.expectZoom("a drag on the rate axis", "x", 0.3, 0.5, drag(0.3, 1.04, 0.5, 0.8))
	s.expectZoom("a drag on the PSNR axis", "y", 0.3, 0.7, drag(-0.04, 0.3, -0.04, 0.7))
	s.expectZoom("a box", "y", 0.2, 0.7, drag(0.1, 0.3, 0.7, 0.8))
	s.expectZoom("a box without curves", "x", 0.5, 0.7, drag(0.5, 0.9, 0.7, 0.99))
}

// svgTexts fails unless the file is well-formed.
func (s mailedReport) svgTexts(file []byte) (texts []string) {
	for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		s.must(err)
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func (s mailedReport) files() {
	const alone = ".figure:nth-of-type(2)"
	for selector, name := range map[string]string{
		alone + " .pdf": "alone.pdf", "#tables .csv": "bd.csv", "#tables .tex": "bd.tex", "#verdicts .tex": "claims.tex",
	} {
		if !bytes.Equal(s.download(selector, name), s.file(name)) {
			s.Errorf("the page's %s differs from the run's", name)
		}
	}
	s.click(alone + " .printed input")
	printed, saved := s.svgTexts(s.download(alone+" .svg", "alone.svg")), s.svgTexts(s.file("alone.svg"))
	if !slices.Equal(printed, saved) {
		s.Errorf("the printed SVG says %q, and the run's %q", printed, saved)
	}

	s.click(".legend label:last-child span")
	ends := s.stroke(0.3, 0.5, 0.45, 0.5)
	s.drag(ends[0], ends[1])
	file := s.download(".svg", "live-all.svg")
	texts := s.svgTexts(file)
	curves := bytes.Count(file, []byte(`class="curve"`))
	if curves != 2 || !slices.Contains(texts, label) || slices.Contains(texts, "RDOMP") {
		s.Errorf("with RDOMP hidden, the SVG is %s", file)
	}
	// The rates of the first panel's ticks follow its title, and are all far below any PSNR.
	onScreen, ticks := s.ranges("x")[0], []float64{}
	for _, text := range texts[slices.Index(texts, firstPanel)+1:] {
		tick, _ := strconv.ParseFloat(text, 64)
		if tick > 10 {
			break
		}
		ticks = append(ticks, tick)
	}
	if len(ticks) < 2 || ticks[0] < onScreen[0] || slices.Max(ticks) > onScreen[1] {
		s.Errorf("the screen has the rates %.3f, and the SVG %g", onScreen, ticks)
	}

	rows := s.parseCSV(s.download(".csv", "live-all.csv"))
	if strings.Join(rows[0], "|") != "Panel|Curve|Point|Rate (bits per pixel)|PSNR (dB)|Mark" || len(rows) < 5 {
		s.Fatalf("the CSV is %q", rows)
	}
	for _, row := range rows[1:] {
		s.expectPoint(row[0], "omp-l", row[2], "", row[3:5])
		if row[1] != "'"+label {
			s.Errorf("the CSV has the curve %q", row[1])
		}
	}
}

// sides names the crop that each canvas of the comparison really shows, if its caption agrees.
const sides = `$$(".trio figure").map(f => {
	const data = c => c.getContext("2d").getImageData(0, 0, c.width, c.height).data.join();
	const same = $$(".gallery figure").find(tile => {
		const image = tile.firstChild, copy = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
		copy.getContext("2d").drawImage(image, 0, 0);
		return data(copy) === data(f.firstChild);
	});
	if (!same?.dataset.method) return same ? "original" : "other";
	const name = same.dataset.method + ": " + Number(same.dataset.bpp).toFixed(3);
	return f.textContent.startsWith(name) ? name : "mislabelled";
}).join("|")`

func (s mailedReport) crops() {
	s.tabTo("[name=rate]")
	low := s.text(sides)
	s.do(chromedp.KeyEvent(kb.End))
	high := s.text(sides)
	pair := regexp.MustCompile(`^` + label + `: ([\d.]+)\|original\|RDOMP: ([\d.]+)$`)
	for _, shown := range []string{low, high} {
		rates := pair.FindStringSubmatch(shown)
		if rates == nil || low == high {
			s.Fatalf("the crops are %s, and at the highest rate %s", low, high)
		}
		left, _ := strconv.ParseFloat(rates[1], 64)
		right, _ := strconv.ParseFloat(rates[2], 64)
		if max(left/right, right/left) > 1.1 {
			s.Errorf("the rates of %s are not alike", shown)
		}
	}
	s.tabTo("[name=error]")
	s.do(chromedp.KeyEvent(" "))
	if s.text(sides) != "other|original|other" {
		s.Error("the crops do not give way to their errors")
	}
}

func (s mailedReport) back() {
	const all = `JSON.stringify([
		$$("input, select").map(control => control.type === "checkbox" ? control.checked : control.value),
		$$(".panel h4").map(title => title.textContent), $$(".curve").length,
		$$(".drawing").map(drawing => drawing.hidden), ` + sides + `])`
	fresh := s.text(all)
	for _, selector := range []string{"select.image", "[name=group]", "[name=left]"} {
		s.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(kb.End))
	}
	s.click(".legend label:last-child span")
	s.click(".figure:nth-of-type(2) .printed input")
	s.click("nav a:last-child")
	left := s.text(all)
	s.do(chromedp.Navigate("about:blank"), chromedp.NavigateBack())
	if got := s.text(all); got != left || got == fresh {
		s.Errorf("the page was left as\n%s\nand after Back is\n%s", left, got)
	}
}

func (s mailedReport) phone() {
	s.do(chromedp.EmulateViewport(390, 800, chromedp.EmulateMobile, chromedp.EmulateTouch), chromedp.Reload())
	s.expectZoom("a swipe", "x", 0.2, 0.6, func() { s.swipe(s.stroke(0.2, 0.5, 0.6, 0.5)) })
	s.expectZoom("a swipe on the PSNR axis", "y", 0.3, 0.7, func() { s.swipe(s.stroke(-0.05, 0.3, -0.05, 0.7)) })
	s.expectZoom("a pinch", "x", 0.25, 0.75, func() {
		s.swipe(s.stroke(0.4, 0.5, 0.3, 0.5), s.stroke(0.6, 0.5, 0.7, 0.5))
	})
	s.expectZoom("an upright pinch", "y", 0.25, 0.75, func() {
		s.swipe(s.stroke(0.5, 0.4, 0.5, 0.3), s.stroke(0.5, 0.6, 0.5, 0.7))
	})

	up := s.stroke(0.5, 0.9, 0.5, 0.3)
	before := value[float64](s.browser, "scrollY")
	s.swipe(up)
	if value[bool](s.browser, fmt.Sprintf(`scrollY <= %g || !$(".reset").disabled`, before)) {
		s.Error("a swipe up a panel does not just scroll the page")
	}

	got := s.text(`(box => {
		box.scrollLeft = 10000;
		const name = box.querySelector("td.name"), offset = name.getBoundingClientRect().x - box.getBoundingClientRect().x;
		const above = getComputedStyle(name, "::before").content;
		return [box.scrollLeft > 50, Math.round(offset), above, name.textContent, $("html").scrollWidth].join("|");
	})($("#tables .scroll"))`)
	if want := `true|0|"` + firstPanel + `"|` + label + "|390"; got != want {
		s.Errorf("a table that is scrolled to its end has %s, not %s", got, want)
	}
	s.do(chromedp.EmulateReset())
}

func (s mailedReport) withoutScripts() {
	off := emulation.SetScriptExecutionDisabledParams{Value: true}
	_, err := chromedp.Call(s.ctx, emulation.SetScriptExecutionDisabled, off)
	s.must(err)
	s.do(chromedp.Reload())
	visible, err := chromedp.Run(s.ctx, chromedp.Evaluate[string](
		`[".drawing svg", "#tables table", ".gallery img", ".beside", ".live", ".compare", ".take"]
			.filter(s => [...document.querySelectorAll(s)].some(e => e.checkVisibility())).join()`))
	s.must(err)
	if visible != ".drawing svg,#tables table,.gallery img,.beside" {
		s.Errorf("without JavaScript one sees %s", visible)
	}
}
