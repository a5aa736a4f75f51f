package container

import (
	"fmt"
	"path"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// The limits of a path.
const (
	MaxName  = 240 // bytes of one element; leaves room for an extension within common file systems' 255
	MaxPath  = 1024
	MaxDepth = 32 // elements
)

var drive = regexp.MustCompile(`^[A-Za-z]:/`)

// CheckPath reports why p cannot be stored. A stored path only ever leads down from a folder.
func CheckPath(p string) error {
	switch {
	case len(p) > MaxPath || strings.Count(p, "/") >= MaxDepth:
		return fmt.Errorf("path %.60q… exceeds the limit of %d bytes or %d elements", p, MaxPath, MaxDepth)
	case !utf8.ValidString(p) || strings.ContainsFunc(p, unicode.IsControl):
		return fmt.Errorf("path %q is not printable UTF-8", p)
	case strings.Contains(p, `\`):
		return fmt.Errorf("path %q has a backslash", p)
	case strings.HasPrefix(p, "/") || drive.MatchString(p):
		return fmt.Errorf("path %q is absolute", p)
	}
	for name := range strings.SplitSeq(p, "/") {
		if name == "." || name == ".." {
			return fmt.Errorf("path %q has the element %q", p, name)
		}
		if name == "" || len(name) > MaxName {
			return fmt.Errorf("each name in path %q must have 1 to %d bytes", p, MaxName)
		}
	}
	return nil
}

// A tree holds paths that can all be files at once.
type tree struct{ files, folders map[string]bool }

func (t *tree) addFolders(p string) {
	if t.files == nil {
		t.files = map[string]bool{}
		t.folders = map[string]bool{}
	}
	for folder := path.Dir(p); folder != "."; folder = path.Dir(folder) {
		t.folders[folder] = true
	}
}

func (t *tree) add(p string) error {
	if t.files[p] {
		return fmt.Errorf("two images are named %q", p)
	}
	if t.folders[p] {
		return fmt.Errorf("%q is both an image and a folder", p)
	}
	for folder := path.Dir(p); folder != "."; folder = path.Dir(folder) {
		if t.files[folder] {
			return fmt.Errorf("%q is both an image and a folder", folder)
		}
	}
	t.addFolders(p)
	t.files[p] = true
	return nil
}

// folded is the same for paths that Windows or macOS takes for one.
func folded(p string) string { return norm.NFD.String(cases.Fold().String(strings.ToUpper(p))) }

// Distinct numbers each relative path that repeats an earlier one or names a folder, even if only a
// file system that ignores case would see that: a.png, a-2.png. The others stay as they are.
func Distinct(paths []string) []string {
	var taken tree
	for _, p := range paths {
		taken.addFolders(folded(p))
	}
	distinct := make([]string, len(paths))
	for i, p := range paths {
		if taken.add(folded(p)) == nil {
			distinct[i] = p
		}
	}
	repeats := map[string]int{}
	for i, p := range paths {
		extension := path.Ext(p)
		for distinct[i] == "" {
			repeats[folded(p)]++
			numbered := fmt.Sprint(strings.TrimSuffix(p, extension), "-", 1+repeats[folded(p)], extension)
			if taken.add(folded(numbered)) == nil {
				distinct[i] = numbered
			}
		}
	}
	return distinct
}

var (
	// Windows reads a colon as a drive or a stream, drops dots and spaces from the end of a
	// name, and takes ~1 for the short form of another name.
	windowsSigns  = regexp.MustCompile(`[<>:"|?*]|[. ]$`)
	windowsShort  = regexp.MustCompile(`~(\d)`)
	windowsDevice = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³]) *(?:\.|$)`)
)

// ForWindows changes what Windows would not read as plain names in a stored path.
func ForWindows(p string) string {
	names := strings.Split(p, "/")
	for i, name := range names {
		name = windowsSigns.ReplaceAllString(name, "_")
		name = windowsShort.ReplaceAllString(name, "_$1")
		if windowsDevice.MatchString(name) {
			name = "_" + name
		}
		names[i] = name
	}
	return strings.Join(names, "/")
}
