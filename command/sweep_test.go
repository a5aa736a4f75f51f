package command

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gvcsr/results"
)

func TestASweepGivesTheNumbersOfItsOwnRuns(t *testing.T) {
	l := newStudy(t)
	l.tiny("out/tiny-sweep", "-set", "only=omp-e", "-sweep", "gamma=1,3", "-update").exits(0, "tiny.sweep.csv")
	curves := map[string]results.Curve{}
	for _, gamma := range []string{"1", "3"} {
		l.tiny(gamma, "-set", "only=omp-e", "-set", "gamma="+gamma).exits(0)
		records := must(results.Load(l.path(gamma)))(t).Records
		curves[gamma] = results.MeanCurve(records, "γ = "+gamma, "omp-e", results.RateDistortion())
	}
	want := must(results.BDPSNR(curves["1"], curves["3"], nil))(t).Value

	rows := must(csv.NewReader(strings.NewReader(l.read("out/tiny-sweep/sweep.csv"))).ReadAll())(t)
	cell := func(heading string) string { return rows[2][slices.Index(rows[0], heading)] }
	gain := must(strconv.ParseFloat(strings.TrimPrefix(cell("BD-PSNR (dB)"), "'"), 64))(t)
	if len(rows) != 3 || cell("γ") != "3" || math.Abs(gain-want) > 0.005 || cell("Training (s)") == "" {
		t.Errorf("want a gain of %.2f dB at γ = 3 in\n%q", want, rows)
	}
	figure := l.read("out/tiny-sweep/sweep.svg")
	if !strings.Contains(figure, "BD-PSNR") || !strings.Contains(figure, "Coding time") {
		t.Error("the figure lacks the gain or the time")
	}
	l.run("-exp", "out/tiny-sweep/manifest.json", "-out", "again")
	l.same("out/tiny-sweep/points.csv", "again/points.csv")
}
