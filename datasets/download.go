package datasets

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"os"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	maxTries   = 6
	firstPause = time.Second     // doubles after each try
	maxPause   = 2 * time.Minute // whatever Retry-After says
	stallLimit = time.Minute
)

// A transientError is a failure that a later try may not meet.
type transientError struct {
	error
	retryAfter time.Duration // as the server asks, or 0
}

func (f fetcher) download(ctx context.Context, name string, limit int64) ([]byte, error) {
	for try := 1; ; try++ {
		data, err := f.get(ctx, f.address+name, limit)
		failure, transient := errors.AsType[transientError](err)
		switch {
		case !transient:
			return data, err
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case try == maxTries:
			return nil, fmt.Errorf("%w (tried %d times)", failure.error, try)
		}
		pause := max(firstPause<<(try-1), failure.retryAfter)
		if f.retrying != nil {
			f.retrying(failure.error, pause)
		}
		if err := f.sleep(ctx, pause); err != nil {
			return nil, err
		}
	}
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-time.After(pause):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// get makes one try.
func (f fetcher) get(ctx context.Context, address string, limit int64) ([]byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(f.stall, func() { cancel(fmt.Errorf("the server sent nothing for %v", f.stall)) })
	defer watchdog.Stop()

	var connected atomic.Bool
	trace := &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }}
	request, err := http.NewRequestWithContext(httptrace.WithClientTrace(ctx, trace), http.MethodGet, address, http.NoBody)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		// A wrong address, a refusal or a bad certificate will not mend by waiting.
		if connected.Load() || os.IsTimeout(err) || errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET) {
			err = transientError{error: err}
		}
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if status := response.StatusCode; status != http.StatusOK {
		err := fmt.Errorf("%s: the server answered %s", address, response.Status)
		if status >= 500 || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout {
			err = transientError{err, retryAfter(response.Header)}
		}
		return nil, err
	}
	var data bytes.Buffer
	alive := onWrite(func() { watchdog.Reset(f.stall) })
	if _, err := io.Copy(io.MultiWriter(&data, alive), io.LimitReader(response.Body, limit+1)); err != nil {
		return nil, transientError{error: fmt.Errorf("%s: the download broke off: %w", address, err)}
	}
	if int64(data.Len()) > limit {
		return nil, fmt.Errorf("%s exceeds the limit of %d bytes", address, limit)
	}
	return data.Bytes(), nil
}

// retryAfter reads seconds or a date (RFC 9110, 10.2.3). A date counts from the server's
// own clock if it gives one, since ours may differ.
func retryAfter(header http.Header) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return min(time.Duration(seconds)*time.Second, maxPause)
	}
	then, err := http.ParseTime(text)
	if err != nil {
		return 0
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return min(then.Sub(now), maxPause)
}

type onWrite func()

func (notify onWrite) Write(p []byte) (int, error) {
	notify()
	return len(p), nil
}
