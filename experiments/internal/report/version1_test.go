package report

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/spec"
	"gvcsr/results"
)

// version1 loads a full run that was stored with version 1 of the manifest and the CSVs.
func version1(t *testing.T, name string) *Run {
	t.Helper()
	r, err := Load("../../testdata/runs-v1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFigure5HasBothFormsOfEachDelta(t *testing.T) {
	r := version1(t, "fig5")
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
	if marks := version1(t, "codec-pace").Marks(); !slices.Contains(marks, mark) {
		t.Errorf("the marks of a cropped run are %q", marks)
	}
	r := version1(t, "fig5")
	r.Spec.Panels[0].Crop = 768 // which leaves Kodak's images whole
	if marks := r.Marks(); !slices.Equal(marks, r.Manifest.Marks) {
		t.Errorf("the marks of a run on whole images are %q", marks)
	}
}

func TestStillsAreNoSet(t *testing.T) {
	r := version1(t, "colour-kodak")
	if p := r.Spec.Panels[0]; p.Pooling != results.MeanPSNR || r.Spec.IsSet(p) {
		t.Errorf("stills are taken as a set, or by the %v PSNR", p.Pooling)
	}
}

func TestRunsOfVersion1GiveTheirVerdictsAgain(t *testing.T) {
	for name, want := range map[string][]claims.Outcome{
		"fig1":     {claims.Holds},
		"learning": {claims.DoesNotHold, claims.Holds},
		"table2":   {claims.DoesNotHold, claims.Holds},
	} {
		page, err := version1(t, name).Page(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var got []claims.Outcome
		for _, v := range page.Verdicts {
			got = append(got, v.Outcome)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v; want %v", name, got, want)
		}
	}
}
