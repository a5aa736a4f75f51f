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

func noSleep(context.Context, time.Duration) error { return nil }

// inTurn answers each request with the next handler, and then with "whole".
func inTurn(t *testing.T, handlers ...http.HandlerFunc) fetcher {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if n := int(requests.Add(1)); n <= len(handlers) {
			handlers[n-1](w, r)
		} else {
			fmt.Fprint(w, "whole")
		}
	}))
	t.Cleanup(server.Close)
	return fetcher{address: server.URL + "/", stall: time.Minute, sleep: sleep}
}

func answer(status int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Date", "Mon, 02 Jan 2006 15:04:05 GMT")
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
		"busy":    {[]http.HandlerFunc{answer(503, ""), answer(500, "soon"), answer(429, "-1")}, "[1s 2s 4s]", ""},
		"dropped": {[]http.HandlerFunc{hangUp, breakOff}, "[1s 2s]", ""},
		"seconds": {[]http.HandlerFunc{answer(429, "7"), answer(503, "0"), answer(503, "99999999999999999999")}, "[7s 2s 2m0s]", ""},
		"dates": {[]http.HandlerFunc{
			answer(503, "Mon, 02 Jan 2006 15:04:35 GMT"), answer(503, "Sun, 01 Jan 2006 00:00:00 GMT"), answer(503, "Fri, 31 Dec 9999 00:00:00 GMT"),
		}, "[30s 2s 2m0s]", ""},
		"down":   {slices.Repeat([]http.HandlerFunc{answer(502, "")}, 6), "[1s 2s 4s 8s 16s]", "502 Bad Gateway (tried 6 times)"},
		"absent": {[]http.HandlerFunc{answer(404, "1")}, "[]", "404"},
	} {
		t.Run(name, func(t *testing.T) {
			var pauses []time.Duration
			f := inTurn(t, c.answers...)
			f.sleep = func(_ context.Context, pause time.Duration) error {
				pauses = append(pauses, pause)
				return nil
			}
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

func TestAnInterruptEndsAPause(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	f := inTurn(t, answer(503, "100"))
	f.retrying = func(error, time.Duration) { cancel() }
	if _, err := f.download(ctx, "a", 100); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
