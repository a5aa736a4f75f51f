package datasets

import "path"

// BundledFiles returns the image files of a bundled dataset, each under the path DATASET/FILE.
func BundledFiles(dataset string) (map[string][]byte, error) {
	set, err := openBundled(Info{Name: dataset})
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, name := range set.Files {
		files[path.Join(dataset, name)], err = bundledFile(dataset, name)
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
