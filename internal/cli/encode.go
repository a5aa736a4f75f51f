package cli

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"path/filepath"
	"strconv"

	"gvcsr/codec/imageset"
	"gvcsr/datasets"
	"gvcsr/internal/fileio/atomicfile"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

var encodeCommand = command{
	name: "encode", arguments: "[-mode predictive|paper] -q STEP [-depth N] [-jobs N] -o SET.gvs IMAGE|DIR...",
	summary: "compress a set of similar photos into one file",
	details: `Compresses a set of similar photos into one file, and prints the rate and PSNR of each.
It is lossy and codes grey images only: keep the originals.`,
	define: func(flags *flag.FlagSet, c *console) action {
		x := &encodeCall{console: c, flags: flags}
		flags.StringVar(&x.mode, "mode", "predictive", "`MODE`: predictive, or paper for the scheme of the paper's Figure 11")
		flags.Float64Var(&x.options.Step, "q", 0, "the quantiser's `STEP`; larger gives smaller files, and 30 is a good start")
		depthFlag(flags, &x.depth)
		dataFlag(flags, &x.data)
		jobsFlag(flags, &x.jobs)
		flags.StringVar(&x.output, "o", "", "write the set to `SET.gvs`")
		return x.run
	},
}

// An encodeCall holds the flags of gvcsr encode.
type encodeCall struct {
	*console
	flags              *flag.FlagSet
	options            imageset.Options
	mode, data, output string
	depth, jobs        int
}

func (x *encodeCall) run(ctx context.Context, inputs []string) (err error) {
	if err := require(x.flags, "q", "o"); err != nil {
		return err
	}
	if len(inputs) == 0 {
		return usageError("name the images to encode")
	}
	if x.options.Mode, err = imageset.ParseMode(x.mode); err != nil {
		return wrong(err)
	}
	if err := cmp.Or(wrong(x.options.Validate()), checkOutput(x.output, inputs...)); err != nil {
		return err
	}
	ctx = sparse.WithJobs(ctx, x.jobs)
	originals, err := x.readImages(ctx, x.data, x.depth, inputs)
	if err != nil {
		return err
	}
	images := x.members(originals)
	x.log.Printf("encoding %d images in %s mode", len(images), x.options.Mode)
	set, err := imageset.Encode(ctx, images, x.options)
	if err != nil {
		return err
	}
	if err := atomicfile.Write(x.output, set.Data); err != nil {
		return err
	}
	fmt.Fprint(x.out, rates(filepath.Base(x.output), originals, set).Text())
	return nil
}

// members returns the images as the set will hold them, and says how that differs from the files.
func (x *encodeCall) members(originals []datasets.Image) []imageset.Image {
	var names []string
	colour := 0
	for _, m := range originals {
		names = append(names, m.Name)
		if m.Colour {
			colour++
		}
	}
	if colour > 0 {
		x.log.Printf("%d of %d images have colour, which is dropped: the set codec codes grey images", colour, len(originals))
	}
	var images []imageset.Image
	for i, name := range distinctNames(names) {
		if name != names[i] {
			x.log.Printf("%s of %s is stored as %s, since another image has its name", names[i], originals[i].Dataset, name)
		}
		images = append(images, imageset.Image{Name: name, Gray: originals[i].Gray})
	}
	return images
}

// rates has a row for each image, and one for the set with the mean PSNR.
func rates(name string, originals []datasets.Image, set *imageset.Encoded) results.Table {
	t := results.Table{Header: []string{"Image", "Predicted from", "Bytes", "bpp", "PSNR (dB)"}}
	add := func(name, parent string, bytes, pixels int, psnr float64) {
		t.Rows = append(t.Rows, []string{name, parent, strconv.Itoa(bytes), fmt.Sprintf("%.4f", 8*float64(bytes)/float64(pixels)), fmt.Sprintf("%.2f", psnr)})
	}
	var pixels int
	var sum float64
	for i, coded := range set.Images {
		original, parent := originals[i], ""
		if coded.Parent >= 0 {
			parent = set.Images[coded.Parent].Name
		}
		psnr := metrics.PSNR(metrics.MSE(original.Gray, coded.Gray))
		add(coded.Name, parent, coded.Bytes, len(original.Gray.Pix), psnr)
		pixels, sum = pixels+len(original.Gray.Pix), sum+psnr
	}
	add(name, "", len(set.Data), pixels, sum/float64(len(originals)))
	return t
}
