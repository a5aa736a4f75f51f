package imageset

import (
	"context"
	"fmt"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/pipeline"
)

// A Photo is a grey picture or a colour one: exactly one of Gray and RGB is set.
type Photo struct {
	// Name is a path that leads down from a folder, with / between its elements, such as "day2/one.jpg".
	// Names within a set differ. docs/formats/container.md has the rules.
	Name string
	Gray *image.Gray
	RGB  *image.RGBA // not premultiplied; its own alpha is ignored

	// Alpha runs row by row from 0 to 65535, and is kept exactly. It is nil for an opaque picture.
	// Where it is 0 the colours are never coded, and come back as black.
	Alpha []uint16
	// Deep, unless nil, holds the 16-bit samples that the pixels were rounded from: row by row, three
	// a pixel in colour. They are not stored, but errors are measured against them.
	Deep []uint16

	// These are carried, and not applied.
	Profile []byte // an ICC profile, or nil
	Tags    []Tag  // all other metadata
}

// A Tag is a piece of metadata. Its kind has four ASCII characters, such as "EXIF" or "XMP ".
// What the tags of a set's photos have in common is stored once.
type Tag = container.Tag

// A Source gives Compress its photos. Compress asks for each several times, from several
// goroutines, so that it need not hold them all. It must get the same photo every time.
type Source interface {
	Len() int
	Photo(ctx context.Context, i int) (Photo, error)
}

// Photos is a Source in memory.
type Photos []Photo

// Len returns the number of photos.
func (p Photos) Len() int { return len(p) }

// Photo returns photo i.
func (p Photos) Photo(_ context.Context, i int) (Photo, error) { return p[i], nil }

func isProfile(t Tag) bool { return t.Kind == container.ProfileKind }

func loader(source Source) pipeline.Loader {
	return func(ctx context.Context, i int) (pipeline.Photo, error) {
		p, err := source.Photo(ctx, i)
		if err != nil {
			return pipeline.Photo{}, err
		}
		if slices.ContainsFunc(p.Tags, isProfile) {
			return pipeline.Photo{}, fmt.Errorf("%q has an ICC profile among its tags; put it in Profile", p.Name)
		}
		if len(p.Profile) > 0 {
			p.Tags = append(slices.Clip(p.Tags), Tag{Kind: container.ProfileKind, Data: p.Profile})
		}
		pixels := format.Pixels{Gray: p.Gray, RGB: p.RGB}
		return pipeline.Photo{Name: p.Name, Pixels: pixels, Alpha: p.Alpha, Deep: p.Deep, Tags: p.Tags}, nil
	}
}

func exported(p pipeline.Photo) Photo {
	photo := Photo{Name: p.Name, Gray: p.Gray, RGB: p.RGB, Alpha: p.Alpha}
	for _, t := range p.Tags {
		if isProfile(t) {
			photo.Profile = t.Data
		} else {
			photo.Tags = append(photo.Tags, t)
		}
	}
	return photo
}
