package bench

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"gvcsr/datasets"
)

func TestSidesTakeTurns(t *testing.T) {
	clock := 0.0
	tick := func() (float64, error) { clock++; return clock, nil }
	got, err := interleave(2, tick, tick)
	if err != nil || !slices.Equal(got[0], sample{1, 3}) || !slices.Equal(got[1], sample{2, 4}) {
		t.Errorf("got %v, %v", got, err)
	}
	broken := errors.New("broken")
	if _, err := interleave(2, tick, timer(1, func() error { return broken })); !errors.Is(err, broken) {
		t.Errorf("got %v; want the side's error", err)
	}
}

func TestRowsGiveTheRatioOfTheBest(t *testing.T) {
	a, b := sample{0.006, 0.003}, sample{0.002, 0.004}
	for want, r := range map[string]row{
		"|0|3.00 ms|2.00 ms|1.500|0.75–3.00|": {a: a, b: b},
		"|0|1 GB|4 GB|0.250||":                {a: sample{1}, b: sample{4}, unit: "GB"},
		"|0|||||not measured: no SPAMS":       {absent: "no SPAMS"},
	} {
		if got := strings.Join(r.cells(), "|"); got != want {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

func TestSelect(t *testing.T) {
	usual, _ := Select(nil)
	if len(usual) != len(parts)-1 || slices.ContainsFunc(usual, func(p Part) bool { return p.onRequest }) {
		t.Errorf("the usual parts are %v", usual)
	}
	if _, err := Select([]string{"kernal"}); err == nil || !strings.Contains(err.Error(), `did you mean "kernel"`) {
		t.Errorf("got %v; want a suggestion", err)
	}
}

// The times themselves are no test's business: each row must have a ratio, or a reason for having none.
func TestEveryUsualPartRuns(t *testing.T) {
	set, err := datasets.Open("", datasets.SampleTest)
	if err != nil {
		t.Fatal(err)
	}
	images, err := set.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	usual, _ := Select(nil)
	got, err := Run(t.Context(), Options{Parts: usual, Gammas: []int{1}, Repeats: 1, Images: []datasets.Image{images[0].CentreCrop(96, 96)}})
	if err != nil {
		t.Fatal(err)
	}
	if len(got.Rows) < len(usual) {
		t.Errorf("%d rows for %d parts", len(got.Rows), len(usual))
	}
	for _, cells := range got.Rows {
		if ratio, remark := cells[4], cells[6]; (ratio == "") != strings.HasPrefix(remark, "not measured: no") && remark != "not measured: one core" || ratio == "NaN" {
			t.Errorf("row %q", cells)
		}
	}
	if _, found := findPython(t.Context()); found && got.Rows[0][4] == "" {
		t.Errorf("NumPy is installed but was not timed: %q", got.Rows[0])
	}
}
