//go:build unix

package external

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"gvcsr/sparse"
)

// problem has D = I, so that the signals are their own codes.
func problem(t *testing.T) (*sparse.Dictionary, *sparse.Signals) {
	d, err := sparse.NewDictionary(2, []float64{1, 0, 0, 1})
	if err != nil {
		t.Fatal(err)
	}
	return d, &sparse.Signals{N: 2, K: 3, Data: []float64{5, 0, 0, 0, -1, 2}}
}

func command(words ...string) Coder { return Coder{Program{Command: words}} }

func shell(script string) Coder { return command("sh", "-c", script, "sh") }

func TestFilesReachTheProgramAndComeBack(t *testing.T) {
	d, s := problem(t)
	want := &sparse.Codes{M: 2, Start: []int{0, 1, 1, 3}, Index: []int32{0, 0, 1}, Value: []float64{5, -1, 2}}
	for _, c := range []Coder{shell(`cp "$2" "$3"`), shell(`test -s "{dict}" && cp "{signals}" "{codes}"`)} {
		if got, err := c.Code(t.Context(), d, s); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v", c.Command, got, err)
		}
	}
}

func TestFailuresNameTheirCause(t *testing.T) {
	d, s := problem(t)
	for want, c := range map[string]Coder{
		"exit status 3; its last output:\n42": shell(`echo $((6*7)) >&2; exit 3`),
		"without writing":                     shell(`true`),
		"not an .npy":                         shell(`echo 1,2 > "$3"`),
		"2×2":                                 shell(`cp "$1" "$3"`),
		"lacks {dict}":                        command("cp", "{signals}", "{codes}"),
		"not found":                           command("no-such-coder"),
		"an item of its own":                  command("sh coder.sh"),
		"empty":                               {},
	} {
		if _, err := c.Code(t.Context(), d, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestTimeoutOfTheSpecStands(t *testing.T) {
	t.Setenv("GVCSR_TIMEOUT", "50ms")
	d, s := problem(t)
	c := shell(`sleep 60`)
	for limit, want := range map[time.Duration]string{
		0:                      "limit of 50ms, which the environment",
		200 * time.Millisecond: "limit of 200ms, which its timeout",
	} {
		c.Timeout = limit
		if _, err := c.Code(t.Context(), d, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestCancellingIsNoFailureOfTheProgram(t *testing.T) {
	d, s := problem(t)
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	if _, err := shell(`sleep 60`).Code(ctx, d, s); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v; want context.Canceled", err)
	}
}
