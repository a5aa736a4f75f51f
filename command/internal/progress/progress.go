// Package progress tells the user how far long work has come: as bars with the
// time left on a terminal, and as plain lines in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// logInterval is the least time between two plain lines about one stage.
const logInterval = 10 * time.Second

// A Reporter shows stages and notices. Goroutines may share it. A nil Reporter is silent.
type Reporter struct {
	mu   sync.Mutex
	out  io.Writer
	now  func() time.Time
	bars *mpb.Progress // nil unless bars are on the screen
	open int           // stages not yet finished
	tty  bool
}

// New returns a Reporter that writes to out, with bars if that is a terminal.
func New(out io.Writer) *Reporter {
	f, ok := out.(*os.File)
	return &Reporter{out: out, now: time.Now, tty: ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"}
}

// IsTerminal reports whether the Reporter writes to one.
func (r *Reporter) IsTerminal() bool { return r != nil && r.tty }

// Printf shows a notice on a line of its own, above any bars.
func (r *Reporter) Printf(format string, args ...any) {
	if r == nil {
		return
	}
	line := strings.TrimSuffix(fmt.Sprintf(format, args...), "\n")
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.bars != nil {
		if _, err := fmt.Fprintln(r.bars, line); err == nil {
			return
		}
	}
	fmt.Fprintln(r.out, line)
}

// Close takes down the bars of unfinished stages.
func (r *Reporter) Close() {
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.bars != nil {
		r.bars.Shutdown()
		r.bars = nil
	}
}

// A Bar follows one stage. A nil Bar is silent.
type Bar struct {
	r               *Reporter
	name            string
	done, total     int64
	started, logged time.Time
	finished        bool
	drawn           *mpb.Bar
	whole           Forecast // nil for a stage that stands alone
	ticker          *time.Timer
}

// Start begins a stage with that much work, in any unit. A stage without work is not shown.
func (r *Reporter) Start(name string, total int64) *Bar { return r.StartWithin(name, total, nil) }

// A Forecast returns the time left for a run of several stages, or false if it cannot tell yet.
type Forecast func() (time.Duration, bool)

// StartWithin is like Start, but the stage shows the time left for the whole run in place of its own.
func (r *Reporter) StartWithin(name string, total int64, whole Forecast) *Bar {
	if r == nil || total < 1 {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	b := &Bar{r: r, name: name, total: total, started: r.now(), logged: r.now(), whole: whole}
	r.open++
	if !r.tty {
		fmt.Fprintf(r.out, "%s\n", name)
		if whole != nil { // its forecast moves while a long piece of work runs
			b.ticker = time.AfterFunc(logInterval, b.tick)
		}
		return b
	}
	if r.bars == nil {
		r.bars = mpb.New(mpb.WithOutput(r.out), mpb.WithWidth(40), mpb.WithAutoRefresh())
	}
	// The carriage return keeps the line in place after the terminal has echoed ^C.
	b.drawn = r.bars.AddBar(total,
		mpb.PrependDecorators(decor.Name("\r"+name, decor.WCSyncSpaceR), decor.NewPercentage("%d", decor.WC{W: 4})),
		mpb.AppendDecorators(decor.Any(b.clock())))
	return b
}

func (b *Bar) tick() {
	b.r.mu.Lock()
	defer b.r.mu.Unlock()
	if !b.finished {
		b.log()
		b.ticker.Reset(logInterval)
	}
}

// log writes a plain line, unless there has just been one.
func (b *Bar) log() {
	now := b.r.now()
	if now.Sub(b.logged) < logInterval || b.done == b.total {
		return
	}
	b.logged = now
	line := fmt.Sprintf("%s: %d%%, %s", b.name, 100*b.done/b.total, b.timeLeft(now.Sub(b.started), b.done))
	fmt.Fprintln(b.r.out, strings.TrimSuffix(line, ", "))
}

// clock returns the text beside a bar: the time left, and at the end the time taken.
func (b *Bar) clock() decor.DecorFunc {
	var final string
	return func(s decor.Statistics) string {
		elapsed := b.r.now().Sub(b.started)
		if !s.Completed && !s.Aborted {
			return b.timeLeft(elapsed, s.Current)
		}
		if final == "" {
			final = "in " + round(elapsed)
		}
		return final
	}
}

// Add records n more units of work as done.
func (b *Bar) Add(n int64) {
	if b == nil {
		return
	}
	b.r.mu.Lock()
	defer b.r.mu.Unlock()
	b.done = min(b.done+n, b.total)
	if b.drawn == nil {
		b.log()
		return
	}
	b.drawn.SetCurrent(b.done)
}

// Finish ends the stage, however far it came. Once all stages have ended, the
// terminal is free for other output.
func (b *Bar) Finish() {
	if b == nil {
		return
	}
	r := b.r
	r.mu.Lock()
	defer r.mu.Unlock()
	if b.finished {
		return
	}
	b.finished = true
	r.open--
	if b.drawn == nil {
		fmt.Fprintf(r.out, "%s: %d%% in %s\n", b.name, 100*b.done/b.total, round(r.now().Sub(b.started)))
		return
	}
	b.drawn.Abort(false) // does nothing to a complete bar
	if r.open == 0 && r.bars != nil {
		r.bars.Wait()
		r.bars = nil
	}
}

func (b *Bar) timeLeft(elapsed time.Duration, done int64) string {
	if b.whole != nil {
		if left, known := b.whole(); known {
			return round(left) + " left in all"
		}
		return ""
	}
	if done == 0 {
		return ""
	}
	return round(time.Duration(float64(elapsed)*float64(b.total-done)/float64(done))) + " left"
}

func round(d time.Duration) string {
	if d < 10*time.Second {
		return d.Round(100 * time.Millisecond).String()
	}
	return d.Round(time.Second).String()
}
