package datasets

import (
	"embed"
	"fmt"
	"path"
	"slices"

	"gvcsr/internal/imagefile"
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

func readBundled(dataset, file string) (Image, error) {
	if view := slices.Index(viewNames(), file); dataset == SampleViews && view >= 0 {
		scene, err := readBundled(SampleTest, viewScene)
		if err != nil {
			return Image{}, err
		}
		return newImage(dataset, file, cameras[view].render(scene.Gray, uint64(view)), false), nil
	}
	data, err := sample.ReadFile(path.Join(sampleFolders[dataset], file))
	if err != nil {
		return Image{}, fmt.Errorf("dataset %s: %w", dataset, err)
	}
	gray, err := imagefile.DecodeBytes(data)
	if err != nil {
		return Image{}, fmt.Errorf("dataset %s: %s: %w", dataset, file, err)
	}
	return newImage(dataset, file, gray, false), nil
}
