package progress

import (
	"bytes"
	"strings"
	"testing"
	"time"
)

func TestLogGetsFewPlainLines(t *testing.T) {
	var out bytes.Buffer
	r := New(&out)
	var now time.Time
	r.now = func() time.Time { return now }

	bar := r.Start("coding", 8)
	for range 8 {
		now = now.Add(4 * time.Second)
		bar.Add(1)
	}
	bar.Finish()
	bar.Finish()
	r.Printf("100%% %s\n", "done")
	r.Close()

	want := "coding\ncoding: 37%, 20s left\ncoding: 75%, 8s left\ncoding: 100% in 32s\n100% done\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestTerminalGetsBarsAndKeepsNotices(t *testing.T) {
	var out bytes.Buffer
	r := New(&out)
	r.tty = true
	training, coding := r.Start("training", 2), r.Start("coding", 4)
	training.Add(2)
	training.Finish()
	r.Printf("a notice")
	coding.Add(1)
	coding.Finish() // cut short
	r.Printf("after the bars")
	r.Close()

	for _, want := range []string{"training", "100%", "[====", "25%", "a notice\n", "after the bars\n"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is missing from %q", want, &out)
		}
	}
}

func TestNilReporterIsSilent(t *testing.T) {
	var r *Reporter
	bar := r.Start("coding", 3)
	if bar != nil {
		t.Fatal("a nil Reporter made a bar")
	}
	bar.Add(1)
	bar.Finish()
	r.Printf("nothing")
	r.Close()
}

func TestStageOfARunShowsTheTimeLeftForAllOfIt(t *testing.T) {
	var out bytes.Buffer
	r := New(&out)
	var now time.Time
	r.now = func() time.Time { return now }
	var left time.Duration
	bar := r.StartWithin("training", 4, func() (time.Duration, bool) { return left, left > 0 })
	for _, left = range []time.Duration{0, time.Hour} {
		now = now.Add(logInterval)
		bar.Add(1)
	}
	bar.Finish()
	if want := "training\ntraining: 25%\ntraining: 50%, 1h0m0s left in all\ntraining: 50% in 20s\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}
