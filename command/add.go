package command

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"

	"gvcsr/codec/imageset"
	"gvcsr/internal/fileio"
	"gvcsr/sparse"
)

var addCommand = command{
	name:      "add",
	arguments: "[-grey] [-strip] [-skip] [-effort EFFORT] SET.gvs IMAGE|DIR...",
	summary:   "add photos to a set",
	details: `Adds photos to a set, at the set's quality, and predicts them from the images that it already has.
The old images keep their pixels, and the file is replaced only once the new one is complete.
The set must be in predictive mode, and of format version 2 or later.

A photo whose name the set already has is refused. With -skip it is left out instead,
so "gvcsr add -skip trip.gvs photos/" adds just what is new in a folder.`,
	examples: []string{
		`gvcsr add trip.gvs more-photos/`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		x := &addCall{console: c}
		x.definePhotoFlags(flags)
		effortFlag(flags, &x.effort)
		jobsFlag(flags, &x.jobs)
		return x.run
	},
}

// An addCall holds the flags of gvcsr add.
type addCall struct {
	*console
	photoFlags
	effort string
	jobs   int
}

func (x *addCall) run(ctx context.Context, args []string) error {
	if len(args) < 2 {
		return usageError("name a .gvs file, and then the images to add")
	}
	path := args[0]
	before, err := os.Stat(path)
	if err != nil {
		return wrong(err)
	}
	if !before.Mode().IsRegular() {
		return wrongf("%s is not a file; name the .gvs file first", path)
	}
	if err := (fileio.Output{Path: path, Force: true}).Check(); err != nil {
		return wrong(err)
	}
	grown, err := x.extend(sparse.WithJobs(ctx, x.jobs), path, args[1:])
	if err != nil {
		return err
	}
	now, err := os.Stat(path)
	if err != nil || !os.SameFile(before, now) || !now.ModTime().Equal(before.ModTime()) {
		return fmt.Errorf("something else changed %s during the encoding, so nothing was added; run this again", path)
	}
	return x.writeSet(path, grown)
}

// extend returns the set at path with the photos added. It leaves the file closed, as Windows needs to replace it.
func (x *addCall) extend(ctx context.Context, path string, inputs []string) (*imageset.Compressed, error) {
	effort, err := imageset.ParseEffort(x.effort)
	if err != nil {
		return nil, wrong(err)
	}
	set, err := openSet(path)
	if err != nil {
		return nil, err
	}
	defer set.Close()
	if err := set.CheckAdd(); err != nil {
		return nil, wrongf("%s: %w; encode all the photos into a new set", path, err)
	}
	photos, err := openPhotos(ctx, x.log, x.photoFlags, inputs)
	if err != nil {
		return nil, wrong(err)
	}
	members := set.Members()
	if err := photos.checkNew(members); err != nil {
		return nil, wrongf("%s: %w", path, err)
	}
	x.announce(photos, members)
	x.log.Printf("adding %d images to a set of %d", photos.Len(), len(members))
	settings := imageset.Settings{Effort: effort, Sources: photos.hashes()}
	bars := &passBars{log: x.log, verb: "encoding"}
	defer bars.finish()
	settings.Progress = bars.show
	grown, err := set.Add(ctx, photos, settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return grown, nil
}

// checkNew refuses a photo whose name a member has, since it may well be that member. With -skip it drops the photo.
func (s *photoFiles) checkNew(members []imageset.Member) error {
	taken := map[string]bool{}
	for _, m := range members {
		taken[m.Name] = true
	}
	isTaken := func(f photoFile) bool { return taken[f.stored] }
	for _, f := range s.photos {
		if !isTaken(f) {
			continue
		}
		if !s.skip {
			return fmt.Errorf("it already has an image named %q; rename %s, or give -skip to leave it out",
				f.stored, f.label())
		}
		s.skipped = append(s.skipped, f.label()+": the set already has an image of that name")
	}
	s.photos = slices.DeleteFunc(s.photos, isTaken)
	if s.Len() == 0 {
		return errors.New("it already has an image of each of these names, so there is nothing to add")
	}
	return s.checkLimits(members)
}
