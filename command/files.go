package command

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gvcsr/datasets"
	"gvcsr/internal/imagefile"
)

func depthFlag(flags *flag.FlagSet, depth *int) {
	flags.IntVar(depth, "depth", 0, "16-bit images use only their low `N` bits, from 8 to 16")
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

// checkOutput refuses, before the work, an output that cannot be written or would replace an input or an image.
func checkOutput(path string, inputs ...string) error {
	if os.IsPathSeparator(path[len(path)-1]) {
		return wrongf("%s is a folder; name a file to write", path)
	}
	if out, err := os.Stat(path); err == nil {
		if out.IsDir() {
			return wrongf("%s is a folder; name a file to write", path)
		}
		for _, input := range inputs {
			if in, err := os.Stat(input); err == nil && os.SameFile(in, out) {
				return wrongf("writing %s would replace the input %s", path, input)
			}
		}
		if imagefile.IsImageName(filepath.Base(path)) { // as in "-o *.png", with the output's name forgotten
			return wrongf("writing %s would replace an image; name another output", path)
		}
		if !out.Mode().IsRegular() {
			return nil // a pipe or a device needs no folder
		}
	}
	// Missing folders will be made, so the nearest that exists decides.
	for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
		probe, err := os.CreateTemp(dir, ".tmp-")
		if err == nil {
			return errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
		if !errors.Is(err, os.ErrNotExist) || dir == filepath.Dir(dir) {
			return wrongf("cannot write %s: %w", path, errors.Unwrap(err))
		}
	}
}

// distinctNames numbers each file name that repeats an earlier one, even if only a
// file system that ignores case would see that: a.png, a-2.png. The others stay as they are.
func distinctNames(names []string) []string {
	distinct, taken := make([]string, len(names)), map[string]bool{}
	claim := func(i int, suffix string) {
		ext := filepath.Ext(names[i])
		name := strings.TrimSuffix(names[i], ext) + suffix + ext
		if key := strings.ToLower(name); !taken[key] {
			distinct[i], taken[key] = name, true
		}
	}
	for i := range names {
		claim(i, "")
	}
	for i := range names {
		for n := 2; distinct[i] == ""; n++ {
			claim(i, fmt.Sprint("-", n))
		}
	}
	return distinct
}
