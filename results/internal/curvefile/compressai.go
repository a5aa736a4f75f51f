package curvefile

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"gvcsr/internal/fileio"
	"gvcsr/results/internal/sheet"
)

// readCompressAI makes a header of the names of the arrays.
func (f *file) readCompressAI(text []byte) error {
	var document struct {
		Name    string                     `json:"name"`
		Results map[string]json.RawMessage `json:"results"`
	}
	if err := fileio.ParseJSON(text, &document); err != nil {
		return err
	}
	keys := slices.Sorted(maps.Keys(document.Results))
	if len(keys) == 0 {
		return errors.New(`expected "results" with the arrays "bpp" and "psnr-y"`)
	}
	f.name, f.table, f.arrays = cmp.Or(document.Name, f.name), &sheet.Table{Header: keys}, document.Results
	return nil
}

// arrayEntries reads the two arrays that were chosen. An entry's Line counts the points.
func (f *file) arrayEntries() ([]entry, error) {
	if len(f.options.Where) > 0 {
		return nil, f.errorf("CompressAI's JSON has no rows to choose among")
	}
	columns := [2]int{f.rates[0].column, f.qualities[0].column}
	var values [2][]*float64 // pointers, or a null would read as 0
	for i, column := range columns {
		array := f.arrays[f.table.Header[column]]
		if json.Unmarshal(array, &values[i]) != nil || len(values[i]) == 0 {
			return nil, f.errorf("%s is not an array of numbers: %.40s", f.header(column), array)
		}
	}
	if len(values[0]) != len(values[1]) {
		return nil, f.errorf("%s has %d values but %s has %d", f.header(columns[0]), len(values[0]), f.header(columns[1]), len(values[1]))
	}
	var entries []entry
	for i, r := range values[0] {
		if r == nil || values[1][i] == nil || *r < 0 {
			return nil, f.errorf("point %d has a null or a negative rate", i+1)
		}
		entries = append(entries, entry{sheet.Row{Line: i + 1}, *r, *values[1][i]})
	}
	return entries, nil
}
