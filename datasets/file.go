package datasets

import (
	"path/filepath"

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
