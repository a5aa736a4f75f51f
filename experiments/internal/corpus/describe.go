package corpus

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/datasets"
	"gvcsr/internal/manifest"
)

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
		for _, m := range s.members {
			d.Images = append(d.Images, m.Image)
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
			marks = append(marks, "Left out, because the data is absent: "+names)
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
		case s.differs():
			mark = s.Name + " differs from the copy that gvcsr fetch gets"
		case s.present < s.Info.Count:
			mark = fmt.Sprintf("%s is incomplete (%d of %d images)", s.Name, s.present, s.Info.Count)
		}
		if mark != "" && !slices.Contains(marks, mark) {
			marks = append(marks, mark)
		}
		if s.Colour && !slices.ContainsFunc(s.members, func(m member) bool { return m.colour }) {
			marks = append(marks, filepath.Base(s.Name)+" is grey, and is coded as RGB")
		}
	}
	return append(marks, c.flat...)
}

// differs reports whether an image in use is not the one that the catalogue pins.
func (s *Set) differs() bool {
	return slices.ContainsFunc(s.members, func(m member) bool { return !s.Info.Accepts(m.Name, m.SHA256) })
}

// Lacking names the datasets that are absent, incomplete or not the pinned copy, and that can be fetched.
func (c *Corpus) Lacking() []string {
	var names []string
	for _, a := range c.absent {
		if _, err := datasets.Fetchable(a.Name); err == nil {
			names = append(names, a.Name)
		}
	}
	for _, s := range c.Sets {
		if s.Info.Fetchable && (s.present < s.Info.Count || s.differs()) {
			names = append(names, s.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Notices tells of the images that were passed over, and of each choice that an image's file left open.
func (c *Corpus) Notices() []string {
	var notices []string
	for _, s := range c.Sets {
		if s.others > 0 {
			notices = append(notices, fmt.Sprintf("the name %s means a fixed list of %d images, "+
				"so %d more in its folder are not used; to use them all, name the folder by its path",
				s.Name, s.Info.Count, s.others))
		}
		for _, img := range s.members {
			if img.notice != "" {
				notices = append(notices, filepath.Join(s.Name, img.Name)+": "+img.notice)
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
		names[s.Role] = append(names[s.Role], fmt.Sprintf("%s (%d%s)", filepath.Base(s.Name), len(s.members), form))
		for _, img := range s.members {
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

// Fetchable reports whether a run read, of the named datasets, only images that a fetch would bring.
func Fetchable(run []manifest.Dataset, names []string) bool {
	for _, d := range run {
		info, _ := datasets.Fetchable(d.Name) // any other dataset accepts every image
		foreign := func(img manifest.Image) bool { return !info.Accepts(img.Name, img.SHA256) }
		if slices.Contains(names, d.Name) && slices.ContainsFunc(d.Images, foreign) {
			return false
		}
	}
	return len(names) > 0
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
