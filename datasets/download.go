package datasets

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

const (
	maxRetries = 5
	firstPause = time.Second     // doubles after each try
	maxPause   = 2 * time.Minute // whatever Retry-After says
	stallLimit = time.Minute
)

// A transientError is a failure that a later try may not meet.
type transientError struct{ error }

// A notFoundError is a server's word that it has no such file. Object stores say so with 403.
type notFoundError struct{ error }

func (notFoundError) Unwrap() error { return fs.ErrNotExist }

func (f *fetcher) isRemote() bool { return strings.Contains(f.address, "://") }

// get returns a file under the fetcher's address. If there is none, its error wraps fs.ErrNotExist.
func (f *fetcher) get(ctx context.Context, name string, limit int64) ([]byte, error) {
	if f.isRemote() {
		return f.download(ctx, name, limit)
	}
	file, err := os.Open(f.shown(name))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s exceeds the limit of %d bytes", file.Name(), limit)
	}
	return data, err
}

// shown returns a file's path, or its URL without any password.
func (f *fetcher) shown(name string) string {
	address, err := url.Parse(f.address)
	if err != nil || !f.isRemote() {
		return filepath.Join(f.address, name)
	}
	return address.JoinPath(name).Redacted()
}

func (f *fetcher) download(ctx context.Context, name string, limit int64) ([]byte, error) {
	address, err := url.Parse(f.address)
	if err != nil || address.Scheme != "http" && address.Scheme != "https" {
		return nil, errors.New("the mirror is neither the path of a folder nor a valid http or https URL")
	}
	request, err := retryablehttp.NewRequestWithContext(ctx, http.MethodGet, address.JoinPath(name).String(), nil)
	if err != nil {
		return nil, err
	}
	var data []byte
	request.SetResponseHandler(func(response *http.Response) (err error) { // so that a broken body is retried too
		data, err = f.receive(response, limit)
		return err
	})
	_, err = f.client().Do(request) //nolint:bodyclose // receive closes it
	return data, err
}

func (f *fetcher) client() *retryablehttp.Client {
	transport := &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: f.stall}).DialContext,
		TLSHandshakeTimeout: f.stall, ResponseHeaderTimeout: f.stall, DisableKeepAlives: true,
	}
	var cause error
	return &retryablehttp.Client{
		HTTPClient: &http.Client{Transport: transport},
		RetryMax:   maxRetries, RetryWaitMin: f.firstPause, RetryWaitMax: maxPause,
		CheckRetry: func(ctx context.Context, _ *http.Response, err error) (bool, error) {
			cause = err
			return ctx.Err() == nil && isTransient(err), ctx.Err()
		},
		Backoff: func(least, most time.Duration, try int, response *http.Response) time.Duration {
			pause := min(retryablehttp.DefaultBackoff(least, most, try, response), most)
			f.calling.Lock()
			defer f.calling.Unlock()
			if f.Retrying != nil {
				f.Retrying(cause, pause)
			}
			return pause
		},
		ErrorHandler: func(_ *http.Response, err error, tries int) (*http.Response, error) {
			if tries > 1 {
				err = fmt.Errorf("%w (tried %d times)", err, tries)
			}
			return nil, err
		},
	}
}

// isTransient is false for a wrong address, a refusal or a bad certificate, which will not mend by waiting.
func isTransient(err error) bool {
	network, isNetwork := errors.AsType[net.Error](err)
	return errors.As(err, new(transientError)) || isNetwork && network.Timeout() ||
		errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, syscall.ECONNRESET)
}

func (f *fetcher) receive(response *http.Response, limit int64) ([]byte, error) {
	defer response.Body.Close()
	address := response.Request.URL.Redacted()
	if status := response.StatusCode; status != http.StatusOK {
		err := fmt.Errorf("%s: the server answered %s", address, response.Status)
		if status == http.StatusNotFound || status == http.StatusForbidden {
			return nil, notFoundError{err}
		}
		if status >= 500 || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout {
			return nil, transientError{err}
		}
		return nil, err
	}
	watchdog := time.AfterFunc(f.stall, func() { _ = response.Body.Close() })
	var data bytes.Buffer
	alive := onWrite(func() { watchdog.Reset(f.stall) })
	_, err := io.Copy(io.MultiWriter(&data, alive), io.LimitReader(response.Body, limit+1))
	stalled := !watchdog.Stop()
	switch {
	case err != nil && stalled:
		return nil, transientError{fmt.Errorf("%s: the server sent nothing for %v", address, f.stall)}
	case err != nil:
		return nil, transientError{fmt.Errorf("%s: the download broke off: %w", address, err)}
	case int64(data.Len()) > limit:
		return nil, fmt.Errorf("%s exceeds the limit of %d bytes", address, limit)
	}
	return data.Bytes(), nil
}

type onWrite func()

func (notify onWrite) Write(p []byte) (int, error) {
	notify()
	return len(p), nil
}
