package curvefile

import (
	"encoding/json"
	"maps"
	"slices"

	"gvcsr/internal/fileio"
)

// arrays are the columns of CompressAI's JSON, by name.
type arrays map[string]json.RawMessage

// readCompressAI takes the arrays under "results" or, as CompressAI's plotter does, at the top.
func (f *file) readCompressAI(text string) error {
	var document struct {
		Name    string `json:"name"`
		Results arrays `json:"results"`
	}
	if err := fileio.ParseJSON([]byte(text), &document); err != nil {
		return err
	}
	if document.Results == nil {
		if err := fileio.ParseJSON([]byte(text), &document.Results); err != nil {
			return err
		}
	}
	if document.Name != "" {
		f.name = document.Name
	}
	f.arrays = document.Results
	f.header = slices.Sorted(maps.Keys(f.arrays))
	return nil
}

// arrayRows reads the two arrays that were chosen. A row's line counts the points.
func (f *file) arrayRows() ([]*row, error) {
	if len(f.options.Where) > 0 {
		return nil, f.errorf("CompressAI's JSON has no rows to choose among")
	}
	rate, quality := f.rates[0].column, f.qualities[0].column
	var values [2][]*float64 // pointers, or a null would read as 0
	for i, column := range []int{rate, quality} {
		array := f.arrays[f.header[column]]
		err := json.Unmarshal(array, &values[i])
		if err != nil || len(values[i]) == 0 {
			return nil, f.errorf("%s is not an array of numbers: %.40s", f.heading(column), array)
		}
	}
	rates, qualities := values[0], values[1]
	if len(rates) != len(qualities) {
		return nil, f.errorf("%s has %d values but %s has %d",
			f.heading(rate), len(rates), f.heading(quality), len(qualities))
	}
	rows := make([]*row, len(rates))
	for i := range rows {
		if rates[i] == nil || qualities[i] == nil || *rates[i] < 0 {
			return nil, f.errorf("point %d has a null or a negative rate", i+1)
		}
		rows[i] = &row{line: i + 1, rate: *rates[i], quality: *qualities[i]}
	}
	return rows, nil
}
