package external

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/internal/fileio"
)

const (
	maxFiles = 100_000 // under one entry of deps

	// Files up to this size are read again at each check, since an edit may leave a file's size and time as they were.
	smallFile = 256 << 10
)

// A Snapshot remembers the files of programs as they were when it first saw them.
type Snapshot struct {
	// Results lists, by their paths from a folder, the files and folders that gvcsr has written
	// there. They are no part of a program. It may be nil.
	Results func(dir string) []string

	trees   map[string]tree // by the path of their root
	watched []string        // the roots that must not change during a run
}

// A tree is a file, or all the files under a folder, by their paths from it.
type tree map[string]file

type file struct {
	size, modified int64
	sum            [sha256.Size]byte
}

// Identify returns a hash of the program's words, its executable, each file that
// an argument names, alone or as in --option=FILE, and its deps. It does not depend on where they lie.
func (s *Snapshot) Identify(p Program) (string, error) {
	executable, err := p.Executable()
	if err != nil {
		return "", err
	}
	deps, err := p.dependencies()
	if err != nil {
		return "", err
	}
	words, named := p.namedFiles()
	hash := sha256.New()
	fmt.Fprintf(hash, "%q", words)
	for i, root := range slices.Concat([]string{executable}, named, deps) {
		// Without deps nothing is stored, so only the executable and its script are watched:
		// another word may name a log.
		files, err := s.see(root, p.Deps != nil || i < 2)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(hash, "\n%q", filepath.Base(root))
		for _, name := range slices.Sorted(maps.Keys(files)) {
			fmt.Fprintf(hash, " %q %x", filepath.ToSlash(name), files[name].sum)
		}
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// namedFiles returns the files that the arguments name, and the arguments with those paths cut to their last part.
func (p Program) namedFiles() (words, paths []string) {
	for _, word := range p.Command[1:] {
		_, value, _ := strings.Cut(word, "=")
		for _, name := range []string{word, value} {
			info, err := os.Stat(p.resolve(name))
			if err == nil && info.Mode().IsRegular() {
				paths = append(paths, p.resolve(name))
				word = strings.TrimSuffix(word, name) + filepath.Base(name)
			}
		}
		words = append(words, word)
	}
	return words, paths
}

// dependencies returns the paths that the deps stand for.
func (p Program) dependencies() ([]string, error) {
	var paths []string
	for _, dep := range p.Deps {
		if _, err := os.Stat(p.resolve(dep)); err == nil {
			paths = append(paths, p.resolve(dep))
			continue
		}
		parent := os.DirFS(p.resolve(filepath.Dir(dep)))
		matches, _ := fs.Glob(parent, filepath.Base(dep)) // a bad pattern matches nothing
		if len(matches) == 0 {
			const fault = "deps: there is no %s; paths start from the folder in which the program runs"
			return nil, fmt.Errorf(fault, p.resolve(dep))
		}
		for _, name := range matches {
			paths = append(paths, p.resolve(filepath.Join(filepath.Dir(dep), name)))
		}
	}
	return paths, nil
}

func (s *Snapshot) see(root string, watch bool) (tree, error) {
	if watch && !slices.Contains(s.watched, root) {
		s.watched = append(s.watched, root)
	}
	if s.trees[root] != nil {
		return s.trees[root], nil
	}
	files, err := s.read(root, nil)
	if s.trees == nil {
		s.trees = map[string]tree{}
	}
	s.trees[root] = files
	return files, err
}

// Unchanged fails if a program has been edited since it was identified. A result that
// was computed meanwhile could be of either version, so it must be neither stored nor shown.
func (s *Snapshot) Unchanged() error {
	for _, root := range s.watched {
		before := s.trees[root]
		now, err := s.read(root, before)
		if err != nil {
			return fmt.Errorf("a program's file changed during the run: %w", err)
		}
		for _, name := range slices.Concat(slices.Sorted(maps.Keys(before)), slices.Sorted(maps.Keys(now))) {
			if before[name] != now[name] {
				return fmt.Errorf("%s changed during the run, which would mix the results of two programs; "+
					"run again, and if the program itself writes this file, leave it out of its deps and arguments",
					filepath.Join(root, name))
			}
		}
	}
	return nil
}

// read hashes the files at root, and follows links. It trusts known for large files whose size and time are the same.
func (s *Snapshot) read(root string, known tree) (tree, error) {
	files, results := tree{}, map[string]bool{}
	var visit func(name string, parents []fs.FileInfo) error
	visit = func(name string, parents []fs.FileInfo) error {
		path := filepath.Join(root, name)
		if results[name] || isIncidental(filepath.Base(name)) {
			return nil
		}
		info, err := os.Stat(path)
		switch {
		case os.IsNotExist(err) && name != ".": // a link to nothing, such as an editor's lock
			return nil
		case err != nil:
			return err
		case len(files) == maxFiles:
			return fmt.Errorf("deps: %s holds more than the limit of %d files", root, maxFiles)
		case info.Mode().IsRegular():
			files[name], err = readFile(path, info, known[name])
			return err
		case !info.IsDir():
			return nil
		case slices.ContainsFunc(parents, func(parent fs.FileInfo) bool { return os.SameFile(parent, info) }):
			return nil
		}
		entries, err := os.ReadDir(path)
		if s.Results != nil {
			for _, result := range s.Results(path) {
				results[filepath.Join(name, result)] = true
			}
		}
		for _, entry := range entries {
			if err == nil {
				err = visit(filepath.Join(name, entry.Name()), append(parents, info))
			}
		}
		return err
	}
	return files, visit(".", nil)
}

// isIncidental reports whether a file or folder of that name changes though no program does.
// Among them are a run's ledger, and the folder in which a run is put together.
func isIncidental(name string) bool {
	return name == "__pycache__" || name == ".git" || strings.HasPrefix(name, ".") && strings.Contains(name, ".gvcsr-")
}

func readFile(path string, info fs.FileInfo, known file) (file, error) {
	f := file{size: info.Size(), modified: info.ModTime().UnixNano(), sum: known.sum}
	if f == known && f.size > smallFile {
		return f, nil
	}
	var err error
	f.sum, err = fileio.Sum(path)
	return f, err
}
