package bench

import (
	"fmt"
	"slices"
	"strconv"

	"gvcsr/results"
)

// A row compares a with b, by the ratio a/b.
type row struct {
	what   string // says what a and b are
	gamma  int
	a, b   sample
	unit   string // seconds if empty
	absent string // why nothing was measured
}

func (r row) cells() []string {
	gamma := strconv.Itoa(r.gamma)
	if r.absent != "" {
		return []string{r.what, gamma, "", "", "", "", "not measured: " + r.absent}
	}
	ratio := r.a.best() / r.b.best()
	var spread string
	if len(r.a) > 1 {
		each := make([]float64, len(r.a))
		for i := range each {
			each[i] = r.a[i] / r.b[i]
		}
		spread = fmt.Sprintf("%.2f–%.2f", slices.Min(each), slices.Max(each))
	}
	a, b := r.format(r.a.best()), r.format(r.b.best())
	return []string{r.what, gamma, a, b, fmt.Sprintf("%.3f", ratio), spread, ""}
}

func (r row) format(x float64) string {
	switch {
	case r.unit != "":
		return fmt.Sprintf("%.5g %s", x, r.unit)
	case x < 1:
		return fmt.Sprintf("%.2f ms", 1000*x)
	}
	return fmt.Sprintf("%.2f s", x)
}

func table(rows []row, notes []string) results.Table {
	t := results.Table{
		Name: "bench", Title: "Speed beside other libraries", Notes: notes,
		Header: []string{"A ÷ B", "γ", "A", "B", "Ratio", "Range", "Remark"},
	}
	for _, r := range rows {
		t.Rows = append(t.Rows, r.cells())
	}
	return t
}
