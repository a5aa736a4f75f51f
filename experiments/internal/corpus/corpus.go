// Package corpus reads the images that a spec names, and says how they fall short of what it asks for.
// Start at Load; Training and Testing then give a panel its images.
package corpus

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/report/manifest"
)

// The roles of a dataset.
const (
	Train = "train"
	Test  = "test"
)

// Locator returns the spec.Variant's Locate for a data folder. A path in a spec starts
// from the spec's folder or, if nothing is there, from the working directory.
func Locator(root string) func(name, dir string) (string, error) {
	return func(name, dir string) (string, error) {
		d, err := datasets.Open(root, name)
		if bare := filepath.Base(name) == name && name != "." && name != ".."; bare && err == nil && d.Dir != name {
			return name, nil
		}
		path := filepath.Join(dir, name)
		if _, missing := os.Stat(path); missing == nil && dir != "" && name != "" && !filepath.IsAbs(name) {
			_, err = datasets.Open(root, path)
			return path, err
		}
		if err != nil {
			return "", err
		}
		return filepath.Abs(name)
	}
}

// A Set is the part of a dataset that a run uses.
type Set struct {
	Role, Name string // as the spec has them
	Info       datasets.Info
	Images     []datasets.Image

	present int // images on this machine, used or not
}

// A Corpus holds the images of every panel.
type Corpus struct {
	Sets []*Set

	absent    []spec.Absence
	options   datasets.ReadOptions
	keepsFlat bool     // a flat picture is a member of a set like any other
	flat      []string // marks that name those left out
}

// Load reads each dataset of the spec once for each role.
func Load(ctx context.Context, root string, s *spec.Spec) (*Corpus, error) {
	c := &Corpus{absent: s.Absent, options: datasets.ReadOptions{Depth: s.Depth}, keepsFlat: s.Kind == spec.Sets}
	for _, role := range []string{Train, Test} {
		for _, p := range s.Panels {
			names, limit := p.Train, 0
			if role == Test {
				names, limit = p.Test, p.Images
			}
			for _, name := range names {
				if err := c.load(ctx, root, role, name, limit); err != nil {
					return nil, err
				}
			}
		}
	}
	if s.Kind == spec.Sheet { // which shows the images and codes none
		return c, nil
	}
	c.findFlat(s.Panels)
	return c, nil
}

func (c *Corpus) load(ctx context.Context, root, role, name string, limit int) error {
	set := c.set(role, name)
	if set != nil && (len(set.Images) == set.present || limit > 0 && limit <= len(set.Images)) {
		return nil
	}
	d, err := datasets.Open(root, name)
	if err != nil {
		return err
	}
	if set == nil {
		set = &Set{Role: role, Name: name, Info: d.Info, present: len(d.Files)}
		c.Sets = append(c.Sets, set)
	}
	d.Files = first(d.Files, limit)
	set.Images, err = c.options.Load(ctx, d)
	return err
}

func first[T any](list []T, limit int) []T {
	if limit > 0 && limit < len(list) {
		return list[:limit]
	}
	return list
}

func (c *Corpus) set(role, name string) *Set {
	for _, s := range c.Sets {
		if s.Role == role && s.Name == name {
			return s
		}
	}
	return nil
}

// Training returns the training images of a panel.
func (c *Corpus) Training(p spec.Panel) []datasets.Image {
	var images []datasets.Image
	for _, name := range p.Train {
		images = append(images, c.set(Train, name).Images...)
	}
	return images
}

// Testing returns the test images of a panel, cropped as it asks. If they come
// from several datasets, each one's name begins with its dataset's.
// Flat ones are left out, except from a set, or if there are no others.
func (c *Corpus) Testing(p spec.Panel) []datasets.Image {
	images := c.cropped(p)
	if varied := slices.DeleteFunc(slices.Clone(images), isFlat); len(varied) > 0 && !c.keepsFlat {
		return varied
	}
	return images
}

func (c *Corpus) cropped(p spec.Panel) []datasets.Image {
	var images []datasets.Image
	folders := make([]string, len(p.Test))
	for i, name := range p.Test {
		if folders[i] = filepath.Base(name); slices.Contains(folders[:i], folders[i]) {
			folders[i] = fmt.Sprintf("%s-%d", folders[i], i+1)
		}
		for _, img := range first(c.set(Test, name).Images, p.Images) {
			if p.Crop > 0 {
				img = img.CentreCrop(p.Crop, p.Crop)
			}
			if len(p.Test) > 1 {
				img.Name = folders[i] + "/" + img.Name
			}
			images = append(images, img)
		}
	}
	return images
}

// FellBack reports whether any fallback is in use.
func FellBack(sets []manifest.Dataset) bool {
	return slices.ContainsFunc(sets, func(d manifest.Dataset) bool { return d.InsteadOf != "" })
}

func (c *Corpus) absences(role string, fellBack bool) string {
	var names []string
	for _, a := range c.absent {
		if a.Role == role && a.FellBack == fellBack {
			names = append(names, a.Name)
		}
	}
	return strings.Join(names, ", ")
}

// Datasets describes the images for a manifest.
func (c *Corpus) Datasets() []manifest.Dataset {
	list := []manifest.Dataset{}
	for _, s := range c.Sets {
		d := manifest.Dataset{
			Role: s.Role, Name: s.Name, InsteadOf: c.absences(s.Role, true),
			Incomplete: s.present < s.Info.Count, Synthetic: s.Info.Synthetic,
		}
		for _, img := range s.Images {
			size := img.Gray.Rect.Size()
			d.Images = append(d.Images, manifest.Image{Name: img.Name, SHA256: img.SHA256, Width: size.X, Height: size.Y})
		}
		list = append(list, d)
	}
	return list
}

// Marks lists the ways in which the data is not what the spec asks for.
func (c *Corpus) Marks() []string {
	var marks, replaced []string
	for _, role := range []string{Train, Test} {
		if names := c.absences(role, true); names != "" && !slices.Contains(replaced, names) {
			replaced = append(replaced, names)
		}
		if names := c.absences(role, false); names != "" {
			marks = append(marks, "Absent and left out: "+names)
		}
	}
	if len(replaced) > 0 {
		marks = slices.Insert(marks, 0, "Fallback: sample data in place of "+strings.Join(replaced, ", "))
	}
	for _, s := range c.Sets {
		mark := ""
		switch {
		case s.Info.Synthetic:
			mark = s.Name + " is synthetic"
		case s.present < s.Info.Count:
			mark = fmt.Sprintf("%s is incomplete (%d of %d images)", s.Name, s.present, s.Info.Count)
		}
		if mark != "" && !slices.Contains(marks, mark) {
			marks = append(marks, mark)
		}
	}
	return append(marks, c.flat...)
}

// Notices tells of each choice that an image's file left open.
func (c *Corpus) Notices() []string {
	var notices []string
	for _, s := range c.Sets {
		for _, img := range s.Images {
			if img.Notice != "" {
				notices = append(notices, filepath.Join(s.Name, img.Name)+": "+img.Notice)
			}
		}
	}
	return notices
}

// Notes says what was trained and tested on, for the foot of every figure.
func (c *Corpus) Notes() []string {
	names, seen, shared := map[string][]string{}, map[string]bool{}, 0
	for _, s := range c.Sets {
		names[s.Role] = append(names[s.Role], fmt.Sprintf("%s (%d)", filepath.Base(s.Name), len(s.Images)))
		for _, img := range s.Images {
			if s.Role == Train {
				seen[img.SHA256] = true
			} else if seen[img.SHA256] {
				shared++
			}
		}
	}
	var parts []string
	if list := names[Train]; list != nil {
		parts = append(parts, "Training images: "+strings.Join(list, ", ")+".")
	}
	if list := names[Test]; list != nil {
		parts = append(parts, "Test images: "+strings.Join(list, ", ")+".")
	}
	if shared > 0 {
		parts = append(parts, fmt.Sprintf("Test images that are also training images: %d.", shared))
	}
	if parts == nil {
		return nil
	}
	return []string{strings.Join(parts, " ")}
}

// Same returns an error that names the first image in which two runs of one spec differ.
func Same(then, now []manifest.Dataset) error {
	if len(then) != len(now) {
		return fmt.Errorf("it lists %d datasets, but its spec names %d", len(then), len(now))
	}
	for i, old := range then {
		hashes := map[string]string{}
		for _, img := range now[i].Images {
			hashes[img.Name] = img.SHA256
		}
		for _, img := range old.Images {
			switch hashes[img.Name] {
			case img.SHA256:
				delete(hashes, img.Name)
			case "":
				return fmt.Errorf("dataset %s no longer has %s", old.Name, img.Name)
			default:
				return fmt.Errorf("%s in dataset %s has changed", img.Name, old.Name)
			}
		}
		for _, img := range now[i].Images {
			if hashes[img.Name] != "" {
				return fmt.Errorf("dataset %s has gained %s", old.Name, img.Name)
			}
		}
	}
	return nil
}
