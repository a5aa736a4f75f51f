// Package curvefile finds the rate-distortion curves in a table that was made elsewhere.
// Whatever it passes over, merges or guesses, it says.
//
// Start at Read and ReadPair. A file goes through open, which finds the columns
// (names.go); entries, which reads the rows; group, which splits them into curves;
// and points, which takes the mean over pictures.
package curvefile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gvcsr/results/internal/sheet"
)

// Options name the columns that the names of this package do not settle. All may be empty.
type Options struct {
	Rate, Quality, Picture, Setting string

	Ignore []string // columns that say nothing about the curves
	Where  []string // COLUMN=VALUE: the rows to read. Values for one column are alternatives.
}

// A Curve has the points of each seed in turn.
type Curve struct {
	Name   string
	Points []Point

	pictures []string
	values   []string // in each column that splits the file
	mixed    string   // why its rows seem to be those of several curves
}

// A Point is the mean of its rows.
type Point struct {
	Rate, Quality float64
	Setting, Seed string

	line int // of its first row
}

// A file is a table on its way to curves.
type file struct {
	path, name string
	options    Options
	json       bool
	arrays     map[string]json.RawMessage // of a JSON file, in place of rows
	table      *sheet.Table
	names      []string // the header, squeezed; "" for a column that is ignored
	warnings   []string

	rates     []rate // the candidates, in order of preference; the first is read
	qualities []quality

	// The other columns with a meaning; -1 or empty where there is none.
	picture, seed   int
	setting         []int
	methods, panels []int // these split the rows into curves, and so do
	groups          []int // those that we do not know, but that group them

	// picturesStayApart makes a curve of each picture in a column "image", where no setting matches their rows.
	picturesStayApart bool
}

// Read returns the curves of PSNR against bpp in a file, with warnings for the user.
// They are to stand beside the PSNR of grey images or, with rgb, beside that over red, green and blue.
func Read(path string, text []byte, rgb bool) ([]Curve, []string, error) {
	f, err := open(path, text, Options{})
	if err != nil {
		return nil, nil, err
	}
	if i := slices.IndexFunc(f.qualities, func(q quality) bool { return q.channels == "RGB" }); rgb && i >= 0 {
		f.qualities = f.qualities[i:]
	}
	f.picturesStayApart = true
	curves, err := f.curves()
	if err != nil {
		return nil, nil, err
	}
	switch name := f.header(f.rates[0].column); f.rates[0].unit {
	case bpp:
	case unstated:
		if slices.ContainsFunc(curves, func(c Curve) bool { return c.span().max > maxBPP }) {
			return nil, nil, f.errorf("%s states no unit, and is too large for bits per pixel; add a column bpp", name)
		}
		f.warnf("%s states no unit, so it is read as bits per pixel", name)
	default:
		return nil, nil, f.errorf("%s is in %s, not in bits per pixel; add a column bpp", name, f.rates[0].unit)
	}
	if q := f.qualities[0]; rgb && q.channels != "RGB" && q.channels != unstated {
		f.warnf("%s, so it is not comparable with RGB PSNR", f.describeQuality())
	} else if !rgb && q.colour() {
		f.warnf("%s, so it is not comparable with the PSNR of grey images", f.describeQuality())
	}
	for _, c := range curves {
		if c.mixed != "" {
			f.warnf("%s", c.mixed)
		}
	}
	return curves, f.warnings, nil
}

// unnamed stands for an empty header, such as that of pandas's index. Squeezed, it is empty too.
const unnamed = "#"

// maxBPP is the rate of raw 16-bit colour.
const maxBPP = 48

func open(path string, text []byte, options Options) (*file, error) {
	extension := filepath.Ext(path)
	f := &file{path: path, name: strings.TrimSuffix(filepath.Base(path), extension), options: options}
	var err error
	if f.json = strings.EqualFold(extension, ".json") || bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")); f.json {
		err = f.readCompressAI(text)
	} else {
		f.table, err = sheet.Parse(string(text), func(cells []string) bool {
			rates, qualities := f.axes(cells)
			return len(rates) > 0 && len(qualities) > 0
		})
	}
	if none, ok := errors.AsType[*sheet.NoHeaderError](err); ok {
		if none.Likeliest.Line == 0 {
			return nil, f.errorf("found no header row above the numbers; add one, such as bpp,psnr")
		}
		return nil, f.errorf("line %d: %s", none.Likeliest.Line, f.lacks(none.Likeliest.Cells))
	} else if err != nil {
		return nil, f.errorf("%w", err)
	}
	if f.rates, f.qualities = f.axes(f.table.Header); len(f.rates) == 0 || len(f.qualities) == 0 {
		return nil, f.errorf("%s", f.lacks(f.table.Header))
	}
	for _, name := range f.table.Header {
		if f.names = append(f.names, cmp.Or(squeezed(name), unnamed)); f.ignores(name) {
			f.names[len(f.names)-1] = ""
		}
	}
	return f, nil
}

func (f *file) ignores(name string) bool {
	return slices.ContainsFunc(f.options.Ignore, func(ignored string) bool { return squeezed(ignored) == squeezed(name) })
}

// axes returns the columns that may be the rate and the quality, the preferred first.
func (f *file) axes(header []string) (rates []rate, qualities []quality) {
	wanted, known := asQuality(cmp.Or(f.options.Quality, "psnr"))
	for i, name := range header {
		if f.ignores(name) || name == "" {
			continue
		}
		r, isRate := asRate(name)
		if r.column = i; f.options.Rate == "" && isRate || f.options.Rate != "" && squeezed(name) == squeezed(f.options.Rate) {
			rates = append(rates, r)
		}
		q, isQuality := asQuality(name)
		if q.column = i; f.json && isQuality && q.channels == unstated {
			q.channels, q.rank = "RGB", 2*slices.Index(channelOrder, "RGB")-1
		}
		if f.options.Quality != "" && squeezed(name) == squeezed(f.options.Quality) {
			q.rank = -1
		} else if !isQuality || !known || q.metric != wanted.metric || q.channels != wanted.channels && (wanted.channels != unstated || q.chroma()) {
			continue
		}
		qualities = append(qualities, q)
	}
	slices.SortStableFunc(rates, func(a, b rate) int { return a.rank - b.rank })
	slices.SortStableFunc(qualities, func(a, b quality) int { return a.rank - b.rank })
	if len(qualities) > 0 && qualities[0].rank < 0 { // the very name that was asked for
		qualities = slices.DeleteFunc(qualities, func(q quality) bool { return q.rank >= 0 })
	}
	return rates, qualities
}

// lacks says which of the two columns a header does not have.
func (f *file) lacks(header []string) string {
	rates, qualities := f.axes(header)
	var missing, flags []string
	if len(rates) == 0 {
		missing, flags = append(missing, cmp.Or(f.options.Rate, "for the rate (such as bpp or kbps)")), append(flags, "-rate")
	}
	if len(qualities) == 0 {
		missing, flags = append(missing, cmp.Or(f.options.Quality, "psnr")), append(flags, "-quality")
	}
	return fmt.Sprintf("no column %s among %s; bd can name one with %s",
		strings.Join(missing, " and no column "), quoted(header, 30), strings.Join(flags, " and "))
}

// checkAxes refuses a choice that nothing settles, and tells of one that is only customary.
func (f *file) checkAxes() error {
	r, q := f.rates[0], f.qualities[0]
	var others []string
	tie := func(chosen, other int, flag string) error {
		if f.names[chosen] == f.names[other] {
			return f.errorf("line %d: two columns are named %s; keep or rename one", f.table.Line, f.names[chosen])
		}
		return f.errorf("line %d: both %s and %s would do; keep one, or name it with bd's %s", f.table.Line, f.header(chosen), f.header(other), flag)
	}
	for _, other := range f.rates[1:] {
		if other.rank == r.rank && (other.unit != bpp || f.names[r.column] != bpp || f.names[other.column] == bpp) {
			return tie(r.column, other.column, "-rate")
		} else if other.unit == r.unit || other.unit == unstated {
			others = append(others, f.table.Header[other.column])
		}
	}
	for _, other := range f.qualities[1:] {
		if other.rank == q.rank {
			return tie(q.column, other.column, "-quality")
		} else if !f.json {
			others = append(others, f.table.Header[other.column])
		}
	}
	if len(others) > 0 {
		f.warnf("read the columns %s and %s, not %s", f.header(r.column), f.header(q.column), quoted(others, 6))
	}
	return nil
}

func (f *file) curves() ([]Curve, error) {
	if err := f.checkAxes(); err != nil {
		return nil, err
	}
	entries, err := f.entries()
	if err != nil {
		return nil, err
	}
	f.group(entries)
	splitting, manyPanels := f.splitting(), len(splitBy(entries, f.panels...)) > 1
	var curves []Curve
	for _, own := range splitBy(entries, splitting...) {
		c := Curve{Name: f.curveName(own[0], manyPanels)}
		for _, column := range splitting {
			c.values = append(c.values, own[0].Cell(column))
		}
		if err := f.points(&c, own); err != nil {
			return nil, err
		}
		curves = append(curves, c)
	}
	f.tellOfMeans(curves, entries)
	return curves, nil
}

func (f *file) describeQuality() string {
	q := f.qualities[0]
	if bare, _ := asQuality(f.table.Header[q.column]); f.json && bare.channels == unstated {
		return "CompressAI's bare " + f.header(q.column) + " is over RGB"
	}
	if q.channels == unstated {
		return f.header(q.column) + " does not say over which channels it is"
	}
	return f.header(q.column) + " is over " + q.channels
}

func (f *file) header(column int) string { return strconv.Quote(f.table.Header[column]) }

func (f *file) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", f.path, fmt.Errorf(format, args...))
}

func (f *file) warnf(format string, args ...any) {
	f.warnings = append(f.warnings, f.path+": "+fmt.Sprintf(format, args...))
}

// listed joins the first few items, and counts the rest.
func listed(items []string, few int) string {
	if len(items) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
	}
	return strings.Join(items, ", ")
}

func quoted(items []string, few int) string {
	items = slices.Clone(items)
	for i := range min(few, len(items)) {
		items[i] = fmt.Sprintf("%.60q", items[i])
	}
	return listed(items, few)
}

// rows names some lines of a table, or some points of a JSON file.
func (f *file) rows(numbers ...int) string {
	noun := "line"
	if f.json {
		noun = "point"
	}
	var items []string
	for _, n := range numbers {
		items = append(items, strconv.Itoa(n))
	}
	if len(items) > 1 {
		noun += "s"
	}
	return noun + " " + listed(items, 8)
}
