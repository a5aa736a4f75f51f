package fileio

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path, or the one that it links to, with data, and keeps its mode.
// It creates the folder if need be.
func Write(path string, data []byte) error {
	return Stream(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream is like Write for content that fill produces piece by piece.
func Stream(path string, fill func(io.Writer) error) error {
	return named(path, replace(path, fill, (*os.File).Sync))
}

// WriteChecksummed is like Write, but does not wait for the disk. A power cut may
// then leave the file damaged, so it is for one that can be checked and made again.
func WriteChecksummed(path string, data []byte) error {
	fill := func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
	return named(path, replace(path, fill, func(*os.File) error { return nil }))
}

func named(path string, err error) error {
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func replace(path string, fill func(io.Writer) error, flush func(*os.File) error) error {
	info, err := os.Stat(path)
	exists := err == nil
	if exists {
		// A rename would destroy a device, a pipe or a link, such as /dev/stdout.
		target, err := filepath.EvalSymlinks(path)
		if err != nil || !info.Mode().IsRegular() {
			return writeInPlace(path, fill)
		}
		path = target
	}
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	// Not os.CreateTemp: its mode 0600 would keep a lab's other users out of a shared cache.
	f, err := os.OpenFile(filepath.Join(dir, ".tmp-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cause(err)
	}
	if exists { // a private file stays private
		err = f.Chmod(info.Mode().Perm())
	}
	if err == nil {
		err = buffered(&eager{file: f}, fill)
	}
	if err == nil {
		err = flush(f)
	}
	err = cmp.Or(err, f.Close()) // it is closed in any case
	if err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name()) // the first error is the one worth telling
	}
	return cause(err)
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return cause(err)
	}
	return cause(errors.Join(buffered(f, fill), f.Close()))
}

// An eager file sets the disk to work after each megabyte, so that the final Sync has little to wait for.
type eager struct {
	file             *os.File
	started, written int64
}

func (e *eager) Write(p []byte) (int, error) {
	const megabyte = 1 << 20
	n, err := e.file.Write(p)
	e.written += int64(n)
	if whole := e.written &^ (megabyte - 1); whole > e.started { // a page that is still being filled would go twice
		startWriteback(e.file, e.started, whole-e.started)
		e.started = whole
	}
	return n, err
}

func buffered(f io.Writer, fill func(io.Writer) error) error {
	w := bufio.NewWriter(f)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// cause drops the temporary file's name, which would only confuse.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
