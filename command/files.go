package command

import (
	"context"
	"errors"
	"flag"
	"os"
	"path/filepath"

	"gvcsr/datasets"
)

func depthFlag(flags *flag.FlagSet, depth *int) {
	flags.IntVar(depth, "depth", 0, "Only the low `N` bits of 16-bit images are in use. N is from 8 to 16.")
}

// readImages reads what listImages lists, and prints the notices.
func (c *console) readImages(ctx context.Context, data string, depth int, inputs []string) ([]datasets.Image, error) {
	files, err := listImages(data, inputs)
	if err != nil {
		return nil, wrong(err)
	}
	return c.readFiles(ctx, depth, files)
}

func (c *console) readFiles(ctx context.Context, depth int, files []datasets.File) ([]datasets.Image, error) {
	options := datasets.ReadOptions{Depth: depth}
	if err := options.Validate(); err != nil {
		return nil, wrong(err)
	}
	images, err := datasets.ReadEach(ctx, files, options.Read)
	for _, m := range images {
		if m.Notice != "" {
			c.log.Printf("%s: %s", m.Name, m.Notice)
		}
	}
	return images, wrong(err)
}

// listImages lists files and folders. A name that is neither may be a dataset's.
func listImages(data string, inputs []string) ([]datasets.File, error) {
	var all []datasets.File
	for _, input := range inputs {
		if mayNameDataset(input) {
			set, err := datasets.Open(data, input)
			if err != nil {
				return nil, err
			}
			all = append(all, set.List()...)
			continue
		}
		files, err := datasets.ListFiles(input)
		if err != nil {
			return nil, err
		}
		all = append(all, files...)
	}
	return all, nil
}

func mayNameDataset(input string) bool {
	_, err := os.Stat(input)
	return errors.Is(err, os.ErrNotExist) && filepath.Base(input) == input && filepath.Ext(input) == ""
}
