package command

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"image"
	"slices"
	"strings"
	"sync/atomic"

	"gvcsr/codec/imageset"
	"gvcsr/command/internal/progress"
	"gvcsr/datasets"
	"gvcsr/internal/imagefile"
)

// photoFlags are those by which encode and add read their pictures.
type photoFlags struct {
	grey, strip, skip bool
	depth             int
	data              string
}

func (p *photoFlags) definePhotoFlags(flags *flag.FlagSet) {
	flags.BoolVar(&p.grey, "grey", false, "Drop the colour.")
	flags.BoolVar(&p.grey, "gray", false, "The same as -grey.")
	flags.BoolVar(&p.strip, "strip", false,
		"Drop all tags, such as EXIF, XMP and ICC profiles. That includes the colour space, so colours "+
			"that were not sRGB will look different.")
	flags.BoolVar(&p.skip, "skip", false,
		"If a picture or a part of one cannot be kept, leave it out and print its name.")
	depthFlag(flags, &p.depth)
	dataFlag(flags, &p.data)
}

// photoFiles is an imageset.Source that reads a file whenever it is asked for.
// It holds the pixels of only a few, which spares a small set its further readings.
type photoFiles struct {
	photoFlags
	photos  []photoFile
	others  []string // the paths of what is no picture
	skipped []string // what -skip or -strip let pass, and why it could not be kept

	offeredPixels atomic.Int64 // of the files that asked to be held
}

// heldPixels bounds the pictures that photoFiles holds, to some 60 MB. Each counts as at least leastHeldPixels.
const heldPixels, leastHeldPixels = 13 << 20, 1 << 20

// A photoFile is what is remembered of a file's first reading.
type photoFile struct {
	datasets.File
	stored   string // its name in the set
	hash     imageset.Hash
	size     image.Point
	previews int
	held     *imagefile.Whole // or nil

	colour, deep, statesColours bool

	unreadable error
	frames     error
	losses     []string
}

func (f *photoFile) label() string { return cmp.Or(f.Path, f.Name) }

// openPhotos reads every file once, so that all that can be refused is refused before any is coded.
func openPhotos(ctx context.Context, log *progress.Reporter, flags photoFlags, inputs []string) (*photoFiles, error) {
	if err := (datasets.ReadOptions{Depth: flags.depth}).Validate(); err != nil {
		return nil, err
	}
	list, err := listPhotos(flags.data, inputs)
	if err != nil {
		return nil, err
	}
	named := 0
	for _, f := range list.files {
		if imagefile.IsImageName(f.Name) {
			named++
		}
	}
	if named > imageset.MaxPhotos && !flags.skip {
		return nil, fmt.Errorf("a set holds at most %d images, and there are %d", imageset.MaxPhotos, named)
	}
	s := &photoFiles{photoFlags: flags, others: list.others}
	bar := log.Start("reading", int64(len(list.files)))
	files, err := datasets.ReadEach(ctx, list.files, func(f datasets.File) (photoFile, error) {
		defer bar.Add(1)
		return s.inspect(f)
	})
	bar.Finish()
	if err != nil {
		return nil, err
	}
	if err := s.admit(files); err != nil {
		return nil, err
	}
	if s.Len() == 0 {
		return nil, fmt.Errorf("found no pictures that can be read in %s", strings.Join(inputs, ", "))
	}
	var names []string
	for _, f := range s.photos {
		names = append(names, f.Name)
	}
	for i, name := range imageset.DistinctNames(names) {
		s.photos[i].stored = name
	}
	return s, nil
}

func (s *photoFiles) read(f datasets.File) (imagefile.Whole, error) {
	return datasets.ReadOptions{Depth: s.depth}.ReadWhole(f)
}

func (s *photoFiles) inspect(f datasets.File) (photoFile, error) {
	w, err := s.read(f)
	if errors.As(err, new(*imagefile.DepthError)) {
		return photoFile{}, err // its cure is -depth, for the whole set
	}
	if err != nil {
		return photoFile{File: f, unreadable: err}, nil //nolint:nilerr // admit judges it
	}
	size := w.Gray.Rect.Size()
	if err := new(imageset.Census).Admit(f.Name, size); err != nil {
		return photoFile{File: f, unreadable: fmt.Errorf("%w, so no set can hold it", err)}, nil
	}
	var held *imagefile.Whole
	offered := s.offeredPixels.Add(int64(max(size.X*size.Y, leastHeldPixels)))
	if offered <= heldPixels && w.Deep == nil {
		held = &w
	}
	return photoFile{
		File:          f,
		held:          held,
		hash:          pictureHash(w),
		size:          size,
		previews:      w.Previews,
		colour:        w.Colour,
		deep:          w.Deep != nil,
		statesColours: len(w.Tags.Colours()) > 0,
		frames:        w.FramesError(),
		losses:        w.Losses,
	}, nil
}

// pictureHash covers what a set can keep of a picture, so neither the file's format nor the colours
// under wholly transparent pixels count.
func pictureHash(w imagefile.Whole) imageset.Hash {
	h := sha256.New()
	pixels := w.Gray.Pix
	if w.RGB != nil {
		pixels = w.RGB.Pix
	}
	fmt.Fprintln(h, w.Gray.Rect.Dx(), w.Gray.Rect.Dy(), len(pixels), len(w.Alpha))
	h.Write(pixels)
	_ = binary.Write(h, binary.BigEndian, w.Alpha) // a hash takes everything
	for _, t := range w.Tags {
		fmt.Fprintln(h, t.Kind, len(t.Data))
		h.Write(t.Data)
	}
	return imageset.Hash(h.Sum(nil))
}

// admit keeps the pictures among the files, and refuses what cannot be kept unless a flag drops it.
func (s *photoFiles) admit(files []photoFile) error {
	var refused []string
	cannotKeep := func(dropped bool, cause string) {
		if dropped {
			s.skipped = append(s.skipped, cause)
		} else {
			refused = append(refused, cause)
		}
	}
	for _, f := range files {
		if errors.Is(f.unreadable, imagefile.ErrNoPicture) {
			s.others = append(s.others, f.Path)
			continue
		}
		if f.unreadable != nil {
			cannotKeep(s.skip, f.unreadable.Error())
			continue
		}
		if f.frames != nil {
			cannotKeep(s.skip, fmt.Sprintf("%s: %v", f.label(), f.frames))
		}
		for _, loss := range f.losses {
			cannotKeep(s.skip || s.strip, f.label()+": "+loss)
		}
		s.photos = append(s.photos, f)
	}
	if len(refused) > 0 {
		return fmt.Errorf(
			"%s\nNothing was written. To go on without these, give -skip. It leaves out a picture that cannot "+
				"be read; of any other picture it leaves out only the part named above",
			firstFew(refused, 10, "\n"))
	}
	return nil
}

// firstFew joins at most n items, and counts the rest.
func firstFew(items []string, n int, separator string) string {
	if len(items) > n {
		items = append(slices.Clip(items[:n]), fmt.Sprintf("and %d more", len(items)-n))
	}
	return strings.Join(items, separator)
}

// checkLimits refuses photos that do not fit into a set with those members.
func (s *photoFiles) checkLimits(members []imageset.Member) error {
	if n := len(members) + s.Len(); n > imageset.MaxPhotos {
		return fmt.Errorf("a set holds at most %d images, and there are %d", imageset.MaxPhotos, n)
	}
	var census imageset.Census
	for _, m := range members {
		if err := census.Admit(m.Name, m.Size); err != nil {
			return err
		}
	}
	for _, f := range s.photos {
		if err := census.Admit(f.stored, f.size); err != nil {
			return err
		}
	}
	return nil
}

func (s *photoFiles) hashes() (hashes []imageset.Hash) {
	for _, f := range s.photos {
		hashes = append(hashes, f.hash)
	}
	return hashes
}

func (s *photoFiles) Len() int { return len(s.photos) }

func (s *photoFiles) reread(f *photoFile) (imagefile.Whole, error) {
	if f.held != nil {
		return *f.held, nil
	}
	w, err := s.read(f.File)
	if err != nil {
		return w, fmt.Errorf("reading again: %w", err)
	}
	if pictureHash(w) != f.hash {
		return w, fmt.Errorf("%s changed while it was being encoded", f.label())
	}
	return w, nil
}

func (s *photoFiles) Photo(_ context.Context, i int) (imageset.Photo, error) {
	f := &s.photos[i]
	w, err := s.reread(f)
	if err != nil {
		return imageset.Photo{}, err
	}
	if s.strip {
		w.Tags = nil
	}
	if s.grey || s.strip && !w.Colour { // a grey picture is RGB only for the sake of its profile
		w = w.InGrey()
	}
	return photoOf(f.stored, w), nil
}

const profileKind = "ICC "

func photoOf(name string, w imagefile.Whole) imageset.Photo {
	p := imageset.Photo{Name: name, RGB: w.RGB, Alpha: w.Alpha, Deep: w.Deep}
	if w.RGB == nil {
		p.Gray = w.Gray
	}
	for _, t := range w.Tags {
		if t.Kind == profileKind {
			p.Profile = t.Data
		} else {
			p.Tags = append(p.Tags, imageset.Tag(t))
		}
	}
	return p
}

// wholeOf undoes photoOf.
func wholeOf(p imageset.Photo) (w imagefile.Whole) {
	w.Gray = p.Gray
	w.RGB = p.RGB
	w.Alpha = p.Alpha
	for _, t := range p.Tags {
		w.Tags = append(w.Tags, imagefile.Tag(t))
	}
	if p.Profile != nil {
		w.Tags = append(w.Tags, imagefile.Tag{Kind: profileKind, Data: p.Profile})
	}
	return w
}

// notices says how the set will differ from the files.
func (s *photoFiles) notices() (notices []string) {
	say := func(format string, args ...any) { notices = append(notices, fmt.Sprintf(format, args...)) }
	for _, cause := range s.skipped {
		say("left out, as -skip or -strip allows: %s", cause)
	}
	var previews, deep, statedColours int
	for _, f := range s.photos {
		if f.stored != f.Name {
			say("%s is stored as %s, since another image or a folder has its name", f.label(), f.stored)
		}
		previews += f.previews
		if f.deep {
			deep++
		}
		if f.statesColours {
			statedColours++
		}
	}
	if len(s.others) > 0 {
		var quoted []string
		for _, path := range s.others {
			quoted = append(quoted, fmt.Sprintf("%q", path))
		}
		const format = "leaving out %d of the files, which are not pictures or were drawn by gvcsr: %s"
		say(format, len(quoted), firstFew(quoted, 3, ", "))
	}
	if previews > 0 {
		say("the pictures hold thumbnails, previews or maps, %d in all, which are left out", previews)
	}
	if deep > 0 {
		say("%d of %d images have more than 8 bits a sample; they are rounded to 8, which counts in the PSNR",
			deep, s.Len())
	}
	if s.strip && statedColours > 0 {
		say(
			"%d of %d images state their colour space; -strip drops that too, so their colours may look "+
				"different", statedColours, s.Len())
	}
	return notices
}
