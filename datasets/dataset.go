package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"gvcsr/internal/display"
	"gvcsr/internal/imagefile"
	"gvcsr/internal/manifest"
)

// Dataset is a set of images that has been found but not yet read.
type Dataset struct {
	Info
	Dir   string   // empty for a bundled dataset
	Files []string // the images' names, in byte order

	// Others names the folder's images that are no part of a pinned dataset.
	Others []string
}

// AbsentError tells that the catalogue knows a dataset but the data folder
// lacks it. It is the only error after which a run may use a fallback.
type AbsentError struct {
	Info
	Root string // the data folder
}

func (e *AbsentError) Error() string {
	return fmt.Sprintf("dataset %s is not in %s; %s", e.Name, e.Root, e.Remedy(e.Root))
}

// Remedy tells how to get the whole dataset into the data folder root.
func (info Info) Remedy(root string) string {
	if !info.Fetchable {
		return fmt.Sprintf("get its images from %s and put them in %s", info.Address, filepath.Join(root, info.Name))
	}
	return "get it with: " + FetchCommand(root, info.Name)
}

// FetchCommand returns the command that gets the named datasets into Root(dir).
func FetchCommand(dir string, names ...string) string {
	words := []string{"gvcsr", "fetch"}
	if usual, _ := Root(""); dir != "" && dir != usual { // with no usual folder, any must be named
		words = append(words, "-data", imagefile.ShellWord(dir))
	}
	return strings.Join(append(words, names...), " ")
}

// Root returns the data folder: dir if it is given, else $GVCSR_DATA, else a
// folder in the user's cache directory.
func Root(dir string) (string, error) {
	dir = cmp.Or(dir, os.Getenv("GVCSR_DATA"))
	if dir != "" {
		return dir, nil
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no data folder: give -data or set GVCSR_DATA (%w)", err)
	}
	return filepath.Join(cache, "gvcsr", "data"), nil
}

// Open finds a dataset. A bare name is a bundled dataset, a folder under
// Root(dir) or, failing those, a folder in the working directory. Anything with
// a slash is a path. A known dataset that is missing gives an *AbsentError.
// A pinned dataset has only the pinned names, whatever else its folder holds.
func Open(dir, name string) (*Dataset, error) {
	if name == "" {
		return nil, errors.New("a dataset's name is empty")
	}
	if filepath.Base(name) != name || name == "." || name == ".." {
		return openFolder(name)
	}
	info, known := lookUp(name)
	if info.Bundled {
		return openBundled(info)
	}
	root, err := Root(dir)
	if err != nil {
		return nil, err
	}
	// A data folder that the user named must exist, or a slip would pass for absent data.
	if named := cmp.Or(dir, os.Getenv("GVCSR_DATA")); named != "" && !isFolder(root) {
		hint := nearFolder(root)
		if hint == "" && info.Pinned() {
			hint = "; make and fill it with: " + FetchCommand(root, "all")
		}
		return nil, fmt.Errorf("the data folder %s does not exist%s", root, hint)
	}
	path := filepath.Join(root, name)
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return openLocal(root, info, known)
	}
	d, err := openFolder(path)
	if known && errors.Is(err, errNoImages) {
		return nil, &AbsentError{Info: info, Root: root}
	}
	if err != nil {
		return nil, err
	}
	d.Info = info
	d.keepPinned()
	return d, nil
}

// openLocal looks in the working directory for a dataset that the data folder lacks.
// Such a folder is the user's own, so the catalogue's credit and count do not apply to it.
func openLocal(root string, info Info, known bool) (*Dataset, error) {
	d, err := openFolder(info.Name)
	switch {
	case known && (!isFolder(info.Name) || errors.Is(err, errNoImages)):
		return nil, &AbsentError{Info: info, Root: root}
	case !isFolder(info.Name):
		return nil, unknownName(root, info.Name)
	}
	return d, err
}

// Load reads the images in grey, in the order of Files.
func (d *Dataset) Load(ctx context.Context) ([]Image, error) {
	return ReadEach(ctx, d.List(), ReadOptions{}.Read)
}

var errNoImages = errors.New("the folder holds no images (" + imagefile.Formats + "; subfolders are not searched, " +
	"and gvcsr's own plots do not count)")

func openFolder(path string) (*Dataset, error) {
	entries, err := os.ReadDir(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the folder %s does not exist%s", path, nearFolder(path))
	case errors.Is(err, syscall.ENOTDIR):
		return nil, fmt.Errorf("%s is not a folder; a dataset is a folder of images", path)
	case err != nil:
		return nil, err
	}
	d := &Dataset{Info: Info{Name: folderName(path)}, Dir: path}
	for _, entry := range entries {
		file := filepath.Join(path, entry.Name())
		if imagefile.IsImageName(entry.Name()) && !isFolder(file) && !manifest.Drawn(file) {
			d.Files = append(d.Files, entry.Name())
		}
	}
	if len(d.Files) == 0 {
		return nil, fmt.Errorf("%s: %w", path, errNoImages)
	}
	return d, nil
}

func unknownName(root, name string) error {
	var names []string
	for _, info := range Catalogue() {
		names = append(names, info.Name)
	}
	names = slices.Concat(names, subfolders(root), subfolders("."))
	return fmt.Errorf("unknown dataset %q: it is neither in the catalogue nor a folder here or in %s%s",
		name, root, display.Hint(name, names))
}

func nearFolder(path string) string {
	path = filepath.Clean(path)
	return display.Hint(filepath.Base(path), subfolders(filepath.Dir(path)))
}

func subfolders(dir string) []string {
	entries, _ := os.ReadDir(dir) // only for suggestions
	var names []string
	for _, entry := range entries {
		if isFolder(filepath.Join(dir, entry.Name())) {
			names = append(names, entry.Name())
		}
	}
	return names
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func folderName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return filepath.Base(path)
}
