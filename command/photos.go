package command

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"strings"

	"gvcsr/codec/imageset"
	"gvcsr/datasets"
)

// photoFiles is an imageset.Source that reads a file whenever it is asked for, and holds no pixels.
type photoFiles struct {
	options datasets.ReadOptions
	colour  bool
	files   []datasets.File
	names   []string  // as the set stores them
	first   []summary // of each file's first reading
}

// A summary is what is remembered of a photo.
type summary struct {
	pixels                    string // their hash
	profile                   [sha256.Size]byte
	notice                    string
	colour, transparent, deep bool
}

func summarise(p datasets.Photo) summary {
	return summary{p.SHA256, sha256.Sum256(p.Profile), p.Notice, p.Colour, p.Transparent, p.Deep}
}

// openPhotos reads every file once, so that a bad one is reported before any is coded.
func openPhotos(ctx context.Context, data string, depth int, colour bool, inputs []string) (*photoFiles, error) {
	s := &photoFiles{options: datasets.ReadOptions{Depth: depth}, colour: colour}
	var err error
	s.files, err = listImages(data, inputs)
	if err := cmp.Or(s.options.Validate(), err); err != nil {
		return nil, err
	}
	for _, f := range s.files {
		s.names = append(s.names, f.Name)
	}
	s.names = distinctNames(s.names)
	s.first, err = datasets.ReadEach(ctx, s.files, func(f datasets.File) (summary, error) {
		p, err := s.read(f)
		return summarise(p), err
	})
	return s, err
}

func (s *photoFiles) read(f datasets.File) (p datasets.Photo, err error) {
	if s.colour {
		return s.options.ReadPhoto(f)
	}
	p.Image, err = s.options.Read(f)
	return p, err
}

func (s *photoFiles) Len() int { return len(s.files) }

func (s *photoFiles) Photo(_ context.Context, i int) (imageset.Photo, error) {
	p, err := s.read(s.files[i])
	switch {
	case err != nil:
		return imageset.Photo{}, fmt.Errorf("reading again: %w", err)
	case summarise(p) != s.first[i]:
		return imageset.Photo{}, fmt.Errorf("%s changed while it was being encoded", s.files[i].Path)
	case p.RGB != nil:
		return imageset.Photo{Name: s.names[i], RGB: p.RGB, Profile: p.Profile}, nil
	}
	return imageset.Photo{Name: s.names[i], Gray: p.Gray, Profile: p.Profile}, nil
}

// notices says how the set will differ from the files.
func (s *photoFiles) notices() []string {
	var notices []string
	for i, f := range s.files {
		if s.first[i].notice != "" {
			notices = append(notices, f.Name+": "+s.first[i].notice)
		}
	}
	if n := s.count(func(m summary) bool { return m.colour }); n > 0 && !s.colour {
		notices = append(notices, fmt.Sprintf("%d of %d images have colour, which is dropped; -colour keeps it, in predictive mode", n, s.Len()))
	} else if s.colour {
		notices = append(notices, s.losses())
	}
	for i, f := range s.files {
		if s.names[i] != f.Name {
			notices = append(notices, fmt.Sprintf("%s of %s is stored as %s, since another image has its name", f.Name, f.Dataset, s.names[i]))
		}
	}
	return notices
}

func (s *photoFiles) losses() string {
	var lost []string
	if n := s.count(func(m summary) bool { return m.transparent }); n > 0 {
		lost = append(lost, fmt.Sprintf("alpha (in %d of %d images)", n, s.Len()))
	}
	if n := s.count(func(m summary) bool { return m.deep }); n > 0 {
		lost = append(lost, fmt.Sprintf("bits beyond 8 (in %d of %d images)", n, s.Len()))
	}
	return "not kept: " + strings.Join(append(lost, "metadata other than ICC profiles; EXIF orientation is applied"), ", ")
}

func (s *photoFiles) count(has func(summary) bool) (n int) {
	for _, m := range s.first {
		if has(m) {
			n++
		}
	}
	return n
}
