package command

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"gvcsr/datasets"
	"gvcsr/examples"
	"gvcsr/experiments"
	"gvcsr/internal/display"
	"gvcsr/internal/fileio"
)

const examplesName = "examples"

var exportCommand = command{
	name: "export", arguments: "[-o DIR] [-force] NAME...",
	summary: "write out a bundled spec, the sample photos or the examples, to read or change them",
	details: `Writes files that are built into the program, and prints their paths.

A NAME such as fig5.yaml is a bundled spec. If the spec draws published curves, their files are written too.
If the working directory has a file fig5.yaml, "gvcsr -exp fig5.yaml" runs that file and not the bundled spec.
A NAME such as sample-train is a bundled dataset, and becomes a folder of images.
The NAME examples becomes a folder with outside coders, learners, codecs and metrics in Python,
their specs, and a workflow for GitHub Actions. "gvcsr list specs datasets" gives the names.

If a file with other contents is in the way, nothing is written.`,
	examples: []string{"gvcsr export -o copies fig5.yaml sample-train examples"},
	define: func(flags *flag.FlagSet, c *console) action {
		dir := flags.String("o", "", "Write into `DIR`. The default is the working directory.")
		force := flags.Bool("force", false, "Replace files that have other contents.")
		return func(_ context.Context, names []string) error {
			if len(names) == 0 {
				return usageError("name a bundled spec, a bundled dataset, or examples")
			}
			files := map[string][]byte{}
			for _, name := range names {
				own, err := bundledFiles(name)
				if err != nil {
					return err
				}
				maps.Copy(files, own)
			}
			return c.export(files, *dir, *force)
		}
	},
}

// bundledFiles returns the contents of what a name stands for, by the paths that they are to get.
func bundledFiles(name string) (map[string][]byte, error) {
	names := append(experiments.Bundled(), examplesName)
	for _, info := range datasets.Catalogue() {
		if info.Bundled {
			names = append(names, info.Name)
		}
	}
	switch {
	case !slices.Contains(names, name):
		return nil, wrongf("nothing named %q is built into the program%s", name, display.Hint(name, names))
	case name == examplesName:
		return exampleFiles()
	case path.Ext(name) == ".yaml":
		return experiments.BundledFiles(name)
	default:
		return datasets.BundledFiles(name)
	}
}

func exampleFiles() (map[string][]byte, error) {
	files := map[string][]byte{}
	return files, fs.WalkDir(examples.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path.Join(examplesName, name)], err = examples.Files.ReadFile(name)
		}
		return err
	})
}

// export writes nothing until it knows that no other contents will be lost.
func (c *console) export(files map[string][]byte, dir string, force bool) error {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		differs := func(target string) error {
			old, err := os.ReadFile(target)
			if err == nil && !bytes.Equal(old, files[name]) {
				return errors.New("it differs from the bundled file")
			}
			return err
		}
		if err := (fileio.Output{Path: filepath.Join(dir, name), Force: force, Foreign: differs}).Check(); err != nil {
			return wrong(err)
		}
	}
	for _, name := range names {
		target := filepath.Join(dir, name)
		if err := fileio.Write(target, files[name]); err != nil {
			return err
		}
		fmt.Fprintln(c.out, target)
	}
	return nil
}
