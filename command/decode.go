package command

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gvcsr/codec/imageset"
	"gvcsr/internal/display"
	"gvcsr/results"
	"gvcsr/sparse"
)

var decodeCommand = command{
	name: "decode", arguments: "[-only NAME]... [-jobs N] (-o DIR | -list) SET.gvs",
	summary: "rebuild the images of a set",
	details: `Writes each image of the set as a grey or RGB PNG under its original base name, and prints the
paths. It replaces the files of an earlier decode, but no others, such as the originals.`,
	define: func(flags *flag.FlagSet, c *console) action {
		x := &decodeCall{console: c, flags: flags}
		flags.BoolVar(&x.list, "list", false, "list the images, and decode nothing")
		listFlag(flags, &x.only, "only", "take only the image `NAME`, with or without its extension")
		jobsFlag(flags, &x.jobs)
		flags.StringVar(&x.dir, "o", "", "write the images into `DIR`")
		return x.run
	},
}

// A decodeCall holds the flags of gvcsr decode.
type decodeCall struct {
	*console
	flags *flag.FlagSet
	list  bool
	only  []string
	dir   string
	jobs  int
}

func (x *decodeCall) run(ctx context.Context, args []string) error {
	if err := require(x.flags, "o"); !x.list && err != nil {
		return err
	} else if x.list && err == nil {
		return usageError("-list writes no images; give only one of -list and -o")
	}
	if len(args) != 1 {
		return usageError("name one .gvs file")
	}
	data, err := os.ReadFile(args[0])
	if err != nil {
		return wrong(err)
	}
	set, err := imageset.Open(data)
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	members := set.Members()
	chosen, err := choose(members, x.only)
	if err != nil {
		return wrongf("%s: %w", args[0], err)
	}
	if x.list {
		fmt.Fprint(x.out, contents(filepath.Base(args[0]), set, members, chosen).Text())
		return nil
	}
	return x.extract(sparse.WithJobs(ctx, x.jobs), args[0], set, members, chosen)
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// choose returns the named members in the set's order, or all if none is named.
func choose(members []imageset.Member, names []string) ([]int, error) {
	var chosen []int
	var stored []string
	for i, m := range members {
		if stored = append(stored, m.Name); len(names) == 0 {
			chosen = append(chosen, i)
		}
	}
	for _, name := range names {
		if !slices.Contains(stored, name) {
			switch alike := slices.DeleteFunc(slices.Clone(stored), func(s string) bool { return stem(s) != name }); len(alike) {
			case 0:
				return nil, fmt.Errorf("-list shows its images, and none is named %q%s", name, display.Hint(name, stored))
			case 1:
				name = alike[0]
			default:
				return nil, fmt.Errorf("%q may be %s; give the whole name", name, strings.Join(alike, " or "))
			}
		}
		chosen = append(chosen, slices.Index(stored, name))
	}
	slices.Sort(chosen)
	return slices.Compact(chosen), nil
}

func contents(name string, set *imageset.Set, members []imageset.Member, chosen []int) results.Table {
	t := results.Table{
		Title:  fmt.Sprintf("%s: version %d, %s mode", name, set.Version(), set.Mode()),
		Header: []string{"Image", "Size", "Channels", "Bytes", "Predicted from", "Other images needed"},
	}
	for _, i := range chosen {
		m, channels, parent := members[i], "grey", ""
		if m.Colour {
			channels = "RGB"
		}
		if m.HasProfile {
			channels += ", ICC"
		}
		if m.Parent >= 0 {
			parent = members[m.Parent].Name
		}
		t.Rows = append(t.Rows, []string{m.Name, fmt.Sprintf("%d×%d", m.Size.X, m.Size.Y), channels, strconv.Itoa(m.Bytes), parent, strconv.Itoa(len(m.Needs))})
	}
	return t
}

// extract writes each image as soon as it is decoded. If it fails, it still prints the paths of those that it wrote.
func (x *decodeCall) extract(ctx context.Context, source string, set *imageset.Set, members []imageset.Member, chosen []int) error {
	var paths []string // of all members, so that -only changes no name
	for _, m := range members {
		paths = append(paths, stem(m.Name)+".png")
	}
	paths = distinctNames(paths)
	for _, i := range chosen {
		if paths[i] = filepath.Join(x.dir, paths[i]); isForeign(paths[i]) {
			return wrongf("%s exists and is no decoded image; choose another -o folder", paths[i])
		}
	}
	written, count := make([]bool, len(paths)), 0
	err := set.Extract(ctx, chosen, func(i int, p imageset.Photo) error {
		err := writeDecoded(paths[i], p)
		written[i] = err == nil
		return err
	})
	for i, path := range paths {
		if written[i] {
			count++
			fmt.Fprintln(x.out, path)
		}
	}
	if err == nil {
		return nil
	}
	if count > 0 {
		x.log.Printf("%s is incomplete: only %d of %d images were written", x.dir, count, len(chosen))
	}
	return fmt.Errorf("%s: %w", source, err)
}
