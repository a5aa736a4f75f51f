package experiments_test

import (
	"strings"
	"testing"
)

func TestRangeIsWidenedAndTheEdgeOfAListIsMarked(t *testing.T) {
	l := newLab(t)
	run := func(jobs int, errors string) string {
		o := l.options("only=omp-e", "tuning.rates=1.5", "methods.omp-e={sweep: {error: "+errors+"}}")
		o.Jobs, o.Cache = jobs, ""
		return l.points("small.yaml", o)
	}
	const mark = "Tuning chose the edge of a grid"
	listed := run(1, "[8000, 16000, 32000]")
	if !strings.Contains(listed, "error=8000 ") || !strings.Contains(l.read("out/small.svg"), mark) {
		t.Errorf("a list gave\n%s\nor its figure lacks the mark", listed)
	}
	widened := run(1, "{from: 8000, to: 32000, count: 3}")
	if strings.Contains(widened, "error=8000 ") || strings.Contains(l.read("out/small.svg"), mark) {
		t.Errorf("a range gave\n%s\nor its figure has the mark", widened)
	}
	if got := run(3, "{from: 8000, to: 32000, count: 3}"); got != widened {
		t.Errorf("three jobs gave\n%s\nand one\n%s", got, widened)
	}
}
