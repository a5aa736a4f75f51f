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
	"gvcsr/internal/manifest"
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
	Colour     bool // every image has RGB; otherwise none has
	Images     []datasets.Photo

	present int // images on this machine, used or not
}

// A Corpus holds the images of every panel.
type Corpus struct {
	Sets []*Set

	absent  []spec.Absence
	options datasets.ReadOptions
	kind    spec.Kind
	flat    []string // marks that name those left out
}

// Load reads each dataset of the spec once for each role, in grey or in colour as its panels ask.
func Load(ctx context.Context, root string, s *spec.Spec) (*Corpus, error) {
	c := &Corpus{absent: s.Absent, options: datasets.ReadOptions{Depth: s.Depth}, kind: s.Kind}
	for _, role := range []string{Train, Test} {
		for _, p := range s.Panels {
			names, limit := p.Train, 0
			if role == Test {
				names, limit = p.Test, p.Images
			}
			for _, name := range names {
				if err := c.load(ctx, root, role, name, p.Colour, limit); err != nil {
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

func (c *Corpus) load(ctx context.Context, root, role, name string, colour bool, limit int) error {
	set := c.set(role, name, colour)
	if set != nil && (len(set.Images) == set.present || limit > 0 && limit <= len(set.Images)) {
		return nil
	}
	d, err := datasets.Open(root, name)
	if err != nil {
		return err
	}
	if set == nil {
		set = &Set{Role: role, Name: name, Info: d.Info, Colour: colour, present: len(d.Files)}
		c.Sets = append(c.Sets, set)
	}
	d.Files = first(d.Files, limit)
	set.Images, err = datasets.ReadEach(ctx, d.List(), func(f datasets.File) (p datasets.Photo, err error) {
		if !colour {
			p.Image, err = c.options.Read(f)
		} else if p, err = c.options.ReadPhoto(f); err == nil {
			p = p.InRGB()
		}
		return p, err
	})
	return err
}

func first[T any](list []T, limit int) []T {
	if limit > 0 && limit < len(list) {
		return list[:limit]
	}
	return list
}

func (c *Corpus) set(role, name string, colour bool) *Set {
	for _, s := range c.Sets {
		if s.Role == role && s.Name == name && s.Colour == colour {
			return s
		}
	}
	return nil
}

// Training returns the training images of a panel.
func (c *Corpus) Training(p spec.Panel) []datasets.Image {
	var images []datasets.Image
	for _, name := range p.Train {
		images = append(images, grey(c.set(Train, name, false).Images)...)
	}
	return images
}

func grey(photos []datasets.Photo) []datasets.Image {
	images := make([]datasets.Image, len(photos))
	for i, p := range photos {
		images[i] = p.Image
	}
	return images
}

// Testing returns the test images of a panel, cropped as it asks. If they come
// from several datasets, each one's name begins with its dataset's.
// Flat ones are left out, except from a set, or if there are no others.
func (c *Corpus) Testing(p spec.Panel) []datasets.Image { return grey(c.Photos(p)) }

// Photos is Testing with the colours, if the panel is in colour.
func (c *Corpus) Photos(p spec.Panel) []datasets.Photo {
	images := c.cropped(p)
	if varied := slices.DeleteFunc(slices.Clone(images), isFlat); len(varied) > 0 && !c.keepsFlat(p) {
		return varied
	}
	return images
}

// TestsWhole reports whether a panel tests all the images of that dataset, uncropped, and no others.
func (c *Corpus) TestsWhole(p spec.Panel, dataset string) bool {
	if len(p.Test) != 1 || filepath.Base(p.Test[0]) != dataset {
		return false
	}
	set := c.set(Test, p.Test[0], p.Colour)
	return len(first(set.Images, p.Images)) >= max(set.present, set.Info.Count) && !slices.ContainsFunc(set.Images, func(img datasets.Photo) bool {
		return p.Crop > 0 && p.Crop < max(img.Gray.Rect.Dx(), img.Gray.Rect.Dy())
	})
}

func (c *Corpus) cropped(p spec.Panel) []datasets.Photo {
	var images []datasets.Photo
	folders := make([]string, len(p.Test))
	for i, name := range p.Test {
		if folders[i] = filepath.Base(name); slices.Contains(folders[:i], folders[i]) {
			folders[i] = fmt.Sprintf("%s-%d", folders[i], i+1)
		}
		for _, img := range first(c.set(Test, name, p.Colour).Images, p.Images) {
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
			Incomplete: s.present < s.Info.Count, Synthetic: s.Info.Synthetic, Colour: s.Colour,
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
		if s.Colour && !slices.ContainsFunc(s.Images, func(img datasets.Photo) bool { return img.Colour }) {
			marks = append(marks, filepath.Base(s.Name)+" is grey, and is coded as RGB")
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
		form := ""
		if s.Colour {
			form = ", RGB"
		}
		names[s.Role] = append(names[s.Role], fmt.Sprintf("%s (%d%s)", filepath.Base(s.Name), len(s.Images), form))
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
	if slices.ContainsFunc(c.Sets, func(s *Set) bool { return s.Colour }) {
		parts = append(parts, "RGB PSNR is that of one mean squared error over R, G and B.")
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
