package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"gvcsr/internal/fileio"
	"gvcsr/internal/imagefile"
)

const creditsFile = "images.csv"

var creditsHeader = []string{"dataset", "image", "pixels_sha256", "credit", "terms"}

// readPhotos returns the folders' photos, and a row for each whose credit and terms are left to be filled in.
func readPhotos(folders []string) (photos []*image.RGBA, credits [][]string, err error) {
	for _, folder := range folders {
		paths, err := filepath.Glob(filepath.Join(folder, "*.png"))
		if err != nil || len(paths) == 0 {
			return nil, nil, fmt.Errorf("%s holds no PNG files; gvcsr fetch clic csiq gets the usual ones", folder)
		}
		for _, path := range paths {
			photo, err := imagefile.Options{Colour: true}.DecodeFile(path)
			if err != nil {
				return nil, nil, err
			}
			hash := sha256.New()
			_ = imagefile.WriteNetpbm(hash, photo.Picture) // a hash takes every byte
			dataset, name := fileio.GuardCell(filepath.Base(folder)), fileio.GuardCell(filepath.Base(path))
			photos = append(photos, photo.RGB)
			credits = append(credits, []string{dataset, name, fmt.Sprintf("%x", hash.Sum(nil)), "", ""})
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
		if hash := row[2]; !strings.Contains(string(table), hash) {
			table = append(table, fileio.FormatCSV([][]string{row})...)
		}
	}
	return fileio.Write(path, table)
}
