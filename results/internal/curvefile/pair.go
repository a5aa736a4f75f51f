package curvefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A Source is a file that holds one curve, or rows from which its options choose one.
type Source struct {
	Path, Text string
	Options    Options
}

// A Pair is an anchor and a test curve that can be compared.
type Pair struct {
	Curves [2]Curve
	// SamePictures says that both have the same several pictures. ByPicture then spells their names alike.
	SamePictures bool

	Metric string  // PSNR, SSIM or MS-SSIM; else the name of the column
	Index  [2]bool // whether the quality is an SSIM or MS-SSIM, not yet in decibels

	Notes  []string // how the rules were applied
	Doubts []string // why the comparison may be wrong
}

// ReadPair reads an anchor and a test curve by like columns. It refuses a pair with doubts, unless force is set.
func ReadPair(sources [2]Source, force bool) (Pair, error) {
	summaryNames := map[string]bool{}
	pair, files, err := readPair(sources, summaryNames)
	if len(summaryNames) > 0 { // what has proved a picture in one file is one in the other
		doubts := files.doubts()
		pair, files, err = readPair(sources, summaryNames)
		pair.Doubts = doubts
	}
	if err != nil {
		return Pair{}, err
	}
	a, b := files[0], files[1]
	if err := cmp.Or(checkOptions(a, b), checkKinds(a, b)); err != nil {
		return Pair{}, err
	}
	doubtChannels(a, b)
	doubtUnits(a, b, pair.Curves)
	a.doubtPictures(b, pair.Curves[0].pictures, pair.Curves[1].pictures)
	b.doubtPictures(a, pair.Curves[1].pictures, pair.Curves[0].pictures)
	pair.Doubts = distinct(slices.Concat(pair.Doubts, files.doubts()))
	if len(pair.Doubts) > 0 && !force {
		return Pair{}, errors.New(strings.Join(pair.Doubts, "\n") + "\n-force compares the curves anyway")
	}
	pair.Notes = distinct(slices.Concat(a.notes, b.notes))
	pair.SamePictures = matchPictures(pair.Curves)
	pair.Metric = "quality"
	for _, f := range files {
		if metric := f.qualities[0].metric; !isNumber(metric) {
			pair.Metric = strings.ToValidUTF8(metric, "\uFFFD")
		}
	}
	return pair, nil
}

type filePair [2]*file

func readPair(sources [2]Source, summaryNames map[string]bool) (pair Pair, files filePair, err error) {
	for i, s := range sources {
		files[i], err = open(s.Path, s.Text, s.Options)
		if err != nil {
			return pair, files, err
		}
		files[i].summaryNames = summaryNames
		files[i].heedChannels(unstated)
	}
	a, b := files[0], files[1]
	agree(a.rates, b.rates, func(x, y rate) bool { return x.unit == y.unit })
	sameGrey := func(x, y quality) bool { return x.rank == y.rank && !x.colour() && !y.colour() }
	agreed := agree(a.qualities, b.qualities, sameGrey)
	if !agreed {
		agree(a.qualities, b.qualities, comparableChannels)
	}
	for i, f := range files {
		c, err := f.onlyCurve([2]string{"-anchor", "-test"}[i])
		if err != nil {
			return pair, files, err
		}
		q := f.qualities[0]
		pair.Index[i] = q.similarity() && !q.decibels
		if err := f.checkPoints(c, pair.Index[i]); err != nil {
			return pair, files, err
		}
		pair.Curves[i] = f.sampled(c)
	}
	return pair, files, nil
}

func (files filePair) doubts() []string { return slices.Concat(files[0].doubts, files[1].doubts) }

func comparableChannels(x, y quality) bool {
	return x.channels == y.channels || !x.colour() && !y.colour()
}

// agree moves to the front of each list the first candidates that are alike, if any are.
func agree[T any](a, b []T, alike func(T, T) bool) bool {
	for i, x := range a {
		if j := slices.IndexFunc(b, func(y T) bool { return alike(x, y) }); j >= 0 {
			a[0], a[i] = a[i], a[0]
			b[0], b[j] = b[j], b[0]
			return true
		}
	}
	return false
}

// distinct is for a file that is compared with itself.
func distinct(messages []string) (kept []string) {
	for _, message := range messages {
		if !slices.Contains(kept, message) {
			kept = append(kept, message)
		}
	}
	return kept
}

func (f *file) onlyCurve(flag string) (curve, error) {
	curves, err := f.curves()
	if err != nil {
		return curve{}, err
	}
	if len(curves) == 1 {
		return curves[0], nil
	}
	var by, choice []string
	advice := ""
	for _, column := range f.parting() {
		value := curves[0].points[0][0].cell(column)
		if !slices.ContainsFunc(curves, func(c curve) bool { return c.points[0][0].cell(column) != value }) {
			continue
		}
		name := cmp.Or(f.header[column], unnamed)
		by = append(by, f.heading(column))
		choice = append(choice, flag+" "+shellWord(name+"="+value))
		if slices.Contains(f.groups, column) && advice == "" {
			advice = fmt.Sprintf("\nIf the column names pictures, add -image %s; if it means nothing, -ignore %[1]s",
				shellWord(name))
		}
	}
	return curve{}, fmt.Errorf("%s holds %d curves, among them %.60q and %.60q, which differ in %s; "+
		"choose one, as with %s%s", f.path, len(curves), curves[0].name, curves[1].name,
		strings.Join(by, " and "), strings.Join(choice, " "), advice)
}

// shellWord quotes text, where need be, so that it can be pasted into a shell.
func shellWord(text string) string {
	if text != "" && strings.Trim(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz_.=-"+digits) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// checkPoints refuses a quality that cannot be what its name says.
func (f *file) checkPoints(c curve, isIndex bool) error {
	rate, quality := f.heading(f.rates[0].column), f.heading(f.qualities[0].column)
	points := c.means()
	i := slices.IndexFunc(points, func(p *row) bool { return math.Abs(p.quality) > 1 })
	if isIndex && i >= 0 {
		return f.errorf("%s: %s is %g, but the index is at most 1; if it is in decibels, end its name with dB",
			f.lines(points[i]), quality, points[i].quality)
	}
	points = slices.DeleteFunc(points, (*row).endless)
	if len(points) >= shortestCurve && len(beaten(points)) == len(points)-1 {
		return f.errorf("%s does not rise with %s; use -quality to name a column in which higher is better, "+
			"or -rate to name one in which lower is better", quality, rate)
	}
	return nil
}

// checkOptions finds a name that is in neither file. One file may well lack a column that the other has.
func checkOptions(a, b *file) error {
	for _, f := range []*file{a, b} {
		for _, name := range append([]string{f.options.Picture, f.options.Setting}, f.options.Ignore...) {
			if name != "" && name != headingName && find(a.header, name) == none && find(b.header, name) == none {
				return f.errorf("no column %q among %s", name, quoted(f.header, 30))
			}
		}
	}
	return nil
}

func checkKinds(a, b *file) error {
	if x, y := a.rates[0].unit, b.rates[0].unit; x != y && x != unstated && y != unstated {
		return fmt.Errorf("the rates are in different units: %s in %s, but %s in %s", x, a.path, y, b.path)
	}
	if x, y := a.qualities[0], b.qualities[0]; x.metric != y.metric && (x.similarity() || y.similarity()) {
		return fmt.Errorf("the quality metrics differ: %s in %s, but %s in %s", x.metric, a.path, y.metric, b.path)
	}
	return nil
}

func doubtChannels(a, b *file) {
	if !comparableChannels(a.qualities[0], b.qualities[0]) {
		a.doubtf("%s, but in %s %s; values over different channels are not comparable",
			a.describeQuality(), b.path, b.describeQuality())
	}
}

// doubtUnits goes by the numbers where a unit is not stated: rates in one unit overlap.
func doubtUnits(a, b *file, curves [2]Curve) {
	if a.rates[0].unit != unstated {
		a, b = b, a
	}
	if a.rates[0].unit != unstated {
		return
	}
	name, x, y := a.heading(a.rates[0].column), curves[0].span, curves[1].span
	if max(x.min, y.min) > min(x.max, y.max) {
		a.doubtf("%s states no unit, and its rates do not overlap those of %s, so the units seem to differ",
			name, b.path)
	} else if b.rates[0].unit != unstated {
		a.notef("%s states no unit, so it is read as %s, as in %s", name, b.rates[0].unit, b.path)
	}
}

// stem is a picture's name without folder, extension or case.
func stem(name string) string {
	name = path.Base(strings.ToLower(strings.ReplaceAll(norm.NFC.String(name), `\`, "/")))
	if extension := path.Ext(name); strings.Trim(extension, "."+digits) != "" {
		name = strings.TrimSuffix(name, extension)
	}
	return canonical(name)
}

// doubtPictures finds those of f's pictures that the other file lacks.
func (f *file) doubtPictures(other *file, own, theirs []string) {
	namesFiles := func(f *file) bool { return slices.Contains(fileNames, f.squeezed(f.picture)) }
	switch {
	case len(own) == 0 || len(own) == 1 && len(theirs) == 0:
		return
	case len(theirs) == 0 && slices.Contains(vagueNames, f.squeezed(f.picture)) && f.options.Picture == "":
		f.doubtf("%s (%s) may name pictures or curves; add -image %s, or choose one curve with -anchor or -test",
			f.heading(f.picture), quoted(own, 3), f.squeezed(f.picture))
		return
	case len(theirs) == 0:
		other.notef("names no pictures, so its points are taken to be means over those of %s", f.path)
		return
	case len(own) == 1 && len(theirs) == 1 && (namesFiles(f) || namesFiles(other)):
		return // a lone name may be that of a codec, or of the set
	}
	left := map[string]int{}
	for _, name := range theirs {
		left[stem(name)]++
	}
	var extra []string
	for _, name := range own {
		left[stem(name)]--
		if left[stem(name)] < 0 {
			extra = append(extra, name)
		}
	}
	if len(extra) > 0 {
		f.doubtf("has the pictures %s, which %s lacks; both curves need the same images", quoted(extra, 4), other.path)
	}
}

// matchPictures pairs the pictures by their names, or else by their stems, and renames them so.
func matchPictures(curves [2]Curve) bool {
	for _, key := range []func(string) string{canonical, stem} {
		var keys [2][]string
		for side, c := range curves {
			for _, name := range c.pictures {
				keys[side] = append(keys[side], key(name))
			}
			slices.Sort(keys[side])
		}
		n := len(keys[0])
		if n < 2 || !slices.Equal(keys[0], keys[1]) || len(slices.Compact(keys[0])) < n {
			continue
		}
		for _, c := range curves {
			for i, s := range c.ByPicture {
				c.ByPicture[i].Picture = key(s.Picture)
			}
		}
		return true
	}
	return false
}
