// Package corpus reads the images that a spec names, and says how they fall short of what it asks for.
// Start at Load; Training and Testing then give a panel its images.
package corpus

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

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
		bare := filepath.Base(name) == name && name != "." && name != ".."
		if bare && err == nil && d.Dir != name {
			return name, nil
		}
		path := filepath.Join(dir, name)
		_, missing := os.Stat(path)
		if missing == nil && dir != "" && name != "" && !filepath.IsAbs(name) {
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

	present int // images on this machine, used or not
	others  int // images in its folder that are no part of it
	members []member
}

// A member holds only those pixels of an image that some panel uses.
type member struct {
	manifest.Image // of the whole
	colour         bool
	notice         string
	crops          map[int]datasets.Image // by their side, which is 0 for the whole image
}

// Images returns the first limit images at a crop that a panel asks for.
// A limit of 0 gives all, and a crop of 0 the whole.
func (s *Set) Images(limit, crop int) []datasets.Image {
	var images []datasets.Image
	for _, m := range first(s.members, limit) {
		images = append(images, m.crops[crop])
	}
	return images
}

// A Corpus holds the images of every panel.
type Corpus struct {
	Sets []*Set

	absent []spec.Absence
	form   spec.Form
	flat   []string // marks that name those left out
}

// A use is one panel's call on a set, in the terms of Set.Images.
type use struct{ limit, crop int }

// Load reads each dataset of the spec once for each role, in grey or in colour as its panels ask.
// Of a pinned dataset that the run to be repeated lists in earlier, it reads the very images of that list.
func Load(ctx context.Context, root string, s *spec.Spec, earlier ...manifest.Dataset) (*Corpus, error) {
	c := &Corpus{absent: s.Absent, form: s.Form}
	uses := map[*Set][]use{}
	for _, role := range []string{Train, Test} {
		for _, p := range s.Panels {
			names, u := p.Train, use{}
			if role == Test {
				names, u = p.Test, use{p.Images, p.Crop}
			}
			if !s.Form.Codes() { // which shows the images whole
				u.crop = 0
			}
			for _, name := range names {
				if c.set(role, name, p.Colour) == nil {
					c.Sets = append(c.Sets, &Set{Role: role, Name: name, Colour: p.Colour})
				}
				set := c.set(role, name, p.Colour)
				uses[set] = append(uses[set], u)
			}
		}
	}
	for _, set := range c.Sets {
		if err := set.load(ctx, root, s.Depth, uses[set], earlier); err != nil {
			return nil, err
		}
	}
	if s.Form.Codes() {
		c.findFlat(s.Panels)
	}
	return c, nil
}

func (s *Set) load(ctx context.Context, root string, depth int, uses []use, earlier []manifest.Dataset) error {
	d, err := datasets.Open(root, s.Name)
	if err != nil {
		return err
	}
	all := d.List() // so that those which are not used help to judge the depth
	s.Info, s.present, s.others = d.Info, len(all), len(d.Others)
	options := datasets.ReadOptions{Colour: s.Colour, Depth: depth}
	if recalled := s.recall(d, options, earlier); recalled != nil {
		all, s.others = recalled, 0
	}
	count := 0
	for _, u := range uses {
		count = max(count, len(first(all, u.limit)))
	}
	places := map[string]int{}
	for i, f := range all {
		places[f.Name] = i
	}
	s.members, err = datasets.ReadEach(ctx, all[:count], func(f datasets.File) (member, error) {
		img, err := options.Read(f)
		if err != nil {
			return member{}, err
		}
		return newMember(img, places[f.Name], uses), nil
	})
	return err
}

func (s *Set) recall(d *datasets.Dataset, o datasets.ReadOptions, earlier []manifest.Dataset) (files []datasets.File) {
	i := slices.IndexFunc(earlier, func(old manifest.Dataset) bool {
		return old.Role == s.Role && old.Name == s.Name && old.Colour == s.Colour
	})
	if i < 0 || !d.Pinned() {
		return nil
	}
	for _, img := range earlier[i].Images {
		if f, ok := d.Recall(img.Name, img.SHA256, o); ok {
			files = append(files, f)
		}
	}
	return files
}

func newMember(img datasets.Image, index int, uses []use) member {
	m := member{
		Image:  manifest.Image{Name: img.Name, SHA256: img.SHA256, Width: img.Size().X, Height: img.Size().Y},
		colour: img.Colour, notice: img.Notice, crops: map[int]datasets.Image{},
	}
	for _, u := range uses {
		switch _, done := m.crops[u.crop]; {
		case done || u.limit > 0 && index >= u.limit:
		case u.crop == 0:
			m.crops[0] = img
		default:
			m.crops[u.crop] = img.CentreCrop(u.crop, u.crop)
		}
	}
	return m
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
		images = append(images, c.set(Train, name, false).Images(0, 0)...)
	}
	return images
}

// Testing returns the test images of a panel, cropped and in colour as it asks. If they come
// from several datasets, each one's name begins with its dataset's.
// Flat ones are left out, except from a set, or if there are no others.
func (c *Corpus) Testing(p spec.Panel) []datasets.Image {
	images := c.cropped(p)
	varied := slices.DeleteFunc(slices.Clone(images), isFlat)
	if len(varied) == 0 || c.keepsFlat(p) {
		return images
	}
	return varied
}

// TestsWhole reports whether a panel tests all the images of that dataset, uncropped, and no others.
func (c *Corpus) TestsWhole(p spec.Panel, dataset string) bool {
	if len(p.Test) != 1 || filepath.Base(p.Test[0]) != dataset {
		return false
	}
	set := c.set(Test, p.Test[0], p.Colour)
	isCut := func(m member) bool { return p.Crop > 0 && p.Crop < max(m.Width, m.Height) }
	hasAll := len(first(set.members, p.Images)) >= max(set.present, set.Info.Count)
	return hasAll && !slices.ContainsFunc(set.members, isCut)
}

func (c *Corpus) cropped(p spec.Panel) []datasets.Image {
	var images []datasets.Image
	for i, prefix := range Prefixes(p) {
		for _, img := range c.set(Test, p.Test[i], p.Colour).Images(p.Images, p.Crop) {
			img.Name = prefix + img.Name
			images = append(images, img)
		}
	}
	return images
}

// Prefixes returns what the results put before the names of the images, for each test dataset of a panel.
func Prefixes(p spec.Panel) []string {
	prefixes := make([]string, len(p.Test))
	if len(p.Test) == 1 {
		return prefixes
	}
	for i, name := range p.Test {
		prefixes[i] = filepath.Base(name) + "/"
		if slices.Contains(prefixes[:i], prefixes[i]) {
			prefixes[i] = fmt.Sprintf("%s-%d/", filepath.Base(name), i+1)
		}
	}
	return prefixes
}
