// Package curvefile reads the rate-distortion curves of a file that was made elsewhere, by the
// rules of docs/formats/curves.md. What those do not settle it refuses.
//
// Start at Read and ReadPair. A file passes through table.go, which splits it into cells; columns.go,
// which finds their meaning; rows.go, which reads the numbers; and curves.go, which takes the means.
package curvefile

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Options name the columns that their own names do not settle. All may be empty.
// A column may also be given by its number, from 1.
type Options struct {
	Rate, Quality, Picture, Setting string

	Channels string // Y or RGB: those of a quality whose name states none, unless a column does

	Ignore []string // columns that say nothing about the curves
	Where  []string // COLUMN=VALUE: the rows to read. Values for one column are alternatives.
}

// A Curve is what one codec gave, seed after seed.
type Curve struct {
	Name      string
	Means     []Sample // one for each point
	ByPicture []Sample // empty unless there are several pictures

	pictures []string // empty if the file names none
	span     span     // of the mean rates
}

// A Sample is one picture's share of a point or, with no Picture, the mean over the pictures.
type Sample struct {
	Point         int // from 0, through all seeds
	Picture, Seed string
	Rate, Quality float64
}

// A file is a table on its way to curves.
type file struct {
	layout
	path, name string
	options    Options
	text       string
	arrays     arrays // of a JSON file, in place of rows

	rates     []rate // the candidates, in order of preference; the first is read
	qualities []quality

	// The other columns with a meaning.
	picture, seed           int // or none
	setting                 []int
	methods, panels, groups []int // these part the rows into curves

	// picturesStayApart makes a curve of each picture in a column "image", where no setting matches their rows.
	picturesStayApart bool
	// mixesChannels makes the column of the channels part the rows.
	mixesChannels bool
	// summaryNames holds the names such as "average" that have proved to be those of pictures.
	summaryNames map[string]bool

	notes  []string // how the rules were applied
	doubts []string // why the result may be wrong
}

const none = -1

const (
	maxBPP    = 48   // the rate of raw 16-bit colour
	maxCurves = 1000 // far more than a legend holds
)

// Read returns the curves of PSNR against bpp in a file, with notes on how it was read.
// They are to stand beside the PSNR of grey images or, with rgb, beside that over red, green and blue.
func Read(source Source, rgb bool) (curves []Curve, notes []string, err error) {
	channels, run := "Y", "grey images"
	if rgb {
		channels, run = "RGB", "colour images, which is over RGB"
	}
	f, err := open(source.Path, source.Text, source.Options)
	if err != nil {
		return nil, nil, err
	}
	f.heedChannels(channels)
	fit := slices.IndexFunc(f.qualities, func(q quality) bool { return q.channels == channels })
	if fit > 0 {
		f.qualities[0], f.qualities[fit] = f.qualities[fit], f.qualities[0]
	}
	if q := f.qualities[0]; q.channels != channels && q.channels != unstated {
		return nil, nil, f.errorf("%s, so it cannot be compared with the PSNR of %s; give a column psnr-%s",
			f.describeQuality(), run, strings.ToLower(channels))
	}
	f.picturesStayApart = true
	found, err := f.curves()
	if err != nil {
		return nil, nil, err
	}
	if len(found) > maxCurves {
		return nil, nil, f.errorf("%d curves, more than the limit of %d", len(found), maxCurves)
	}
	for _, c := range found {
		curves = append(curves, f.sampled(c))
	}
	r := f.rates[0]
	switch {
	case r.unit == unstated && slices.ContainsFunc(curves, func(c Curve) bool { return c.span.max > maxBPP }):
		return nil, nil, f.errorf("%s states no unit, and is too large for bits per pixel; add a column bpp",
			f.heading(r.column))
	case r.unit != unstated && r.unit != bpp:
		return nil, nil, f.errorf("%s is in %s, not in bits per pixel; add a column bpp", f.heading(r.column), r.unit)
	case len(f.doubts) > 0:
		return nil, nil, errors.New(strings.Join(f.doubts, "\n"))
	case r.unit == unstated:
		f.notef("%s states no unit, so it is read as bits per pixel", f.heading(r.column))
	}
	return curves, f.notes, nil
}

// open finds the header of a file, and the candidates for its axes.
func open(path, text string, options Options) (*file, error) {
	extension := filepath.Ext(path)
	f := &file{path: path, options: options, summaryNames: map[string]bool{}}
	f.name = strings.TrimSuffix(filepath.Base(path), extension)
	read := f.readTable
	if strings.EqualFold(extension, ".json") || strings.HasPrefix(strings.TrimSpace(text), "{") {
		read = f.readCompressAI
	}
	if err := read(text); err != nil {
		return nil, f.errorf("%w", err)
	}
	if !f.hasAxes(f.header) {
		return nil, f.errorf("%s", f.lacks(f.header))
	}
	f.rates, f.qualities = f.axes(f.header)
	return f, nil
}

func (f *file) readTable(text string) error {
	lines := strings.SplitN(text, "\n", maxTitleLines+1)
	lines = lines[:min(len(lines), maxTitleLines)]
	var found bool
	if rate, quality := place(f.options.Rate), place(f.options.Quality); rate != none && quality != none {
		f.layout, found = numberedLayout(lines, rate, quality)
		if !found {
			return fmt.Errorf("found no row with numbers in the columns %d and %d", rate+1, quality+1)
		}
	} else {
		f.layout, found = namedLayout(lines, f.hasAxes)
	}
	if found {
		f.text = text
		return nil
	}
	header, line := likeliestHeader(lines)
	if len(header) > 1 && !f.hasAxes(header) {
		return fmt.Errorf("line %d: %s", line, f.lacks(header))
	}
	return errors.New("there is no header row above the numbers; add one, such as bpp,psnr, " +
		"or give bd the columns by number, as in -rate 1 -quality 2")
}

func (f *file) heading(column int) string { return fmt.Sprintf("%.60q", f.header[column]) }

func (f *file) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", f.path, fmt.Errorf(format, args...))
}

// notef leaves out the folder, since an overlay's notes become part of a run's results.
func (f *file) notef(format string, args ...any) {
	f.notes = append(f.notes, filepath.Base(f.path)+": "+fmt.Sprintf(format, args...))
}

func (f *file) doubtf(format string, args ...any) {
	const enough = 5 // a table of many pictures may raise one for each
	if len(f.doubts) < enough {
		f.doubts = append(f.doubts, f.path+": "+fmt.Sprintf(format, args...))
	}
}

// listed spells the first few items, and counts the rest.
func listed[T any](items []T, few int, spell func(T) string) string {
	var texts []string
	for _, item := range items[:min(few, len(items))] {
		texts = append(texts, spell(item))
	}
	if len(items) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(texts, ", "), len(items)-few)
	}
	return strings.Join(texts, ", ")
}

func quoted(items []string, few int) string {
	return listed(items, few, func(item string) string { return fmt.Sprintf("%.60q", item) })
}

// lines names some rows of a table, or some points of a JSON file.
func (f *file) lines(rows ...*row) string {
	noun := "line"
	if f.arrays != nil {
		noun = "point"
	}
	if len(rows) > 1 {
		noun += "s"
	}
	return noun + " " + listed(rows, 8, func(r *row) string { return strconv.Itoa(r.line) })
}
