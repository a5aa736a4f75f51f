package datasets

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

// inTurn answers each request with the next handler, and then with "whole".
func inTurn(t *testing.T, handlers ...http.HandlerFunc) *fetcher {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if n := int(requests.Add(1)); n <= len(handlers) {
			handlers[n-1](w, r)
		} else {
			fmt.Fprint(w, "whole")
		}
	}))
	t.Cleanup(server.Close)
	return &fetcher{address: server.URL + "/", stall: time.Minute, firstPause: time.Millisecond}
}

func answer(status int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(status)
	}
}

func TestRetries(t *testing.T) {
	hangUp := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	breakOff := func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "5")
		fmt.Fprint(w, "wh")
	}
	for name, c := range map[string]struct {
		answers []http.HandlerFunc
		pauses  string
		err     string
	}{
		"busy":    {[]http.HandlerFunc{answer(503, "soon"), answer(500, ""), answer(429, "-1")}, "[1ms 2ms 4ms]", ""},
		"dropped": {[]http.HandlerFunc{hangUp, breakOff}, "[1ms 2ms]", ""},
		"down":    {slices.Repeat([]http.HandlerFunc{answer(502, "")}, 6), "[1ms 2ms 4ms 8ms 16ms]", "502 Bad Gateway (tried 6 times)"},
		"absent":  {[]http.HandlerFunc{answer(404, "1")}, "[]", "404"},
	} {
		t.Run(name, func(t *testing.T) {
			var pauses []time.Duration
			f := inTurn(t, c.answers...)
			f.Retrying = func(_ error, pause time.Duration) { pauses = append(pauses, pause) }
			if data, err := f.download(t.Context(), "a", 100); c.err != "" {
				wantError(t, err, c.err)
			} else if string(data) != "whole" {
				t.Errorf("got %q, %v", data, err)
			}
			if fmt.Sprint(pauses) != c.pauses {
				t.Errorf("paused for %v; want %s", pauses, c.pauses)
			}
		})
	}
}

func TestAnInterruptEndsThePauseThatTheServerAsksFor(t *testing.T) {
	for asked, want := range map[string]time.Duration{"100": 100 * time.Second, "Fri, 31 Dec 2100 00:00:00 GMT": maxPause} {
		ctx, cancel := context.WithCancel(t.Context())
		f := inTurn(t, answer(503, asked))
		var got time.Duration
		f.Retrying = func(_ error, pause time.Duration) {
			got = pause
			cancel()
		}
		if _, err := f.download(ctx, "a", 100); !errors.Is(err, context.Canceled) || got != want {
			t.Errorf("asked for %s: paused for %v, and got %v", asked, got, err)
		}
		cancel()
	}
}
