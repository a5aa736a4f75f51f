package datasets

import (
	"bytes"
	"embed"
	"io/fs"
	"maps"
	"path"
	"slices"

	"gvcsr/internal/imagefile"
	"gvcsr/sparse"
)

// sample/CREDITS.md gives each photo's source and terms.
//
//go:embed sample/train sample/test sample/more
var sample embed.FS

// samplePhotos holds a pattern for the files of each dataset.
var samplePhotos = map[string][]string{
	SampleTrain: {"sample/train/*"},
	SampleTest:  {"sample/test/*"},
	SampleSix:   {"sample/test/*", "sample/more/*"},
}

// photoPaths returns the path of each of a dataset's photos by its name.
func photoPaths(dataset string) map[string]string {
	paths := map[string]string{}
	for _, pattern := range samplePhotos[dataset] {
		files, _ := fs.Glob(sample, pattern) // the patterns are well formed
		for _, file := range files {
			paths[path.Base(file)] = file
		}
	}
	return paths
}

func openBundled(info Info) (*Dataset, error) {
	if info.Name == SampleViews {
		return &Dataset{Info: info, Files: viewNames()}, nil
	}
	return &Dataset{Info: info, Files: slices.Sorted(maps.Keys(photoPaths(info.Name)))}, nil
}

// bundledFile returns a photo's file, or renders a view into one.
func bundledFile(dataset, name string) ([]byte, error) {
	view := slices.Index(viewNames(), name)
	if dataset != SampleViews || view < 0 {
		return sample.ReadFile(photoPaths(dataset)[name])
	}
	scene, err := ReadOptions{}.decode(File{Dataset: SampleTest, Name: viewScene})
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	err = imagefile.WriteNetpbm(&file, sparse.Picture{Gray: cameras[view].render(scene.Gray, uint64(view))})
	return file.Bytes(), err
}
