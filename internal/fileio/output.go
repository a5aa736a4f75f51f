package fileio

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// An Output is a file that a command is about to write.
type Output struct {
	Path   string
	Inputs []string // files that the command reads, and never replaces
	Force  bool     // replace a file of another kind too

	// Foreign says why the file at path is not one that the same command would have written,
	// in words such as "it also holds the variable X". It returns nil if the file may be replaced.
	Foreign func(path string) error
}

// Check refuses, before the work, an output that cannot be written or would destroy something.
func (o Output) Check() error {
	if o.Path == "" {
		return errors.New("the output's name is empty")
	}
	old, err := os.Stat(o.Path)
	exists := err == nil
	if os.IsPathSeparator(o.Path[len(o.Path)-1]) || exists && old.IsDir() {
		return fmt.Errorf("%s is a folder; name a file to write", o.Path)
	}
	if !exists {
		return o.checkFolder(o.Path)
	}
	if !old.Mode().IsRegular() {
		return nil // a pipe or a device loses nothing
	}
	for _, input := range o.Inputs {
		in, err := os.Stat(input)
		if err == nil && os.SameFile(in, old) {
			return fmt.Errorf("writing %s would replace the input %s", o.Path, input)
		}
	}
	if !o.Force && old.Size() > 0 {
		if err := o.Foreign(o.Path); err != nil {
			return fmt.Errorf("%s exists, and %w; name another output, or give -force to replace it", o.Path, err)
		}
	}
	target, err := filepath.EvalSymlinks(o.Path)
	if err != nil {
		return err
	}
	return o.checkFolder(target)
}

func (o Output) checkFolder(file string) error {
	if err := Writable(filepath.Dir(file)); err != nil {
		return fmt.Errorf("cannot write %s: %w", o.Path, err)
	}
	return nil
}

// Writable returns the cause, if no file can be made in dir.
// Missing folders will be made, so the nearest that exists decides.
func Writable(dir string) error {
	for dir = filepath.Clean(dir); ; dir = filepath.Dir(dir) {
		probe, err := os.CreateTemp(dir, ".gvcsr-probe-")
		if err == nil {
			return errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
		if !errors.Is(err, os.ErrNotExist) || dir == filepath.Dir(dir) {
			return cause(err)
		}
		if target, err := os.Readlink(dir); err == nil {
			return fmt.Errorf("%s is a link to %s, which does not exist", dir, target)
		}
	}
}
