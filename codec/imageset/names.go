package imageset

import (
	"path"
	"path/filepath"
	"runtime"
	"strings"

	"gvcsr/codec/imageset/internal/container"
)

// MaxPhotos is the most that a set holds.
const MaxPhotos = container.MaxImages

// A Census checks the names and sizes of a set's photos against the limits, so that a caller can refuse
// a set before any work. Compress and Add check the same.
type Census = container.Census

// DistinctNames numbers each of the photos' names that repeats an earlier one or names a folder, even if
// only a file system that ignores case would see that: a.png, a-2.png. The others stay as they are.
func DistinctNames(names []string) []string { return container.Distinct(names) }

// FileNames returns for each member a path of this system to write it to, below any folder. It is the
// member's name with another extension, such as ".png". Paths that would then collide are numbered, and on
// Windows, signs and names that it reserves get an underscore.
func FileNames(members []Member, extension string) []string {
	paths := make([]string, len(members))
	for i, m := range members {
		paths[i] = strings.TrimSuffix(m.Name, path.Ext(m.Name)) + extension
		if runtime.GOOS == "windows" {
			paths[i] = container.ForWindows(paths[i])
		}
	}
	paths = container.Distinct(paths)
	for i := range paths {
		paths[i] = filepath.FromSlash(paths[i])
	}
	return paths
}
