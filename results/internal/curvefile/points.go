package curvefile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// points fills a curve from its rows.
func (f *file) points(c *Curve, rows []entry) error {
	if i := slices.IndexFunc(rows, func(e entry) bool { return e.Cell(f.picture) == "" }); f.picture >= 0 && i >= 0 {
		if len(splitBy(rows, f.picture)) > 1 {
			return f.errorf("line %d: %s is empty; name the picture, or write Mean if the row sums up others", rows[i].Line, f.header(f.picture))
		}
	} else if f.picture >= 0 {
		c.pictures = distinct(rows, func(e entry) string { return e.Cell(f.picture) })
	}
	count := len(splitBy(rows, f.picture))
	for _, ofSeed := range splitBy(rows, f.seed) {
		ofSeed, err := f.withoutRepeats(ofSeed)
		if err != nil {
			return err
		}
		pictures := splitBy(ofSeed, f.picture)
		if len(pictures) < count {
			return f.errorf("seed %q of %s lacks some pictures; every seed needs the same images", ofSeed[0].Cell(f.seed), c.Name)
		}
		match := f.bySetting
		if !slices.ContainsFunc(ofSeed, f.hasSetting) || len(pictures) == 1 {
			match = f.byRank
		}
		points, err := match(c, ofSeed, pictures)
		if err != nil {
			return err
		}
		for _, own := range points {
			p := Point{Setting: joined(own[0].Row, f.setting), Seed: own[0].Cell(f.seed), line: own[0].Line}
			for _, e := range own {
				p.Rate, p.Quality = p.Rate+e.rate, p.Quality+e.quality
				if math.IsInf(e.quality, 0) { // the row that a warning must name
					p.line = e.Line
				}
			}
			p.Rate, p.Quality = p.Rate/float64(len(own)), p.Quality/float64(len(own))
			c.Points = append(c.Points, p)
		}
	}
	return nil
}

func (f *file) hasSetting(e entry) bool { return joined(e.Row, f.setting) != "" }

// withoutRepeats counts a measurement once, and refuses two that differ at one setting.
func (f *file) withoutRepeats(rows []entry) (kept []entry, err error) {
	first, columns := map[string]entry{}, append([]int{f.picture}, f.setting...)
	var repeats, unset []int
	for _, e := range rows {
		key := e.key(columns)
		if !f.hasSetting(e) {
			key, unset = key+fmt.Sprint(e.rate, e.quality), append(unset, e.Line)
		}
		switch earlier, seen := first[key]; {
		case !seen:
			first[key], kept = e, append(kept, e)
		case earlier.rate == e.rate && earlier.quality == e.quality:
			repeats = append(repeats, e.Line)
		default:
			return nil, f.errorf("%s give different results for %q; delete one, or add a column that names its picture or codec (bd takes -image for one that it does not know)",
				f.rows(earlier.Line, e.Line), joined(e.Row, columns))
		}
	}
	if len(repeats) > 0 {
		f.warnf("passed over %s, the same as earlier rows", f.rows(repeats...))
	}
	if len(unset) > 0 && len(unset) < len(rows) {
		f.warnf("%s: read as a point, though %s is empty", f.rows(unset...), f.header(f.setting[0]))
	}
	return kept, nil
}

// bySetting makes a point of the rows of each setting.
func (f *file) bySetting(c *Curve, rows []entry, pictures [][]entry) ([][]entry, error) {
	points := splitBy(rows, f.setting...)
	for _, point := range points {
		if len(point) == len(pictures) && len(splitBy(point, f.picture)) == len(point) {
			continue
		}
		has := map[string]bool{}
		for _, e := range point {
			has[e.Cell(f.picture)] = true
		}
		lacking := slices.DeleteFunc(slices.Clone(c.pictures), func(name string) bool { return has[name] })
		advice := fmt.Sprintf("with -ignore %s, bd matches rows in order of rate", shellWord(f.table.Header[f.setting[0]]))
		if rare := slices.MinFunc(pictures, func(a, b []entry) int { return len(a) - len(b) }); len(rare) == 1 {
			advice = fmt.Sprintf("%.60q stands only on line %d", rare[0].Cell(f.picture), rare[0].Line)
		}
		return nil, f.errorf("line %d: setting %q of %s has no row for %s; every setting needs the same images (%s)",
			point[0].Line, joined(point[0].Row, f.setting), c.Name, quoted(lacking, 4), advice)
	}
	return points, nil
}

// byRank makes a point of each picture's lowest rate, another of the next, and so on.
func (f *file) byRank(c *Curve, _ []entry, pictures [][]entry) ([][]entry, error) {
	points := make([][]entry, len(pictures[0]))
	for _, rows := range pictures {
		if len(rows) != len(points) {
			return nil, f.errorf("%q has %d rows, but %q has %d; with no column for the setting, every picture needs as many",
				pictures[0][0].Cell(f.picture), len(points), rows[0].Cell(f.picture), len(rows))
		}
		if !slices.ContainsFunc(rows, f.hasSetting) {
			c.mixed = cmp.Or(c.mixed, f.mixture(rows))
		}
		slices.SortStableFunc(rows, func(a, b entry) int { return cmp.Compare(a.rate, b.rate) })
		for i, e := range rows {
			points[i] = append(points[i], e)
		}
	}
	if len(points) == 1 && len(pictures) > 1 {
		return nil, f.errorf("%s names each picture once, so the rows make one point, not a curve", f.header(f.picture))
	}
	return points, nil
}

// mixture says why rows, in the file's order, seem to be several curves that no column tells apart.
func (f *file) mixture(rows []entry) string {
	lost := beaten(asPoints(rows))
	if len(lost) >= 2 && 3*len(lost) >= len(rows) {
		return fmt.Sprintf("%s (%d of %d rows) are beaten by others, so the rows seem to be several curves; add a column that names the picture or codec",
			f.rows(lost...), len(lost), len(rows))
	}
	// Stacked curves are runs of rising (or falling) rates, each of which starts over.
	var starts []int
	length := 1
	for i := 1; i < len(rows); i++ {
		if length++; (rows[i].rate > rows[i-1].rate) == (rows[1].rate > rows[0].rate) {
			continue
		}
		if length <= shortestCurve {
			return ""
		}
		starts, length = append(starts, rows[i].Line), 1
	}
	if len(starts) == 0 || length < shortestCurve {
		return ""
	}
	reason := fmt.Sprintf("the rates start over at %s, so the rows seem to be several curves; sort them if they are one", f.rows(starts...))
	if len(lost) == 0 { // then they do make one curve
		f.warnf("%s", reason)
		return ""
	}
	return reason
}

// tellOfMeans says which rows were merged.
func (f *file) tellOfMeans(curves []Curve, entries []entry) {
	if most := slices.MaxFunc(curves, func(a, b Curve) int { return len(a.pictures) - len(b.pictures) }); len(most.pictures) > 1 {
		text := fmt.Sprintf("each point is the mean over the %d pictures in %s (%s)", len(most.pictures), f.header(f.picture), quoted(most.pictures, 3))
		if len(f.setting) == 0 {
			text += ", whose rows are matched in order of rate"
		}
		pictures := splitBy(entries, append(f.splitting(), f.picture)...)
		for _, column := range f.unknown() {
			if n := len(splitBy(entries, append(f.splitting(), column)...)); n > len(curves) && n < len(pictures) &&
				!slices.ContainsFunc(pictures, func(rows []entry) bool { return len(splitBy(rows, column)) > 1 }) && f.names[column] != "pixels" {
				text += ", whatever their " + f.header(column)
			}
		}
		f.warnf("%s", text)
	}
	if seeds := len(splitBy(entries, f.seed)); seeds > 1 {
		f.warnf("each point is the mean over %d seeds", seeds)
	}
}

type span struct{ min, max float64 }

// span returns the range of the curve's rates.
func (c Curve) span() span {
	s := span{math.Inf(1), math.Inf(-1)}
	for _, p := range c.Points {
		s = span{min(s.min, p.Rate), max(s.max, p.Rate)}
	}
	return s
}
