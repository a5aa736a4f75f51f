package command

import (
	"os"
	"path"
	"path/filepath"
	"slices"

	"gvcsr/datasets"
	"gvcsr/internal/imagefile"
	"gvcsr/internal/manifest"
)

// A photoList holds the files that may be pictures. Each one's Name is its path within the folder that
// was named, or its base name if it was named itself.
type photoList struct {
	files  []datasets.File
	others []string // the paths of what is no picture, or is one that gvcsr drew
}

// listPhotos lists files and whole trees of folders. A name that is neither may be a dataset's.
func listPhotos(data string, inputs []string) (*photoList, error) {
	l := new(photoList)
	for _, input := range inputs {
		if mayNameDataset(input) {
			set, err := datasets.Open(data, input)
			if err != nil {
				return nil, err
			}
			l.files = append(l.files, set.List()...)
			continue
		}
		info, err := os.Stat(input)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			l.files = append(l.files, datasets.File{Name: filepath.Base(input), Path: input})
			continue
		}
		if err := l.walk(input, "", []os.FileInfo{info}); err != nil {
			return nil, err
		}
	}
	l.files = datasets.Together(l.files)
	return l, nil
}

// walk lists a folder in name order. It follows links, except back into the folders that it is within.
func (l *photoList) walk(folder, prefix string, within []os.FileInfo) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		f := datasets.File{Name: path.Join(prefix, entry.Name()), Path: filepath.Join(folder, entry.Name())}
		info, err := os.Stat(f.Path)
		isAround := func(outer os.FileInfo) bool { return os.SameFile(outer, info) }
		switch {
		case manifest.Drawn(f.Path):
			l.others = append(l.others, f.Path)
		case err == nil && info.Mode().IsRegular():
			l.files = append(l.files, f)
		case err != nil && (imagefile.IsImageName(entry.Name()) || !os.IsNotExist(err)):
			l.files = append(l.files, f) // and reading it will report the fault
		case err == nil && info.IsDir() && !slices.ContainsFunc(within, isAround):
			if err := l.walk(f.Path, f.Name, append(within, info)); err != nil {
				return err
			}
		default:
			l.others = append(l.others, f.Path)
		}
	}
	return nil
}
