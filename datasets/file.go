package datasets

import (
	"path/filepath"
)

// A File is an image that has been found but not yet read.
type File struct {
	Name    string // with its extension
	Dataset string // the dataset or folder that holds it
	Path    string // empty in a bundled dataset
}

// List returns the dataset's images, in the order of Files.
func (d *Dataset) List() []File {
	files := make([]File, len(d.Files))
	for i, name := range d.Files {
		if files[i] = (File{Name: name, Dataset: d.Name}); !d.Bundled {
			files[i].Path = filepath.Join(d.Dir, name)
		}
	}
	return files
}

// ListFiles lists each path in turn: a file, or a folder's images in name order.
func ListFiles(paths ...string) ([]File, error) {
	var files []File
	for _, path := range paths {
		if !isFolder(path) {
			files = append(files, File{filepath.Base(path), folderName(filepath.Dir(path)), path})
			continue
		}
		d, err := openFolder(path)
		if err != nil {
			return nil, err
		}
		files = append(files, d.List()...)
	}
	return files, nil
}

// Read reads a file as grey.
func (o ReadOptions) Read(f File) (Image, error) {
	if f.Path == "" {
		return readBundled(f.Dataset, f.Name)
	}
	m, err := o.ReadImage(f.Path)
	m.Dataset = f.Dataset
	return m, err
}
