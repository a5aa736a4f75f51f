package curvefile

import (
	"maps"
	"slices"
	"strings"
)

// channelsName is that of a column which says in each row what its qualities are over, as in points.csv.
const channelsName = "channels"

// heedChannels gives the qualities whose names state no channels those of the chosen rows. If the rows differ, it
// keeps those of the wanted channels; with none wanted, they are separate curves.
// A column of that name that holds anything else, such as a network's width, is like any other.
func (f *file) heedChannels(wanted string) {
	column := find(f.header, channelsName)
	if column == none || f.arrays != nil || f.ignores(f.header, column) {
		return
	}
	// The channels decide which column is the quality, so the rows are read once ahead.
	ahead := *f
	ahead.header, ahead.rates, ahead.summaryNames = slices.Clone(f.header), slices.Clone(f.rates), map[string]bool{}
	rows, _ := ahead.measurements() // a fault shows when they are read again
	spellings := map[string][]string{}
	for _, cell := range values(rows, column) {
		q, ok := asQuality("psnr" + cell)
		if !ok {
			return
		}
		if q.channels != unstated {
			spellings[q.channels] = append(spellings[q.channels], cell)
		}
	}
	if len(spellings) > 1 && spellings[wanted] != nil {
		f.notef("read only the rows whose %s are %s", f.heading(column), strings.Join(spellings[wanted], " or "))
		for _, cell := range spellings[wanted] {
			f.options.Where = append(slices.Clip(f.options.Where), channelsName+"="+cell)
		}
		spellings = map[string][]string{wanted: nil}
	}
	f.mixesChannels = len(spellings) > 1
	if len(spellings) > 0 {
		f.options.Channels = slices.Min(slices.Collect(maps.Keys(spellings)))
	}
	f.rates, f.qualities = f.axes(f.header)
}
