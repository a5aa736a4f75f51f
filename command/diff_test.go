package command

import (
	"gvcsr/internal/testkit"
	"os"
	"strings"
	"testing"
)

func TestDiffAndAFailedCheckSayTheSame(t *testing.T) {
	l := newStudy(t)
	l.tiny("before", "-update").exits(0)
	change := []string{"-set", "entropy=huffman", "-set", "methods.omp-e.sweep.error=[210, 610, 1810]"}
	l.tiny("after", append(change, "-check", "-set", "title=<b>|")...).exits(1, "% worse", "(retuned)")

	got := l.run("diff", "-markdown", "-o", "change.md", l.path("before"), "after/manifest.json").stdout.String()
	if got != l.read("change.md") || strings.Contains(got, l.dir) || !strings.Contains(got, `| &lt;b&gt;\| |`) {
		t.Errorf("got\n%s", got)
	}
	_, rest, _ := strings.Cut(got, "\n| omp-e |")
	row, _, _ := strings.Cut(rest, "\n")
	if check := l.read("after/check.md"); !strings.Contains(row, "% worse") || !strings.Contains(check, row) {
		t.Errorf("check.md lacks %q:\n%s", row, check)
	}
	if xml := l.read("after/check.xml"); !strings.Contains(xml, "% worse") || strings.Contains(xml, "missing point") {
		t.Errorf("check.xml says\n%s", xml)
	}

	l.command("diff", "-o", "change.md", "after", "before").exits(0, "% better", "spec: entropy")
	l.command("diff", "before", "before").exits(0, "the same in 3 curves")
	l.command("diff", "-o", "before/bd.md", "before", "after").exits(2, "did not write it")
	l.command("diff", "-force", "-o", "before/points.csv", "before", "after").exits(2, "would replace the input")
	l.command("diff", "before", "nowhere").exits(2, "manifest.json")
	l.write("after/points.csv", strings.Replace(l.read("after/points.csv"), ",one.png,", ",one.png ,", 1))
	check(t, os.Remove(l.path("after/timings.csv")))
	l.command("diff", "before", "after").exits(2, "points.csv: the point", "one.png")
	l.tiny("cut", "-check", "-set", "crop=32").exits(1, "3 curves could not be compared")
}

func TestDiffReadsPublishedRuns(t *testing.T) {
	l := newLab(t)
	sets, trace := inRepository(t, "results/published/colour-sets"), inRepository(t, "results/published/fig1")
	l.command("diff", sets, sets).exits(0, "the same in 12 curves")
	l.command("diff", sets, trace).exits(0, "15 curves could not be compared", "all of banana", "spec: kind")
}

func TestDiffLeavesOutAMetricWhoseProgramChanged(t *testing.T) {
	l := newStudy(t)
	testkit.NeedProgram(t, "sh")
	l.write("tiny.yaml", l.read("tiny.yaml")+`only: [omp-e]
metrics:
  - {name: score, better: higher, program: {command: [sh, score.sh, "{original}", "{decoded}"], deps: [score.sh]}}
`)
	l.write("score.sh", "echo 1\n")
	l.tiny("first").exits(0)
	l.tiny("second", "-set", "entropy=huffman").exits(0)
	l.command("diff", "-markdown", "first", "second").exits(0, "| omp-e | score |")
	l.write("score.sh", "echo 2\n")
	l.tiny("second", "-set", "entropy=huffman").exits(0)
	got := l.command("diff", "-markdown", "first", "second").exits(0, "score is not compared").stdout.String()
	if strings.Contains(got, "| score |") {
		t.Errorf("got\n%s", got)
	}
}
