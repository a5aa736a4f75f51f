package datasets

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"gvcsr/internal/display"
	"gvcsr/internal/fileio"
)

const (
	maxImageBytes   = 16 << 20
	maxArchiveBytes = 256 << 20
	downloadsAtOnce = 4

	// filesOfGitHub serves each file of a repository as OWNER/REPOSITORY/COMMIT/PATH.
	filesOfGitHub = "https://raw.githubusercontent.com/"
	csiqArchive   = "src_imgs.zip"
)

// FetchOptions adjusts Fetch. The zero value downloads from the catalogue's addresses, silently.
// The functions are called one at a time.
type FetchOptions struct {
	// Mirror is the URL or the path of a folder that holds the source files, which are checked all
	// the same. A repository's file lies at OWNER/REPOSITORY/COMMIT/PATH, as in its address.
	// The publishers' own files (kodim01.png and so on, and src_imgs.zip) may lie in the folder itself.
	Mirror string
	// Progress, unless nil, is called after each file that is in place.
	Progress func(done, total int)
	// Retrying, unless nil, is called before each pause that follows a busy server's
	// answer or a dropped connection.
	Retrying func(cause error, pause time.Duration)
	// SetAside, unless nil, is called with the new path of each file that differed from the dataset's.
	SetAside func(path string)
}

// ErrNotFetchable is wrapped by the error for a name that Fetch cannot download.
var ErrNotFetchable = errors.New("it cannot be fetched")

// Fetchable returns the catalogue's entry for a dataset that Fetch can download.
func Fetchable(name string) (Info, error) {
	info, known := lookUp(name)
	switch {
	case !known:
		var names []string
		for _, info := range Catalogue() {
			if info.Fetchable {
				names = append(names, info.Name)
			}
		}
		return info, fmt.Errorf("unknown dataset %q: %w%s", name, ErrNotFetchable, display.Hint(name, names))
	case info.Bundled:
		return info, fmt.Errorf("%s is bundled, so %w", name, ErrNotFetchable)
	case !info.Fetchable:
		return info, fmt.Errorf("%s: %w; it is published at %s", name, ErrNotFetchable, info.Address)
	}
	return info, nil
}

// Downloads returns the address of each file that Fetch needs for the dataset.
func (info Info) Downloads() []string {
	if info.Name == CSIQFull {
		return []string{info.Address + csiqArchive}
	}
	var addresses []string
	for _, p := range pins()[info.Name] {
		addresses = append(addresses, filesOfGitHub+info.source.place(p))
	}
	return addresses
}

// Fetch downloads a dataset into its folder under Root(dir), checks and prepares it, and returns
// that folder. It keeps what is already there and intact, so it resumes after a failure.
// Nothing else in the module uses the network.
func Fetch(ctx context.Context, dir, name string, options FetchOptions) (string, error) {
	info, err := Fetchable(name)
	if err != nil {
		return "", err
	}
	root, err := Root(dir)
	if err != nil {
		return "", err
	}
	f := fetcher{
		FetchOptions: options, folder: filepath.Join(root, name),
		stall: stallLimit, firstPause: firstPause,
	}
	if info.Pinned() {
		f.address = cmp.Or(options.Mirror, filesOfGitHub)
		err = f.pinned(ctx, info.source, pins()[name])
	} else {
		f.address = cmp.Or(options.Mirror, info.Address)
		err = f.archive(ctx, csiqArchive, info.Count, csiqSide)
	}
	if err != nil {
		return "", fmt.Errorf("fetching %s: %w", name, err)
	}
	return f.folder, nil
}

type fetcher struct {
	FetchOptions
	address, folder string
	firstPause      time.Duration
	stall           time.Duration // the longest wait for more bytes

	calling sync.Mutex // held while a function of the options runs
	done    int
}

// pinned puts each file in place, several at once.
func (f *fetcher) pinned(ctx context.Context, from source, files []pin) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(downloadsAtOnce)
	for _, p := range files {
		group.Go(func() error {
			if err := f.ensure(ctx, from, p); err != nil {
				return err
			}
			f.advance(1, len(files))
			return nil
		})
	}
	return group.Wait()
}

func (f *fetcher) ensure(ctx context.Context, from source, p pin) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	present, err := os.ReadFile(filepath.Join(f.folder, p.name))
	if err == nil && p.fits(present) {
		return nil
	}
	if err := fileio.Writable(f.folder); err != nil {
		return fmt.Errorf("%s: %w", f.folder, err)
	}
	file, err := f.verified(ctx, from.place(p), p.sum)
	if errors.Is(err, fs.ErrNotExist) && f.Mirror != "" && from.publishersNames {
		file, err = f.verified(ctx, p.name, p.sum)
	}
	if err == nil && p.grey != "" {
		file, err = from.recipe.prepare(file)
	}
	if err != nil {
		return err
	}
	if !p.fits(file) {
		return fmt.Errorf("%s is intact, but this build of gvcsr makes %s from it with other pixels than expected; "+
			"use a released build, and report this", p.path, p.name)
	}
	return f.store(p.name, file)
}

func (f *fetcher) verified(ctx context.Context, name, sum string) ([]byte, error) {
	data, err := f.get(ctx, name, maxImageBytes)
	if err != nil {
		return nil, err
	}
	if got := checksum(data); got != sum {
		return nil, fmt.Errorf("%s has SHA-256 %s; want %s", f.shown(name), got, sum)
	}
	return data, nil
}

func (f *fetcher) advance(files, total int) {
	f.calling.Lock()
	defer f.calling.Unlock()
	f.done += files
	if f.Progress != nil {
		f.Progress(f.done, total)
	}
}

// store keeps a different file of the same name as NAME.old, which only an earlier run's manifest still reads.
func (f *fetcher) store(name string, data []byte) error {
	path := filepath.Join(f.folder, name)
	present, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case bytes.Equal(present, data):
		return nil
	default:
		if err := f.setAside(path); err != nil {
			return err
		}
	}
	return fileio.Write(path, data)
}

func (f *fetcher) setAside(path string) error {
	free := path + strings.Repeat(oldSuffix, len(setAside(path))+1)
	if err := os.Rename(path, free); err != nil {
		return err
	}
	f.calling.Lock()
	defer f.calling.Unlock()
	if f.SetAside != nil {
		f.SetAside(free)
	}
	return nil
}

const oldSuffix = ".old"

// setAside lists the files that Fetch has moved away from a path: NAME.old, NAME.old.old and so on.
func setAside(path string) (paths []string) {
	for {
		path += oldSuffix
		if _, err := os.Lstat(path); err != nil {
			return paths
		}
		paths = append(paths, path)
	}
}
