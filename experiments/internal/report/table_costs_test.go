package report

import (
	"fmt"
	"slices"
	"testing"

	"gvcsr/results"
)

func TestCostsSetRateBesideRelativeTime(t *testing.T) {
	var records []results.Record
	add := func(panel, method string, rate, seconds float64) {
		for i := range 3 {
			r := results.NewRecord(results.Key{Panel: panel, Method: method, Setting: fmt.Sprint(i), Image: "a"})
			r.BPP, r.PSNR, r.Seconds = rate*float64(1+i), float64(30+i), seconds
			records = append(records, r)
		}
	}
	add("p", "quick", 1.1, 1)
	add("p", "all", 1, 4)
	add("q", "quick", 1.3, 30)
	add("q", "all", 1, 40)
	got := costTable(records, tableOptions{Anchor: "all"}).Rows
	want := [][]string{
		{"quick", "+10.00", "0.25", "+30.00", "0.75", "+20.00", "0.50"},
		{"all", "0.00", "1.00", "0.00", "1.00", "0.00", "1.00"},
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q; want %q", got, want)
	}
}
