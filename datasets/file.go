package datasets

import (
	"path/filepath"
	"slices"

	"gvcsr/internal/imagefile"
)

// A File is an image that has been found but not yet read.
type File struct {
	Name    string // with its extension
	Dataset string // the dataset or folder that holds it
	Path    string // empty in a bundled dataset

	group *imagefile.Group // the files whose depth is judged together
}

// List returns the dataset's images, in the order of Files.
func (d *Dataset) List() []File {
	files := make([]File, len(d.Files))
	for i, name := range d.Files {
		files[i] = File{Name: name, Dataset: d.Name}
		if !d.Bundled {
			files[i].Path = filepath.Join(d.Dir, name)
		}
	}
	return Together(files)
}

// Recall finds the file that an earlier run read under a name and with an Image.SHA256, even if it is
// one of Others, or Fetch has since set it aside. Failing that, it returns the file that has the name now.
func (d *Dataset) Recall(name, hash string, o ReadOptions) (File, bool) {
	whole := Dataset{Info: d.Info, Dir: d.Dir, Files: slices.Concat(d.Files, d.Others)}
	i := slices.Index(whole.Files, name)
	if i < 0 {
		return File{}, false
	}
	present := whole.List()[i]
	for _, path := range setAside(present.Path) {
		old := File{Name: name, Dataset: d.Name, Path: path}
		if img, err := o.Read(old); err == nil && img.SHA256 == hash {
			return old, true
		}
	}
	return present, true
}

// Together makes files share one depth, as those of a dataset do: a dark one is taken
// to have 16 bits if another one fills them.
func Together(files []File) []File {
	paths := make([]string, len(files))
	for i, f := range files {
		paths[i] = f.Path
	}
	group := imagefile.NewGroup(paths)
	for i := range files {
		files[i].group = group
	}
	return files
}

// ListFiles lists each path in turn: a file, or a folder's images in name order. They share one depth.
func ListFiles(paths ...string) ([]File, error) {
	var files []File
	for _, path := range paths {
		if !isFolder(path) {
			files = append(files, File{Name: filepath.Base(path), Dataset: folderName(filepath.Dir(path)), Path: path})
			continue
		}
		d, err := openFolder(path)
		if err != nil {
			return nil, err
		}
		files = append(files, d.List()...)
	}
	return Together(files), nil
}
