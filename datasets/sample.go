package datasets

import (
	"bytes"
	"embed"
	"path"
	"slices"

	"gvcsr/internal/imagefile"
	"gvcsr/sparse"
)

// sample/CREDITS.md gives each photo's source and terms.
//
//go:embed sample/train sample/test
var sample embed.FS

var sampleFolders = map[string]string{SampleTrain: "sample/train", SampleTest: "sample/test"}

func openBundled(info Info) (*Dataset, error) {
	if info.Name == SampleViews {
		return &Dataset{Info: info, Files: viewNames()}, nil
	}
	entries, err := sample.ReadDir(sampleFolders[info.Name])
	if err != nil {
		return nil, err
	}
	d := &Dataset{Info: info}
	for _, entry := range entries {
		d.Files = append(d.Files, entry.Name())
	}
	return d, nil
}

// bundledFile returns a photo's file, or renders a view into one.
func bundledFile(dataset, name string) ([]byte, error) {
	view := slices.Index(viewNames(), name)
	if dataset != SampleViews || view < 0 {
		return sample.ReadFile(path.Join(sampleFolders[dataset], name))
	}
	scene, err := ReadOptions{}.decode(File{Dataset: SampleTest, Name: viewScene})
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	err = imagefile.WriteNetpbm(&file, sparse.Picture{Gray: cameras[view].render(scene.Gray, uint64(view))})
	return file.Bytes(), err
}
