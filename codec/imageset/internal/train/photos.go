package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/datasets"
	"gvcsr/internal/fileio"
)

// usualPhotos names the datasets on which the built-in models were trained.
var usualPhotos = []string{"clic", "csiq"}

const creditsFile = "images.csv"

var creditsHeader = []string{"dataset", "image", "pixels_sha256", "credit", "terms"}

// readPhotos returns the photos of the named datasets or folders, and a row of credits for each.
func readPhotos(ctx context.Context, data string, names []string) ([]*image.RGBA, [][]string, error) {
	var photos []*image.RGBA
	var credits [][]string
	for _, name := range names {
		d, err := datasets.Open(data, name)
		if err != nil {
			return nil, nil, err
		}
		images, err := datasets.ReadEach(ctx, d.List(), datasets.ReadOptions{Colour: true}.Read)
		if err != nil {
			return nil, nil, err
		}
		foreign := func(img datasets.Image) bool { return !d.Accepts(img.Name, img.SHA256) }
		if d.Pinned() && (len(images) < d.Count || slices.ContainsFunc(images, foreign)) {
			return nil, nil, fmt.Errorf("%s is not the whole pinned copy; %s", d.Dir, d.Remedy(filepath.Dir(d.Dir)))
		}
		for _, img := range images {
			photos = append(photos, img.RGB)
			credits = append(credits, []string{d.Name, img.Name, img.SHA256, d.Credit, d.Terms})
		}
	}
	return photos, credits, nil
}

// addCredits keeps the rows of earlier rounds, since the models have learned from those photos too.
func addCredits(dir string, credits [][]string) error {
	path := filepath.Join(dir, creditsFile)
	table, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		table, err = fileio.FormatCSV([][]string{creditsHeader}), nil
	}
	if err != nil {
		return err
	}
	for _, row := range credits {
		for i := range row {
			row[i] = fileio.GuardCell(row[i])
		}
		line := fileio.FormatCSV([][]string{row})
		if !strings.Contains(string(table), "\n"+string(line)) {
			table = append(table, line...)
		}
	}
	return fileio.Write(path, table)
}
