package curvefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A curve holds the rows of one codec.
type curve struct {
	name     string
	pictures []string
	points   [][]*row // each has a row for each picture
}

// curves reads the file by the first of its candidates for each axis.
func (f *file) curves() ([]curve, error) {
	if err := f.checkAxes(); err != nil {
		return nil, err
	}
	rows, err := f.measurements()
	if err != nil {
		return nil, err
	}
	f.findGroups(rows)
	manyPanels := len(splitBy(rows, f.panels...)) > 1
	var curves []curve
	for _, own := range splitBy(rows, f.parting()...) {
		name := cmp.Or(own[0].label(slices.Concat(f.methods, f.groups)), f.name)
		if manyPanels {
			name += " (" + own[0].label(f.panels) + ")"
		}
		c, err := f.curve(strings.ToValidUTF8(name, "\uFFFD"), own)
		if err != nil {
			return nil, err
		}
		curves = append(curves, c)
	}
	most := slices.MaxFunc(curves, func(a, b curve) int { return len(a.pictures) - len(b.pictures) }).pictures
	if len(most) > 1 {
		f.notef("each point is the mean over the %d pictures in %s (%s)",
			len(most), f.heading(f.picture), quoted(most, 3))
	}
	return curves, nil
}

func (f *file) curve(name string, rows []*row) (curve, error) {
	c := curve{name: name}
	pictures := values(rows, f.picture)
	nameless := slices.IndexFunc(rows, func(r *row) bool { return r.cell(f.picture) == "" })
	switch {
	case nameless < 0:
		c.pictures = pictures
	case len(pictures) > 1:
		return c, f.errorf("line %d: %s is empty; name the picture, or write Mean if the row sums up others",
			rows[nameless].line, f.heading(f.picture))
	}
	for _, own := range splitBy(rows, f.seed) {
		own, err := f.withoutRepeats(own)
		if err != nil {
			return c, err
		}
		byPicture := splitBy(own, f.picture)
		if len(byPicture) < len(pictures) {
			return c, f.errorf("seed %q of %s lacks some pictures; every seed needs the same images",
				own[0].cell(f.seed), name)
		}
		var matched [][]*row
		if len(pictures) > 1 && slices.ContainsFunc(own, f.hasSetting) {
			matched, err = f.matchSettings(c, own, byPicture)
		} else {
			matched, err = f.matchRanks(byPicture)
		}
		if err != nil {
			return c, err
		}
		c.points = append(c.points, matched...)
	}
	return c, nil
}

func (f *file) hasSetting(r *row) bool {
	return slices.ContainsFunc(f.setting, func(column int) bool { return r.cell(column) != "" })
}

// withoutRepeats counts a measurement once, and refuses two that differ at one setting.
func (f *file) withoutRepeats(rows []*row) ([]*row, error) {
	type identity struct {
		cells         string
		rate, quality float64 // only for want of a setting
	}
	columns := append([]int{f.picture}, f.setting...)
	first := make(map[identity]*row, len(rows))
	kept := make([]*row, 0, len(rows))
	var unset []*row
	for _, r := range rows {
		id := identity{cells: r.key(columns)}
		if !f.hasSetting(r) {
			id.rate, id.quality = r.rate, r.quality
			unset = append(unset, r)
		}
		earlier, seen := first[id]
		if !seen {
			first[id] = r
			kept = append(kept, r)
		} else if earlier.rate != r.rate || earlier.quality != r.quality {
			return nil, f.errorf("%s give different results for %.60q; delete one, or add a column that names its "+
				"picture or codec (if there is such a column, name it with bd's -image)",
				f.lines(earlier, r), r.label(columns))
		}
	}
	if 0 < len(unset) && len(unset) < len(rows) {
		f.doubtf("%s: %s is empty; fill it in, or write Mean if the row sums up others",
			f.lines(unset...), f.heading(f.setting[0]))
	}
	return kept, nil
}

// matchSettings returns the rows of each setting.
func (f *file) matchSettings(c curve, rows []*row, pictures [][]*row) ([][]*row, error) {
	points := splitBy(rows, f.setting...)
	for _, point := range points {
		if len(point) == len(pictures) && (f.hasSetting(point[0]) || len(splitBy(point, f.picture)) == len(point)) {
			continue
		}
		has := map[string]bool{}
		for _, r := range point {
			has[r.cell(f.picture)] = true
		}
		lacking := slices.DeleteFunc(slices.Clone(c.pictures), func(name string) bool { return has[name] })
		advice := fmt.Sprintf("with -ignore %s, bd matches rows in order of rate", shellWord(f.header[f.setting[0]]))
		rare := slices.MinFunc(pictures, func(a, b []*row) int { return len(a) - len(b) })
		if len(rare) == 1 {
			advice = fmt.Sprintf("%.60q appears only on line %d", rare[0].cell(f.picture), rare[0].line)
		}
		return nil, f.errorf("line %d: setting %.60q of %s has no row for %s; every setting needs the same images (%s)",
			point[0].line, point[0].label(f.setting), c.name, quoted(lacking, 4), advice)
	}
	return points, nil
}

// matchRanks returns the pictures' rows of lowest rate, then those of the next, and so on.
func (f *file) matchRanks(pictures [][]*row) ([][]*row, error) {
	first := pictures[0]
	points := make([][]*row, len(first))
	for _, rows := range pictures {
		if len(rows) != len(first) {
			return nil, f.errorf("%.60q has %d rows, but %.60q has %d; with no column for the setting, every picture "+
				"needs as many", first[0].cell(f.picture), len(first), rows[0].cell(f.picture), len(rows))
		}
		if !slices.ContainsFunc(rows, f.hasSetting) {
			f.doubtMixture(rows)
		}
		slices.SortFunc(rows, func(a, b *row) int { return cmp.Or(byRate(a, b), a.line-b.line) })
		for i, r := range rows {
			points[i] = append(points[i], r)
		}
	}
	if len(first) == 1 && len(pictures) > 1 {
		return nil, f.errorf("%s names each picture once, so the rows make one point, not a curve",
			f.heading(f.picture))
	}
	return points, nil
}

// mean returns a row that stands for several, with the line of the first.
func mean(rows []*row) *row {
	if len(rows) == 1 {
		return rows[0]
	}
	var rate, quality float64
	for _, r := range rows {
		rate += r.rate
		quality += r.quality
	}
	n := float64(len(rows))
	return &row{line: rows[0].line, cells: rows[0].cells, rate: rate / n, quality: quality / n}
}

func (c curve) means() []*row {
	means := make([]*row, len(c.points))
	for i, rows := range c.points {
		means[i] = mean(rows)
	}
	return means
}

// sampled keeps the numbers of a curve, and lets go of its rows.
func (f *file) sampled(c curve) Curve {
	means := c.means()
	sampled := Curve{Name: c.name, Means: make([]Sample, len(means)), pictures: c.pictures, span: rateSpan(means)}
	for i, m := range means {
		seed := canonical(m.cell(f.seed))
		sampled.Means[i] = Sample{Point: i, Seed: seed, Rate: m.rate, Quality: m.quality}
		if len(c.pictures) < 2 {
			continue
		}
		for _, r := range c.points[i] {
			sampled.ByPicture = append(sampled.ByPicture, Sample{i, r.cell(f.picture), seed, r.rate, r.quality})
		}
	}
	return sampled
}
