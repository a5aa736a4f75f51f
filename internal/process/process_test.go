//go:build unix

package process

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"
)

func shell(script string) Command { return Command{Program: "sh", Args: []string{"-c", script}} }

func TestErrorHoldsTheProgramsLastWords(t *testing.T) {
	_, err := shell(`yes | head -n 5000; echo out; echo the cause >&2; exit 3`).Run(t.Context())
	if text := err.Error(); !strings.HasPrefix(text, "sh: exit status 3") || !strings.HasSuffix(text, "out\nthe cause") || len(text) > 2100 {
		t.Errorf("got %q", text)
	}
	c := shell(`cat; echo the cause >&2; exit 1`)
	c.Stdin = strings.NewReader("data")
	out, err := c.Output(t.Context())
	if failure, ok := errors.AsType[*Error](err); !ok || failure.Output != "the cause" || string(out) != "data" {
		t.Errorf("got %q, %v", out, err)
	}
}

// The pipe reaches its end only once the child, which holds it too, has died.
func TestTimeLimitEndsTheChildrenToo(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	c := shell(`(sleep 20; echo survived) & sleep 20`)
	c.Stdout, c.Limit = w, 200*time.Millisecond
	if _, err := c.Run(t.Context()); !errors.Is(err, ErrTimeLimit) || !strings.Contains(err.Error(), "200ms, which the environment variable GVCSR_TIMEOUT") {
		t.Errorf("got %v; want the time limit", err)
	}
	w.Close()
	if rest, err := io.ReadAll(r); len(rest) > 0 || err != nil {
		t.Errorf("a child outlived the time limit: %q, %v", rest, err)
	}
}

func TestUsersSetTheLimit(t *testing.T) {
	c := shell(`sleep 0.1`)
	c.Limit = time.Millisecond
	t.Setenv(LimitVariable, "1h")
	if _, err := c.Run(t.Context()); err != nil {
		t.Errorf("the variable did not raise the limit: %v", err)
	}
	for _, bad := range []string{"60", "-1s", "0", "long"} {
		t.Setenv(LimitVariable, bad)
		if _, err := c.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "with its unit") {
			t.Errorf("%q: got %v", bad, err)
		}
	}
	c.LimitSetting = "timeout"
	if _, err := c.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "1ms, which timeout can raise") {
		t.Errorf("got %v; want the user's own limit to stand", err)
	}
}

func TestCancellingIsNoFailureOfTheProgram(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	if _, err := shell(`sleep 60`).Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v; want context.Canceled", err)
	}
}

// The shell's `times` prints its own processor time, so the test needs no clock.
func TestMeteredCountsWorkAndNotWaiting(t *testing.T) {
	var out []byte
	var err error
	got := Metered(t.Context(), func(ctx context.Context) {
		out, err = shell(`sleep 0.5; i=0; while [ $i -lt 50000 ]; do i=$((i+1)); done; times`).Output(ctx)
	})
	if err != nil {
		t.Fatal(err)
	}
	var want time.Duration
	for field := range strings.FieldsSeq(string(out)) {
		part, err := time.ParseDuration(field)
		if err != nil {
			t.Fatal(err)
		}
		want += part
	}
	if got <= 0 || (got-want).Abs() > 100*time.Millisecond {
		t.Errorf("metered %v, but the shell counts %v", got, want)
	}
}
