package experiments

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/report"
	"gvcsr/internal/fileio"
	"gvcsr/internal/manifest"
)

// The ledger is also the lock that runs take in turn to replace the folder's content.
const ledgerName = manifest.LedgerName

// A folder is where a run goes. It may also hold the user's files, which a run leaves alone.
type folder struct {
	dir    string
	force  bool     // replace files that no run wrote, too
	inputs []string // files and folders that the run reads

	// keeps, unless nil, reports whether a file of the earlier run belongs to the new one as it is.
	keeps func(name string) bool
}

// A ledger holds the lines of ledgerName.
type ledger []string

func entry(dir, name string) (string, error) {
	sum, err := fileio.Sum(filepath.Join(dir, name))
	return fmt.Sprintf("%x  %s", sum, name), err
}

func nameIn(line string) string {
	_, name, _ := strings.Cut(line, "  ")
	return name
}

func (l ledger) linesOf(name string) ledger {
	return slices.DeleteFunc(slices.Clone(l), func(line string) bool { return nameIn(line) != name })
}

func (l ledger) names(name string) bool { return len(l.linesOf(name)) > 0 }

func (l ledger) String() string { return strings.Join(l, "\n") + "\n" }

// contents lists what lies in dir, and in the subfolders that a run makes.
func contents(dir string) ([]string, error) {
	var names []string
	var list func(sub string) error
	list = func(sub string) error {
		entries, err := os.ReadDir(filepath.Join(dir, sub))
		for _, e := range entries {
			name := path.Join(sub, e.Name())
			if e.IsDir() && slices.Contains(report.Subfolders(), name) {
				err = errors.Join(err, list(name))
			} else if !strings.HasPrefix(name, ".gvcsr-") {
				names = append(names, name)
			}
		}
		return err
	}
	return names, list("")
}

// record makes the ledger of those files in dir that pass the filter.
func record(dir string, include func(name string) bool) (ledger, error) {
	names, err := contents(dir)
	if err != nil {
		return nil, err
	}
	var lines ledger
	for _, name := range names {
		if !include(name) {
			continue
		}
		line, err := entry(dir, name)
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// earlier returns the ledger of the run in the folder. One that lacks it, as a copy of the
// visible files does, is taken to have written whatever its own spec could have.
func (f folder) earlier(stored []byte) (ledger, error) {
	if text := strings.TrimSpace(string(stored)); text != "" {
		return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }), nil
	}
	run, err := report.Load(f.dir)
	if err != nil {
		return nil, nil // no run is there
	}
	return record(f.dir, func(name string) bool { return report.MayWrite(run.Spec, name) || isCheckFile(name) })
}

// check refuses, before the work, a folder that cannot be written, or in which something would be lost.
func (f folder) check(mayWrite func(name string) bool) error {
	if !f.hasLedger() {
		err := f.inspect(nil, mayWrite)
		if !f.hasLedger() { // or else another run has arrived meanwhile, and may have been seen half way
			return err
		}
	}
	held, err := takeLock(filepath.Join(f.dir, ledgerName))
	if err != nil {
		return fmt.Errorf("cannot write into %s: %w", f.dir, err)
	}
	defer held.Close()
	stored, err := io.ReadAll(held)
	if err != nil {
		return err
	}
	return f.inspect(stored, mayWrite)
}

func (f folder) hasLedger() bool {
	_, err := os.Stat(filepath.Join(f.dir, ledgerName))
	return err == nil
}

// inspect is check for a folder that no other run is changing, and whose ledger holds stored.
func (f folder) inspect(stored []byte, mayWrite func(name string) bool) error {
	if err := fileio.Writable(f.dir); err != nil {
		return fmt.Errorf("cannot write into %s: %w", f.dir, err)
	}
	if _, err := os.Stat(f.dir); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if f.isInput(".") {
		return fmt.Errorf("%s holds the run's images, and the figures would be written among them; "+
			"name another folder with -out", f.dir)
	}
	if err := f.checkParts(); err != nil {
		return fmt.Errorf("cannot write into %s: %w", f.dir, err)
	}
	earlier, err := f.earlier(stored)
	if err != nil {
		return err
	}
	_, _, err = f.sort(earlier, mayWrite)
	return err
}

// checkParts finds what cannot be written within a folder that can, as when another user made the earlier run.
func (f folder) checkParts() error {
	for _, sub := range report.Subfolders() {
		info, err := os.Lstat(filepath.Join(f.dir, sub))
		if err != nil || !info.IsDir() {
			continue
		}
		if err := fileio.Writable(filepath.Join(f.dir, sub)); err != nil {
			return fmt.Errorf("%s: %w", sub, err)
		}
	}
	return nil
}

// sort divides the folder's files into those that give way to the new run and those that stay.
// It fails if one would have to go that is not an earlier run's own, just as that run wrote it.
func (f folder) sort(earlier ledger, writes func(name string) bool) (leaving, staying []string, err error) {
	names, err := contents(f.dir)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range names {
		replaced := writes(name) || slices.Contains(report.Subfolders(), name) && f.keeps == nil
		stale := earlier.names(name) && !f.isInput(name) && (f.keeps == nil || !f.keeps(name))
		if !replaced && !stale {
			staying = append(staying, name)
			continue
		}
		if err := f.mayGo(name, earlier); err != nil {
			return nil, nil, err
		}
		leaving = append(leaving, name)
	}
	return leaving, staying, nil
}

func (f folder) mayGo(name string, earlier ledger) error {
	const cure = "move it away, name another folder with -out, or give -force to replace it"
	file := filepath.Join(f.dir, name)
	info, err := os.Lstat(file)
	switch {
	case err != nil:
		return err
	case f.isInput(name):
		return fmt.Errorf("the run would replace its input %s; name another folder with -out", file)
	case info.IsDir():
		return fmt.Errorf("the run would write %s, which is a folder; name another folder with -out", file)
	case f.force:
		return nil
	case !earlier.names(name) || !info.Mode().IsRegular():
		return fmt.Errorf("the run would replace %s, which no run wrote; %s", file, cure)
	}
	line, err := entry(f.dir, name)
	if err == nil && !slices.Contains(earlier, line) {
		return fmt.Errorf("%s has been edited since a run wrote it; %s", file, cure)
	}
	return err
}

func (f folder) isInput(name string) bool {
	return slices.ContainsFunc(f.inputs, func(input string) bool { return sameFile(input, filepath.Join(f.dir, name)) })
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// replace has fill write the new run into an empty folder, and then puts it in the place of the earlier one.
// After any failure the earlier run is still whole.
func (f folder) replace(ctx context.Context, fill func(dir string) error) error {
	if err := f.commit(ctx, fill); err != nil {
		return fmt.Errorf("writing the run into %s: %w", f.dir, err)
	}
	return nil
}
