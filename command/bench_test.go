package command

import (
	"regexp"
	"testing"
)

func TestBenchTimesAWholeProcess(t *testing.T) {
	l := newLab(t)
	l.photo("photo.png", 32, 32, 1)
	out := l.run("bench", "-test", "photo.png", "-gamma", "1", "-repeats", "1", "cold").stdout.String()
	if !regexp.MustCompile(`÷ its solver *\| *1 *\| *[\d.]+ m?s`).MatchString(out) {
		t.Errorf("no time for the cold command:\n%s", out)
	}
	l.command("bench", "-test", "photo.png", "-gamma", "1", "-python", "./absent", "omp").exits(1, "absent")
}
