package command

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gvcsr/codec/imageset"
	"gvcsr/internal/display"
	"gvcsr/internal/fileio"
	"gvcsr/results"
	"gvcsr/sparse"
)

var decodeCommand = command{
	name:      "decode",
	arguments: "[-format png|jpeg] [-force] [-only NAME]... (-o DIR | -list) SET.gvs",
	summary:   "write out the images of a compressed set",
	details: `Writes each image of a set into a folder, with its tags and its alpha channel, and prints the paths.
An image gets the path that it had, with the extension of the new format. If the set has both a.jpg and a.png, the
later one becomes a-2.png, and a notice says so.

If a file with other contents is in the way, nothing is written. Links within the output folder are not followed.`,
	examples: []string{
		`gvcsr decode -o decoded trip.gvs`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		x := &decodeCall{console: c}
		flags.BoolVar(&x.list, "list", false, "List the images with their sizes and tags, and decode nothing.")
		listFlag(flags, &x.only, "only", "Decode only the image `NAME`, which may be given without its extension.")
		flags.StringVar(&x.format, "format", "png",
			"Write the files in `FORMAT`, which is png or jpeg. JPEG files have quality 97. They lose a "+
				"little more, and cannot hold an alpha channel.")
		flags.BoolVar(&x.force, "force", false, "Replace files that have other contents.")
		jobsFlag(flags, &x.jobs)
		flags.StringVar(&x.dir, "o", "", "Write the images into `DIR`.")
		return x.run
	},
}

// A decodeCall holds the flags of gvcsr decode.
type decodeCall struct {
	*console
	list, force bool
	only        []string
	format, dir string
	jobs        int
}

func (x *decodeCall) run(ctx context.Context, args []string) error {
	format, isKnown := pictureFormats[strings.ToLower(x.format)]
	switch {
	case !x.list && x.dir == "":
		return usageError("-o is missing")
	case x.list && x.dir != "":
		return usageError("-list writes no images; give only one of -list and -o")
	case len(args) != 1:
		return usageError("name one .gvs file")
	case !isKnown:
		return wrongf("-format must be png or jpeg, not %q", x.format)
	}
	path := args[0]
	set, err := openSet(path)
	if err != nil {
		return err
	}
	defer set.Close()
	members := set.Members()
	chosen, err := choose(members, x.only)
	if err != nil {
		return wrongf("%s: %w", path, err)
	}
	if x.list {
		err = x.printContents(filepath.Base(path), set, members, chosen)
	} else {
		e := &extraction{x.log, set, members, format, x.dir, imageset.FileNames(members, format.extension)}
		err = x.extract(sparse.WithJobs(ctx, x.jobs), e, chosen)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// openSet tells a file that cannot be read, which is a wrong call, from a damaged one.
func openSet(path string) (*imageset.Set, error) {
	set, err := imageset.OpenFile(path)
	if errors.Is(err, imageset.ErrCorrupt) || errors.Is(err, imageset.ErrUnsupported) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return set, wrong(err)
}

// choose returns the named members in the set's order, or all if none is named.
func choose(members []imageset.Member, names []string) ([]int, error) {
	var all, chosen []int
	var stored []string
	for i, m := range members {
		all = append(all, i)
		stored = append(stored, m.Name)
	}
	if len(names) == 0 {
		return all, nil
	}
	for _, name := range names {
		name, err := storedName(filepath.ToSlash(name), stored)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, slices.Index(stored, name))
	}
	slices.Sort(chosen)
	return slices.Compact(chosen), nil
}

// storedName returns the stored name that is the given one, with or without its extension.
func storedName(name string, stored []string) (string, error) {
	if slices.Contains(stored, name) {
		return name, nil
	}
	var alike []string
	for _, s := range stored {
		if strings.TrimSuffix(s, filepath.Ext(s)) == name {
			alike = append(alike, s)
		}
	}
	switch len(alike) {
	case 0:
		return "", fmt.Errorf(
			"-list shows the images of the set, and none is named %q%s", name, display.Hint(name, stored))
	case 1:
		return alike[0], nil
	default:
		return "", fmt.Errorf("%q may be %s; give the whole name", name, strings.Join(alike, " or "))
	}
}

func (x *decodeCall) printContents(name string, set *imageset.Set, members []imageset.Member, chosen []int) error {
	total := 0
	for _, m := range members {
		total += m.Bytes
	}
	t := results.Table{
		Title: fmt.Sprintf("%s: version %d, %s mode, %d images in %d bytes",
			name, set.Version(), set.Mode(), len(members), total),
		Header: []string{"Image", "Size", "Channels", "Tags", "Bytes", "Predicted from", "Other images needed"},
	}
	for _, i := range chosen {
		m := members[i]
		metadata, err := set.Metadata(i)
		if err != nil {
			return err
		}
		channels := "grey"
		if m.Colour {
			channels = "RGB"
		}
		if m.HasAlpha {
			channels += ", alpha"
		}
		t.Rows = append(t.Rows, []string{
			m.Name,
			fmt.Sprintf("%d×%d", m.Size.X, m.Size.Y),
			channels,
			strings.Join(wholeOf(metadata).Tags.Names(), ", "),
			strconv.Itoa(m.Bytes),
			parentName(m, members),
			strconv.Itoa(len(m.Needs)),
		})
	}
	fmt.Fprint(x.out, t.Text())
	return nil
}

// extract writes nothing until it knows that it will replace no other bytes. It then writes each image as soon
// as it is decoded. If that fails, it still prints the paths of those that are in place.
func (x *decodeCall) extract(ctx context.Context, e *extraction, chosen []int) error {
	var present, missing []int
	for _, member := range chosen {
		exists, err := e.check(member)
		if err != nil {
			return err
		}
		if exists && !x.force {
			present = append(present, member)
		} else {
			missing = append(missing, member)
		}
	}
	if err := e.checkWritable(missing); err != nil {
		return err
	}
	if err := e.each(ctx, "comparing", present, e.checkSame); err != nil {
		return err
	}
	for _, notice := range renamed(e.members, e.format.extension) {
		x.log.Printf("%s", notice)
	}

	done := make([]bool, len(e.members))
	for _, member := range present {
		done[member] = true
	}
	err := e.each(ctx, "decoding", missing, func(member int, file []byte) error {
		err := fileio.Write(e.path(member), file)
		done[member] = err == nil
		return err
	})
	count := 0
	for _, member := range chosen {
		if done[member] {
			count++
			fmt.Fprintln(x.out, e.path(member))
		}
	}
	if err != nil && count > 0 {
		x.log.Printf("%s is incomplete: only %d of %d images were written", x.dir, count, len(chosen))
	}
	return err
}
