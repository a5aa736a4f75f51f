package imageset

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/pipeline"
)

// A Set is a .gvs file whose photos are yet to be decoded.
type Set struct {
	// Progress, if set, is called as Extract begins and after each photo that it decodes, by one goroutine at a time.
	Progress func(Progress)

	file  *container.File
	close func() error
}

// Open checks a file's checksum and every limit, and decodes nothing. The Set refers to data.
func Open(data []byte) (*Set, error) {
	r := bytes.NewReader(data)
	return open(r, r, func() error { return nil })
}

// OpenFile is Open for a file of any size, of which it holds only the index. It stops reading at the
// first fault. What comes from a pipe is kept in a temporary file. The caller must Close the Set.
func OpenFile(path string) (*Set, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err == nil && info.Mode().IsRegular() {
		return open(f, f, f.Close)
	}
	defer f.Close()
	spool, err := os.CreateTemp("", "gvcsr-*.gvs")
	if err != nil {
		return nil, err
	}
	remove := func() error { return errors.Join(spool.Close(), os.Remove(spool.Name())) }
	return open(io.TeeReader(f, spool), spool, remove)
}

func open(stream io.Reader, at io.ReaderAt, release func() error) (*Set, error) {
	file, err := container.Read(stream, at)
	if err == nil {
		err = pipeline.CheckModels(file)
	}
	if err != nil {
		_ = release() // the first error is the one worth telling
		return nil, err
	}
	return &Set{file: file, close: release}, nil
}

// Close releases the file that OpenFile opened.
func (s *Set) Close() error { return s.close() }

// Version returns that of the file's format.
func (s *Set) Version() int { return s.file.Version }

// Mode returns Predictive or Paper.
func (s *Set) Mode() Mode { return Mode(s.file.Mode) }

// KnowsSources reports whether Settings.Sources was given for all of the set's photos.
func (s *Set) KnowsSources() bool { return s.file.Sources != 0 }

// MadeFrom reports whether the set was made from the pictures with these hashes, in any order, and from no others.
func (s *Set) MadeFrom(sources []Hash) bool {
	return s.KnowsSources() && s.file.Sources == sumOf(sources)
}

// A Member describes one photo of a set.
type Member struct {
	Name                         string
	Size                         image.Point
	Colour, HasAlpha, HasProfile bool
	Bytes                        int   // its share of the file, with its name, warps and tags; the shares add up
	Parent                       int   // in the spanning tree, or −1 if it was coded on its own
	Needs                        []int // the other members that must be decoded before it, in rising order
}

// Members lists the photos in the order in which Compress and Add got them.
func (s *Set) Members() []Member {
	entries := s.file.Entries
	members := make([]Member, len(entries))
	for k, e := range entries {
		m := Member{
			Name:       e.Path,
			Size:       e.Size,
			Colour:     e.Colour,
			HasAlpha:   s.file.Find(&e, container.AlphaKind) >= 0,
			HasProfile: s.file.Find(&e, container.ProfileKind) >= 0,
			Bytes:      int(e.Share),
			Parent:     -1,
		}
		if len(e.Links) > 0 {
			m.Parent = entries[e.Links[0].Source].Place
		}
		wanted := make([]bool, k+1)
		wanted[k] = true
		for i, needed := range pipeline.Needed(entries, wanted)[:k] {
			if needed {
				m.Needs = append(m.Needs, entries[i].Place)
			}
		}
		slices.Sort(m.Needs)
		members[e.Place] = m
	}
	return members
}

// entry returns the index of a member in coding order.
func (s *Set) entry(member int) (int, error) {
	k := slices.IndexFunc(s.file.Entries, func(e container.Entry) bool { return e.Place == member })
	if k < 0 {
		return 0, fmt.Errorf("the set has members 0 to %d, and no member %d", len(s.file.Entries)-1, member)
	}
	return k, nil
}

// Metadata returns a member's name, profile and tags, and decodes no pixels.
func (s *Set) Metadata(member int) (Photo, error) {
	k, err := s.entry(member)
	if err != nil {
		return Photo{}, err
	}
	e := &s.file.Entries[k]
	tags, err := s.file.Tags(e)
	if err != nil {
		return Photo{}, pipeline.Damaged(e, err)
	}
	return exported(pipeline.Photo{Name: e.Path, Tags: tags}), nil
}

// Extract decodes the given members, or all if that is nil, and what they need. It hands each of
// the given ones to use, perhaps from several goroutines, and holds only those that are still needed.
func (s *Set) Extract(ctx context.Context, members []int, use func(member int, p Photo) error) error {
	wanted := slices.Repeat([]bool{members == nil}, len(s.file.Entries))
	for _, member := range members {
		k, err := s.entry(member)
		if err != nil {
			return err
		}
		wanted[k] = true
	}
	return pipeline.Decode(ctx, s.file, wanted, reporter(s.Progress), func(place int, p pipeline.Photo) error {
		return use(place, exported(p))
	})
}
