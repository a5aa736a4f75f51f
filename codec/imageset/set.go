package imageset

import (
	"context"
	"fmt"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/pipeline"
)

// A Set is a .gvs file whose photos are yet to be decoded.
type Set struct{ file *container.File }

// Open checks a file's checksum and every limit, and decodes nothing. The Set refers to data.
func Open(data []byte) (*Set, error) {
	file, err := container.Parse(data)
	if err == nil {
		err = pipeline.Check(file)
	}
	if err != nil {
		return nil, err
	}
	return &Set{file}, nil
}

// Version returns that of the file's format.
func (s *Set) Version() int { return int(s.file.Version) }

// Mode returns Predictive or Paper.
func (s *Set) Mode() Mode { return Mode(s.file.Mode) }

// A Member describes one photo of a set.
type Member struct {
	Name               string
	Size               image.Point
	Colour, HasProfile bool
	Bytes              int   // its share of the file, with its name and warps; the shares add up
	Parent             int   // in the spanning tree, or −1 if it was coded on its own
	Needs              []int // the other members that must be decoded before it, in rising order
}

// Members lists the photos in the order in which Compress got them.
func (s *Set) Members() []Member {
	entries := s.file.Entries
	members := make([]Member, len(entries))
	_, shares := s.file.Marshal()
	for k, e := range entries {
		m := Member{Name: e.Name, Size: e.Size, Colour: e.Colour, HasProfile: e.Profile != "", Bytes: shares[k], Parent: -1}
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

// Extract decodes the given members, or all if that is nil, and what they need. It hands each of
// the given ones to use, perhaps from several goroutines, and holds only those that are still needed.
func (s *Set) Extract(ctx context.Context, members []int, use func(member int, p Photo) error) error {
	entries := s.file.Entries
	for _, m := range members {
		if m < 0 || m >= len(entries) {
			return fmt.Errorf("the set has members 0 to %d, and no member %d", len(entries)-1, m)
		}
	}
	wanted := make([]bool, len(entries))
	for k, e := range entries {
		wanted[k] = members == nil || slices.Contains(members, e.Place)
	}
	return pipeline.Decode(ctx, s.file, wanted, func(place int, p pipeline.Photo) error {
		return use(place, Photo{p.Name, p.Gray, p.RGB, p.Profile})
	})
}
