package curvefile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// place returns the column that an option gives by its number, or none.
func place(option string) int {
	number, err := strconv.Atoi(option)
	if err != nil || number < 1 {
		return none
	}
	return number - 1
}

// find returns the column that a user means by a name or a number, or none.
func find(header []string, option string) int {
	if option == "" {
		return none
	}
	wanted := squeezed(option)
	column := slices.IndexFunc(header, func(name string) bool { return squeezed(name) == wanted })
	if column == none && place(option) < len(header) {
		return place(option)
	}
	return column
}

// names reports whether an option means a column. Two columns may have one name.
func names(option string, header []string, column int) bool {
	return option != "" && squeezed(option) == squeezed(header[column]) ||
		place(option) == column && find(header, option) == column
}

func (f *file) ignores(header []string, column int) bool {
	return slices.ContainsFunc(f.options.Ignore, func(option string) bool { return names(option, header, column) })
}

func (f *file) hasAxes(header []string) bool {
	rates, qualities := f.axes(header[:min(len(header), maxColumns)])
	return len(rates) > 0 && len(qualities) > 0
}

// axes returns the columns that may be the rate and the quality, the preferred first.
func (f *file) axes(header []string) (rates []rate, qualities []quality) {
	wanted, _ := asQuality(cmp.Or(f.options.Quality, "psnr"))
	var named []quality
	for i, name := range header {
		if name == "" || f.ignores(header, i) {
			continue
		}
		r, isRate := asRate(name)
		r.column = i
		if isRate && f.options.Rate == "" || names(f.options.Rate, header, i) {
			rates = append(rates, r)
		}
		q, isQuality := asQuality(name)
		q.column = i
		if isQuality && q.channels == unstated && f.arrays != nil { // CompressAI's convention
			q.channels, q.rank = "RGB", 2*slices.Index(channelOrder, "RGB")-1
		}
		if isQuality && q.channels == unstated {
			q.channels = f.options.Channels
		}
		fits := q.channels == wanted.channels || wanted.channels == unstated && !q.chroma()
		switch {
		case names(f.options.Quality, header, i):
			named = append(named, q)
		case isQuality && q.metric == wanted.metric && fits:
			qualities = append(qualities, q)
		}
	}
	if len(named) > 0 {
		qualities = named
	}
	slices.SortStableFunc(rates, func(a, b rate) int { return a.rank - b.rank })
	slices.SortStableFunc(qualities, func(a, b quality) int { return a.rank - b.rank })
	return rates, qualities
}

// lacks says which of the two axes a header does not have.
func (f *file) lacks(header []string) string {
	rates, qualities := f.axes(header[:min(len(header), maxColumns)])
	var missing, flags []string
	if len(rates) == 0 {
		missing = append(missing, cmp.Or(f.options.Rate, "for the rate (such as bpp or kbps)"))
		flags = append(flags, "-rate")
	}
	if len(qualities) == 0 {
		missing = append(missing, cmp.Or(f.options.Quality, "psnr"))
		flags = append(flags, "-quality")
	}
	return fmt.Sprintf("no column %s among %s; bd can name one with %s",
		strings.Join(missing, " and no column "), cmp.Or(quoted(header, 30), "none"), strings.Join(flags, " and "))
}

// checkAxes refuses a choice that no rule settles, and tells of one that a rule does.
func (f *file) checkAxes() error {
	r, q := f.rates[0], f.qualities[0]
	var others []string
	for _, other := range f.rates[1:] {
		plainer := f.squeezed(r.column) == bpp && f.squeezed(other.column) != bpp
		if other.rank == r.rank && !plainer {
			return f.tie(r.column, other.column, "-rate")
		}
		if other.unit == r.unit || other.unit == unstated {
			others = append(others, f.header[other.column])
		}
	}
	for _, other := range f.qualities[1:] {
		if other.rank == q.rank {
			return f.tie(q.column, other.column, "-quality")
		}
		others = append(others, f.header[other.column])
	}
	if len(others) > 0 {
		f.notef("read the columns %s and %s, not %s", f.heading(r.column), f.heading(q.column), quoted(others, 6))
	}
	return nil
}

func (f *file) tie(a, b int, flag string) error {
	if f.squeezed(a) == f.squeezed(b) {
		return f.errorf("line %d: two columns are named %s; keep or rename one", f.line, f.squeezed(a))
	}
	return f.errorf("line %d: either %s or %s could be the column to read; keep one, or choose it with bd's %s",
		f.line, f.heading(a), f.heading(b), flag)
}

func (f *file) squeezed(column int) string { return squeezed(f.header[column]) }

func (f *file) describeQuality() string {
	q := f.qualities[0]
	asWritten, _ := asQuality(f.header[q.column])
	switch {
	case q.channels == unstated:
		return f.heading(q.column) + " does not say over which channels it was measured"
	case asWritten.channels == unstated && f.arrays != nil:
		return "CompressAI's bare " + f.heading(q.column) + " is over RGB"
	}
	return f.heading(q.column) + " is over " + q.channels
}

// spare returns the columns that hold something, and have no meaning yet.
func (f *file) spare(rows []*row) (columns []int) {
	taken := slices.Concat(f.parting(), f.setting, []int{f.seed, f.picture, f.rates[0].column, f.qualities[0].column})
	for column := range f.header {
		if !slices.Contains(taken, column) && !f.ignores(f.header, column) &&
			slices.ContainsFunc(rows, func(r *row) bool { return r.cell(column) != "" }) {
			columns = append(columns, column)
		}
	}
	return columns
}

// parting returns the columns that part the rows into curves.
func (f *file) parting() []int { return slices.Concat(f.methods, f.panels, f.groups) }

// findRoles finds the columns whose names, or the options, give them a meaning.
func (f *file) findRoles(rows []*row) {
	f.picture = find(f.header, f.options.Picture)
	if column := find(f.header, f.options.Setting); column != none {
		f.setting = []int{column}
	}
	spare := f.spare(rows)
	called := func(names ...string) (columns []int) {
		for _, name := range names {
			if i := slices.IndexFunc(spare, func(column int) bool { return f.squeezed(column) == name }); i >= 0 {
				columns = append(columns, spare[i])
			}
		}
		return columns
	}
	f.methods, f.panels = called(methodNames...), called(panelNames...)
	if f.mixesChannels {
		f.panels = append(f.panels, called(channelsName)...)
	}
	if seeds := called("seed"); len(seeds) > 0 {
		f.seed = seeds[0]
	}
	if candidates := called(pictureNames...); f.picture == none && len(candidates) > 0 {
		f.picture = f.likeliestPicture(rows, candidates)
	}
	if f.setting == nil {
		f.setting = called(jointSettingNames...)
	}
	if others := called(settingNames...); f.setting == nil && len(others) > 0 {
		f.setting = others[:1]
	}
}

// likeliestPicture returns the first candidate. But a column of coded files, which
// differs in every row, yields to one that groups the rows.
func (f *file) likeliestPicture(rows []*row, candidates []int) int {
	first := candidates[0]
	if slices.Contains(fileNames, f.squeezed(first)) && len(splitBy(rows, first)) == len(rows) {
		for _, column := range candidates[1:] {
			if n := len(splitBy(rows, column)); 1 < n && n < len(rows) {
				return column
			}
		}
	}
	return first
}
