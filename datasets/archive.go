package datasets

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"image"
	"io"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/internal/imagefile"
)

const csiqSide = 512

// archive fetches a zip file that must hold count images of side×side pixels.
// It writes nothing until all of them have passed.
func (f *fetcher) archive(ctx context.Context, name string, count, side int) error {
	present, err := ReadImages(ctx, f.folder)
	misfits := slices.ContainsFunc(present, func(m Image) bool { return m.Size() != image.Pt(side, side) })
	if err == nil && len(present) == count && !misfits {
		f.advance(count, count)
		return nil
	}
	data, err := f.get(ctx, name, maxArchiveBytes)
	if err != nil {
		return err
	}
	files, err := unpack(data, count, side)
	if err != nil {
		return fmt.Errorf("%s: %w", f.shown(name), err)
	}
	for _, file := range slices.Sorted(maps.Keys(files)) {
		if err := f.store(file, files[file]); err != nil {
			return err
		}
		f.advance(1, count)
	}
	return nil
}

// unpack returns the archive's images by their base names.
func unpack(data []byte, count, side int) (map[string][]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	var entries []*zip.File
	for _, entry := range archive.File {
		if !filepath.IsLocal(entry.Name) || strings.Contains(entry.Name, `\`) {
			return nil, fmt.Errorf("the entry %q would lie outside the dataset's folder", entry.Name)
		}
		if entry.Mode().IsRegular() && imagefile.IsImageName(path.Base(entry.Name)) {
			entries = append(entries, entry)
		}
	}
	if len(entries) != count {
		return nil, fmt.Errorf("the archive holds %d images; want %d", len(entries), count)
	}
	files := map[string][]byte{}
	for _, entry := range entries {
		name := path.Base(entry.Name)
		if files[name] != nil {
			return nil, fmt.Errorf("two images are named %q", name)
		}
		files[name], err = extract(entry, side)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", entry.Name, err)
		}
	}
	return files, nil
}

func extract(entry *zip.File, side int) ([]byte, error) {
	// The zip reader refuses to inflate past the stated size.
	if entry.UncompressedSize64 > maxImageBytes {
		return nil, fmt.Errorf("its %d bytes exceed the limit of %d", entry.UncompressedSize64, maxImageBytes)
	}
	r, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	decoded, err := imagefile.Options{}.DecodeBytes(data)
	if err != nil {
		return nil, err
	}
	if size := decoded.Size(); size != image.Pt(side, side) {
		return nil, fmt.Errorf("the image is %d×%d; want %d×%d", size.X, size.Y, side, side)
	}
	return data, nil
}
