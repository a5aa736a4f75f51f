package report

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"gvcsr/experiments/internal/spec"
	"gvcsr/results"
)

func published(t *testing.T, name string) *Run {
	t.Helper()
	r, err := Load("../../../results/published/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFigure5HasBothFormsOfEachDelta(t *testing.T) {
	r := published(t, "fig5")
	table := r.deltas(r.whole(spec.RateDistortion), "bd")
	for _, c := range []struct {
		method, column string
		want           float64
	}{
		{"RDOMP", "BD-rate (%)", -14.8},
		{"RDOMP", "BD-rate over images", -9.3},
		{"OMP-L", "BD-rate (%)", 11.1},
		{"OMP-L", "BD-rate over images", 24},
	} {
		row := slices.IndexFunc(table.Rows, func(row []string) bool { return row[0] == "γ = 4" && row[1] == c.method })
		got, err := strconv.ParseFloat(table.Rows[row][slices.Index(table.Header, c.column)], 64)
		if err != nil || math.Abs(got-c.want) > 0.06 {
			t.Errorf("%s of %s is %v, %v; want %v", c.column, c.method, got, err, c.want)
		}
	}
}

func TestEarlierRunsSayWhetherTheyCropped(t *testing.T) {
	const mark = "Test images are cropped to their central 256×256 pixels"
	if marks := published(t, "sensitivity").Marks(); !slices.Contains(marks, mark) {
		t.Errorf("the marks of a cropped run are %q", marks)
	}
	r := published(t, "fig7")
	r.Spec.Panels[0].Crop = 768 // which leaves Kodak's images whole
	if marks := r.Marks(); !slices.Equal(marks, r.Manifest.Marks) {
		t.Errorf("the marks of a run on whole images are %q", marks)
	}
}

func TestStillsAreNoSet(t *testing.T) {
	r := published(t, "colour-kodak")
	if p := r.Spec.Panels[0]; p.Pooling != results.MeanPSNR || r.Spec.IsSet(p) {
		t.Errorf("stills are taken as a set, or by the %v PSNR", p.Pooling)
	}
}
