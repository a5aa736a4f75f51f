package datasets

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"gvcsr/internal/display"
	"gvcsr/internal/fileio"
)

const (
	maxImageBytes   = 16 << 20
	maxArchiveBytes = 256 << 20
)

//go:embed kodak.sha256
var kodakSums string

// FetchOptions adjusts Fetch. The zero value downloads from the publisher, silently.
type FetchOptions struct {
	// Mirror is the address of a folder that holds the publisher's files
	// (kodim01.png and so on, or src_imgs.zip). They are checked all the same.
	Mirror string
	// Progress, unless nil, is called after each image that is in place.
	Progress func(done, total int)
	// Retrying, unless nil, is called before each pause that follows a busy server's
	// answer or a dropped connection.
	Retrying func(cause error, pause time.Duration)
}

// ErrNotFetchable is wrapped by the error for a name that Fetch cannot download.
var ErrNotFetchable = errors.New("only kodak and csiq can be fetched")

// Fetch downloads a dataset into its folder under Root(dir), checks it, and returns
// that folder. It keeps what is already there and intact, so it resumes after a failure.
// Nothing else in the module uses the network.
func Fetch(ctx context.Context, dir, name string, options FetchOptions) (string, error) {
	info, known := lookUp(name)
	root, err := Root(dir)
	switch {
	case err != nil:
		return "", err
	case !known:
		hint := display.Hint(name, []string{"kodak", "csiq"})
		return "", fmt.Errorf("unknown dataset %q: %w%s", name, ErrNotFetchable, hint)
	case info.Bundled:
		return "", fmt.Errorf("%w; %s is part of the program", ErrNotFetchable, name)
	case !info.Fetchable:
		return "", fmt.Errorf("%w; for %s, %s", ErrNotFetchable, name, info.Remedy(root))
	}
	f := fetcher{
		address: strings.TrimSuffix(cmp.Or(options.Mirror, info.Address), "/") + "/",
		folder:  filepath.Join(root, name), progress: options.Progress, retrying: options.Retrying,
		stall: stallLimit, firstPause: firstPause,
	}
	if name == "kodak" {
		err = f.pinned(ctx, kodakSums)
	} else {
		err = f.archive(ctx, "src_imgs.zip", info.Count, csiqSide)
	}
	if err != nil {
		return "", fmt.Errorf("fetching %s: %w", name, err)
	}
	return f.folder, nil
}

type fetcher struct {
	address, folder string
	progress        func(done, total int)
	retrying        func(cause error, pause time.Duration)
	firstPause      time.Duration
	stall           time.Duration // the longest wait for more bytes
}

// pinned fetches the files that sums lists, in the format of sha256sum.
func (f fetcher) pinned(ctx context.Context, sums string) error {
	lines := strings.Split(strings.TrimSpace(sums), "\n")
	for i, line := range lines {
		want, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		present, err := os.ReadFile(filepath.Join(f.folder, name))
		if err != nil || checksum(present) != want {
			data, err := f.download(ctx, name, maxImageBytes)
			if err != nil {
				return err
			}
			if got := checksum(data); got != want {
				return fmt.Errorf("%s%s has SHA-256 %s; want %s", f.address, name, got, want)
			}
			if err := f.store(name, data); err != nil {
				return err
			}
		}
		f.report(i+1, len(lines))
	}
	return nil
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func (f fetcher) report(done, total int) {
	if f.progress != nil {
		f.progress(done, total)
	}
}

// store keeps a different file of the same name as NAME.old, which runs pass over.
func (f fetcher) store(name string, data []byte) error {
	path := filepath.Join(f.folder, name)
	if present, err := os.ReadFile(path); err == nil {
		if bytes.Equal(present, data) {
			return nil
		}
		if err := os.Rename(path, freeName(path)); err != nil {
			return err
		}
	}
	return fileio.Write(path, data)
}

// freeName returns NAME.old or, if an earlier fetch has taken that, NAME.old.old and so on.
func freeName(path string) string {
	for {
		path += ".old"
		if _, err := os.Lstat(path); err != nil {
			return path
		}
	}
}
