package curvefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
)

// A Source is a file that holds one curve, or rows from which its options choose one.
type Source struct {
	Path    string
	Text    []byte
	Options Options
}

// A Pair is two curves that can be compared.
type Pair struct {
	Curves   [2]Curve
	Metric   string  // PSNR, SSIM or MS-SSIM; else the name of the column
	Index    [2]bool // whether the quality is an SSIM or MS-SSIM, not yet in decibels
	Warnings []string
}

// ReadPair reads an anchor and a test curve by like columns. With force,
// what only makes a comparison doubtful is a warning and not an error.
func ReadPair(sources [2]Source, force bool) (pair Pair, err error) {
	var files [2]*file
	for i, s := range sources {
		if files[i], err = open(s.Path, s.Text, s.Options); err != nil {
			return Pair{}, err
		}
	}
	a, b := files[0], files[1]
	agree(a.rates, b.rates, func(x, y rate) bool { return x.unit == y.unit })
	if !agree(a.qualities, b.qualities, func(x, y quality) bool { return x.rank == y.rank && !x.colour() && !y.colour() }) {
		agree(a.qualities, b.qualities, func(x, y quality) bool { return x.channels == y.channels || !x.colour() && !y.colour() })
	}
	for i, f := range files {
		if pair.Curves[i], err = f.onlyCurve([2]string{"-anchor", "-test"}[i]); err != nil {
			return Pair{}, err
		}
		if pair.Index[i], err = f.isIndex(pair.Curves[i]); err != nil {
			return Pair{}, err
		}
		if err := f.checkRises(pair.Curves[i]); err != nil {
			return Pair{}, err
		}
		f.tellOfLostPoints(pair.Curves[i])
	}
	if err := cmp.Or(checkOptions(a, b), checkKinds(a, b)); err != nil {
		return Pair{}, err
	}
	doubts := slices.Concat(doubtUnits(a, b, pair.Curves), doubtPictures(files, pair.Curves))
	for i, c := range pair.Curves {
		if c.mixed != "" {
			doubts = append(doubts, files[i].path+": "+c.mixed)
		}
	}
	if len(doubts) > 0 && !force {
		return Pair{}, errors.New(strings.Join(doubts, "\n") + "\n-force compares the curves all the same")
	}
	pair.Metric = b.qualities[0].metric
	pair.Warnings = distinct(slices.Concat(a.warnings, b.warnings, doubts), func(w string) string { return w })
	return pair, nil
}

// agree moves to the front of each list the first candidates that are alike, if any are.
func agree[T any](a, b []T, alike func(T, T) bool) bool {
	for i, x := range a {
		if j := slices.IndexFunc(b, func(y T) bool { return alike(x, y) }); j >= 0 {
			a[0], a[i], b[0], b[j] = a[i], a[0], b[j], b[0]
			return true
		}
	}
	return false
}

func (f *file) onlyCurve(flag string) (Curve, error) {
	curves, err := f.curves()
	if err != nil {
		return Curve{}, err
	}
	if len(curves) == 1 {
		return curves[0], nil
	}
	var by, choice []string
	advice := ""
	for i, column := range f.splitting() {
		if slices.ContainsFunc(curves, func(c Curve) bool { return c.values[i] != curves[0].values[i] }) {
			name := cmp.Or(f.table.Header[column], unnamed)
			by, choice = append(by, f.header(column)), append(choice, flag+" "+shellWord(name+"="+curves[0].values[i]))
			if slices.Contains(f.groups, column) && advice == "" {
				advice = fmt.Sprintf("\nIf the column names pictures, add -image %s; if it means nothing, -ignore %[1]s", shellWord(name))
			}
		}
	}
	return Curve{}, fmt.Errorf("%s holds %d curves, among them %.60q and %.60q, which differ in %s; choose one, as with %s%s",
		f.path, len(curves), curves[0].Name, curves[1].Name, strings.Join(by, " and "), strings.Join(choice, " "), advice)
}

// shellWord quotes text, where need be, so that it can be pasted into a shell.
func shellWord(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.=-") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func (f *file) isIndex(c Curve) (bool, error) {
	q := f.qualities[0]
	if q.decibels || !q.similarity() {
		return false, nil
	}
	if i := slices.IndexFunc(c.Points, func(p Point) bool { return math.Abs(p.Quality) > 1 }); i >= 0 {
		return false, f.errorf("%s: %s is %g, but the index is at most 1; if it is in decibels, end its name with dB", f.rows(c.Points[i].line), f.header(q.column), c.Points[i].Quality)
	}
	return true, nil
}

func (p Point) endless() bool {
	return p.Rate == 0 || math.IsInf(p.Quality, 0) || math.IsNaN(p.Quality)
}

// checkRises refuses a curve of which the lowest rate beats all others, as when the quality is an error.
func (f *file) checkRises(c Curve) error {
	points := slices.DeleteFunc(slices.Clone(c.Points), Point.endless)
	if len(points) < shortestCurve || len(beaten(points)) < len(points)-1 {
		return nil
	}
	return f.errorf("%s does not rise with %s; name with -quality a column in which more is better, or with -rate one in which less is",
		f.header(f.qualities[0].column), f.header(f.rates[0].column))
}

// tellOfLostPoints names those that a Bjøntegaard delta cannot use.
func (f *file) tellOfLostPoints(c Curve) {
	var endless, lost []int
	bySeed := map[string][]Point{}
	for _, p := range c.Points {
		if p.endless() {
			endless = append(endless, p.line)
		} else {
			bySeed[p.Seed] = append(bySeed[p.Seed], p)
		}
	}
	for _, points := range bySeed {
		lost = append(lost, beaten(points)...)
	}
	slices.Sort(lost)
	if len(endless) > 0 {
		f.warnf("%s: a point with no rate or an infinite quality is left out", f.rows(endless...))
	}
	if len(lost) > 0 {
		f.warnf("%s: the quality does not rise with the rate; a point that another beats is left out", f.rows(lost...))
	}
}

// checkOptions finds a name that is in neither file. One file may well lack a column that the other has.
func checkOptions(a, b *file) error {
	for _, f := range []*file{a, b} {
		for _, name := range append([]string{f.options.Picture, f.options.Setting}, f.options.Ignore...) {
			if name != "" && name != headingName && a.find(name) < 0 && b.find(name) < 0 {
				return f.errorf("no column %q among %s", name, quoted(f.table.Header, 30))
			}
		}
	}
	return nil
}

func checkKinds(a, b *file) error {
	if x, y := a.rates[0].unit, b.rates[0].unit; x != y && x != unstated && y != unstated {
		return fmt.Errorf("the rates are in unlike units: %s in %s, but %s in %s", x, a.path, y, b.path)
	}
	x, y := a.qualities[0], b.qualities[0]
	if x.metric != y.metric && (x.similarity() || y.similarity()) {
		return fmt.Errorf("the qualities are unlike: %s in %s, but %s in %s", x.metric, a.path, y.metric, b.path)
	}
	if x.channels != y.channels && (x.colour() || y.colour()) {
		if !x.colour() {
			a, b = b, a
		}
		advice := ""
		if a.json {
			advice = " (our JSON files hold psnr-y, so CompressAI's plotter needs -m psnr-y)"
		}
		a.warnf("%s, but in %s %s; unlike channels are not comparable%s", a.describeQuality(), b.path, b.describeQuality(), advice)
	}
	return nil
}

// doubtUnits goes by the numbers where a unit is not stated: rates in one unit overlap, or nearly.
func doubtUnits(a, b *file, curves [2]Curve) (doubts []string) {
	if a.rates[0].unit != unstated {
		a, b = b, a
	}
	if a.rates[0].unit != unstated {
		return nil
	}
	name, x, y := a.header(a.rates[0].column), curves[0].span(), curves[1].span()
	if max(x.min, y.min) > min(x.max, y.max) {
		return []string{fmt.Sprintf("%s: %s states no unit, and its rates do not overlap those of %s, so the units seem to differ", a.path, name, b.path)}
	}
	if b.rates[0].unit != unstated {
		a.warnf("%s states no unit, so it is read as %s, as in %s", name, b.rates[0].unit, b.path)
	}
	return nil
}

// doubtPictures compares the pictures by their names, without folder, extension or case.
func doubtPictures(files [2]*file, curves [2]Curve) (doubts []string) {
	stem := func(name string) string {
		name = path.Base(strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
		if extension := path.Ext(name); strings.Trim(extension, ".0123456789") != "" {
			name = strings.TrimSuffix(name, extension)
		}
		return canonical(name)
	}
	for i, f := range files {
		own, theirs, other := curves[i].pictures, curves[1-i].pictures, files[1-i]
		if len(theirs) == 0 && len(own) > 1 {
			if slices.Contains(vagueNames, f.names[f.picture]) && f.find(f.options.Picture) < 0 {
				doubts = append(doubts, fmt.Sprintf("%s: %s (%s) may name pictures or curves; add -image %s, or choose one curve with -anchor or -test",
					f.path, f.header(f.picture), quoted(own, 3), f.names[f.picture]))
			} else {
				f.warnf("%s names no pictures, so its points are taken to be means over the same", other.path)
			}
		}
		// A lone name may be that of a codec, or of the set.
		if len(own) == 0 || len(theirs) == 0 || len(own) == 1 && len(theirs) == 1 && (slices.Contains(fileNames, f.names[f.picture]) || slices.Contains(fileNames, other.names[other.picture])) {
			continue
		}
		count := map[string]int{}
		for _, name := range theirs {
			count[stem(name)]++
		}
		var extra []string
		for _, name := range own {
			if count[stem(name)]--; count[stem(name)] < 0 {
				extra = append(extra, name)
			}
		}
		if len(extra) > 0 {
			doubts = append(doubts, fmt.Sprintf("%s has the pictures %s, which %s lacks; both curves need the same images", f.path, quoted(extra, 4), other.path))
		}
	}
	return doubts
}
