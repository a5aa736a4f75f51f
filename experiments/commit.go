package experiments

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"

	"gvcsr/experiments/internal/report"
	"gvcsr/internal/manifest"
)

// The folders in which a new run is put together, and an old one waits until the new one stands.
// Only the holder of the lock uses them, so it may clear away what a killed run has left.
const (
	newSuffix = ".gvcsr-new"
	oldSuffix = ".gvcsr-old"
)

// A lock is the open ledger of a folder.
type lock interface {
	io.ReadWriteCloser
	io.WriterAt
	Truncate(size int64) error
}

func takeLock(path string) (lock, error) {
	file, err := lockedfile.Edit(path)
	if errors.Is(err, errors.ErrUnsupported) { // some clusters' file systems have no locks
		return os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	}
	return file, err
}

func (f folder) commit(ctx context.Context, fill func(dir string) error) error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	dir, err := realPath(f.dir)
	if err != nil {
		return err
	}
	held, err := takeLock(filepath.Join(dir, ledgerName))
	if err != nil {
		return err
	}
	defer held.Close()
	stored, err := io.ReadAll(held)
	if err != nil {
		return err
	}
	earlier, err := f.earlier(stored)
	if err != nil {
		return err
	}

	staged, beside, err := stage(dir)
	if err != nil {
		return err
	}
	defer os.RemoveAll(staged)
	if err := fill(staged); err != nil {
		return err
	}
	arriving, err := contents(staged)
	if err != nil {
		return err
	}
	leaving, staying, err := f.sort(earlier, func(name string) bool { return slices.Contains(arriving, name) })
	if err != nil {
		return err
	}
	now, err := record(staged, func(string) bool { return true })
	if err != nil {
		return err
	}
	for _, name := range staying {
		now = append(now, earlier.linesOf(name)...)
	}
	// Until the change is made, the ledger vouches for both runs.
	_, err = io.WriteString(held, slices.Concat(earlier, now).String())
	if err := errors.Join(err, ctx.Err(), keepModes(dir, staged, leaving)); err != nil {
		return err
	}

	// One system call exchanges two folders. That would take the user's own files
	// away with the old run, or the working directory, so then the files move one by one.
	exchanged := beside && len(staying) == 0 && !sameFile(dir, ".") && exchange(staged, dir) == nil
	if !exchanged {
		if err := moveFiles(staged, dir, arriving, leaving); err != nil {
			return err
		}
	}
	size, err := held.WriteAt([]byte(now.String()), 0)
	if err != nil {
		return err
	}
	return held.Truncate(int64(size))
}

// stage makes an empty folder for the new run: beside dir and with its very ledger if it can, and else within it.
func stage(dir string) (staged string, beside bool, err error) {
	staged = filepath.Join(filepath.Dir(dir), "."+filepath.Base(dir)+newSuffix)
	within := filepath.Join(dir, newSuffix)
	for _, litter := range []string{staged, within, filepath.Join(dir, oldSuffix)} {
		_ = os.RemoveAll(litter) // if it stays, Mkdir fails
	}
	if os.Mkdir(staged, 0o777) == nil {
		err := makeLike(staged, dir)
		if err == nil {
			err = os.Link(filepath.Join(dir, ledgerName), filepath.Join(staged, ledgerName))
		}
		if err == nil {
			return staged, true, nil
		}
		_ = os.Remove(staged) // dir is another user's or a mount point, or its file system has no links
	}
	return within, false, os.Mkdir(within, 0o777)
}

// keepModes gives the new subfolders and files the permissions of those that they replace.
func keepModes(dir, staged string, replaced []string) error {
	for _, name := range slices.Concat(report.Subfolders(), replaced) {
		old, err := os.Stat(filepath.Join(dir, name))
		if err == nil && old.IsDir() == slices.Contains(report.Subfolders(), name) {
			err = os.Chmod(filepath.Join(staged, name), old.Mode())
		}
		if errors.Is(err, os.ErrPermission) {
			continue // the file system keeps no modes
		}
		if err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return nil
}

// moveFiles takes the whole old run out before the new one comes in, so that the two never mix, and undoes
// its moves if one fails. The manifest goes first and comes last, so a folder that has one holds a whole run.
func moveFiles(staged, dir string, arriving, leaving []string) error {
	old := filepath.Join(dir, oldSuffix)
	type move struct{ from, to string }
	var moves []move
	for _, name := range slices.Backward(manifestLast(leaving)) {
		moves = append(moves, move{filepath.Join(dir, name), filepath.Join(old, name)})
	}
	for _, name := range manifestLast(arriving) {
		moves = append(moves, move{filepath.Join(staged, name), filepath.Join(dir, name)})
	}
	for i, m := range moves {
		err := os.MkdirAll(filepath.Dir(m.to), 0o777)
		if err == nil {
			err = os.Rename(m.from, m.to)
		}
		if err == nil {
			continue
		}
		for _, done := range slices.Backward(moves[:i]) {
			err = errors.Join(err, os.Rename(done.to, done.from))
		}
		return err
	}
	for _, sub := range report.Subfolders() {
		_ = os.Remove(filepath.Join(dir, sub)) // only if it is now empty
	}
	return os.RemoveAll(old)
}

func manifestLast(names []string) []string {
	i := slices.Index(names, manifest.FileName)
	if i < 0 {
		return names
	}
	return slices.Concat(names[:i], names[i+1:], names[i:i+1])
}
