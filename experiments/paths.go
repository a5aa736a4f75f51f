package experiments

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
)

// A running experiment knows its files by absolute paths. A stored manifest has them relative
// to the spec's folder, and that folder relative to its own, so that a study can be moved or published.

// portable returns the manifest as it is stored in dir.
func portable(m manifest.Manifest, dir string) (manifest.Manifest, error) {
	base, err := filepath.Abs(m.SpecDir)
	if err != nil {
		return m, err
	}
	swaps := map[string]string{} // for the overrides, which hold paths as they were typed
	shorten := func(key, path string) string {
		if !filepath.IsAbs(path) {
			return path
		}
		short := relative(base, path)
		// A dataset is known by its folder's name, so that must stay even if it is base.
		if key != "dir" && key != spec.InWord {
			short = strings.TrimSuffix(relative(base, filepath.Dir(path)), "/") + "/" + filepath.Base(path)
		}
		// A word must come back letter for letter, also if it names by its real path a base that is a link.
		real, err := realPath(base)
		if err == nil && key == spec.InWord && absolute(base, short) != path && lies(path, real) {
			short = "../" + way(filepath.Dir(real), path)
		}
		swaps[path] = short
		return short
	}
	if err := mapPaths(&m, shorten); err != nil {
		return m, err
	}
	m.Overrides = slices.Clone(m.Overrides)
	for i, override := range m.Overrides {
		m.Overrides[i] = withoutFolders(replaceWhole(override, swaps))
	}
	m.SpecDir = ""
	if !m.Bundled || len(swaps) > 0 {
		dir, err = realPath(dir)
		m.SpecDir = relative(dir, base)
	}
	return m, err
}

// replaceWhole replaces each path where it begins a value, and a file before the folder that holds it.
func replaceWhole(override string, swaps map[string]string) string {
	for _, path := range slices.Backward(slices.Sorted(maps.Keys(swaps))) {
		for _, before := range []string{"=", "[", ",", " ", `"`, "'"} {
			override = strings.ReplaceAll(override, before+path, before+swaps[path])
		}
	}
	return override
}

// located undoes portable. If the manifest has been moved away from its study,
// the paths start from the working directory, or from dir, wherever more of them lead to something.
func located(m manifest.Manifest, dir string) (manifest.Manifest, error) {
	dir, err := realPath(dir)
	if err != nil || m.SpecDir == "" {
		return m, err
	}
	paths, err := spec.Paths(m.Spec)
	if err != nil {
		return m, err
	}
	found := func(base string) (n int) {
		for _, path := range paths {
			if _, err := os.Stat(absolute(base, path)); err == nil {
				n++
			}
		}
		return n
	}
	here, _ := os.Getwd() // without one, nothing is found there
	bases := []string{absolute(dir, m.SpecDir), here, dir}
	m.SpecDir = slices.MaxFunc(bases, func(a, b string) int { return cmp.Compare(found(a), found(b)) })
	return m, mapPaths(&m, func(key, path string) string {
		if key == spec.InWord {
			return absoluteInWord(m.SpecDir, path)
		}
		return absolute(m.SpecDir, path)
	})
}

// absoluteInWord is absolute for what a program's word names. That may be a part of
// the system, such as /usr/bin/python3, which stays where it is when a study moves.
func absoluteInWord(base, path string) string {
	moved, stayed := absolute(base, path), filepath.Join("/", path)
	_, errMoved := os.Stat(moved)
	_, errStayed := os.Stat(stayed)
	if errMoved != nil && errStayed == nil && strings.HasPrefix(path, "../") {
		return stayed
	}
	return moved
}

func mapPaths(m *manifest.Manifest, f func(key, path string) string) (err error) {
	m.Datasets = slices.Clone(m.Datasets)
	for i := range m.Datasets {
		m.Datasets[i].Name = f(m.Datasets[i].Role, m.Datasets[i].Name)
	}
	m.Spec, err = spec.MapPaths(m.Spec, f)
	return err
}

// relative writes an absolute path from base, beginning with "./" or "../".
// One that would lead into the user's home begins with "~/" instead.
func relative(base, path string) string {
	home, err := os.UserHomeDir()
	if err == nil && lies(path, home) && !lies(base, home) {
		return "~" + strings.TrimPrefix(relative(home, path), ".")
	}
	if real, err := realPath(base); err == nil && !lies(path, base) {
		base = real // past a link, ".." leads elsewhere than it seems to
	}
	switch text := way(base, path); {
	case filepath.Base(text) == "." || filepath.Base(text) == "..":
		return text + "/"
	case filepath.IsLocal(text):
		return "./" + text
	default:
		return text
	}
}

// way returns the path from one folder to a file or, as between two drives, the file's own path.
func way(from, to string) string {
	path, err := filepath.Rel(from, to)
	if err != nil {
		path = to
	}
	return filepath.ToSlash(path)
}

func lies(path, within string) bool { return filepath.IsLocal(way(within, path)) }

func realPath(path string) (string, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(abs)
}

var folders = regexp.MustCompile(`(^|[\s"'(\[=,])(/|[A-Z]:\\)([^\s"':,/\\]+[/\\])+`)

// withoutFolders cuts each absolute path in a text down to its last part.
func withoutFolders(text string) string { return folders.ReplaceAllString(text, "$1") }

// absolute undoes relative. Other text is the name of a dataset or a bundled file, and stays.
func absolute(base, path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		home, _ := os.UserHomeDir() // without one, the path is not found
		return filepath.Join(home, rest)
	}
	if !strings.HasPrefix(path, "./") && !strings.HasPrefix(path, "../") {
		return path
	}
	if real, err := realPath(base); err == nil && !filepath.IsLocal(path) {
		base = real
	}
	return filepath.Join(base, path)
}
