package command

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"gvcsr/datasets"
)

var fetchCommand = command{
	name: "fetch", arguments: "[-data DIR] [-mirror URL|DIR] [-list] all|DATASET...",
	summary: "download, check and prepare datasets",
	details: `Downloads datasets into the data folder, checks the files against their SHA-256 sums, prepares the images,
and prints where they are. It keeps the intact files of an earlier try, so run it again after a failure.
A file that differs from the expected one is renamed to NAME.old. No other command uses the network.

"gvcsr fetch all" gets every dataset that is needed to repeat the published results or to train the photo codec.
"gvcsr list datasets" shows the names. The publisher's 30 CSIQ images have no fixed checksums,
so they are fetched only if you name them, as csiq-full.

A mirror is a folder with copies of the source files. The file from https://HOST/PATH must be at PATH within it.
Kodak's files kodimNN.png may instead be in the mirror's top folder. CSIQ's "src_imgs.zip" must be at the top.`,
	define: func(flags *flag.FlagSet, c *console) action {
		var data, mirror string
		dataFlag(flags, &data)
		flags.StringVar(&mirror, "mirror", "", "Take the source files from the mirror at this `URL` or path.")
		list := flags.Bool("list", false, "Print the addresses of the source files, and download nothing.")
		return func(ctx context.Context, names []string) error {
			if len(names) == 0 {
				return usageError("name a dataset, or all")
			}
			wanted, err := fetchable(names)
			if err != nil {
				return wrong(err)
			}
			if *list {
				listDownloads(c.out, wanted)
				return nil
			}
			var failures []error // one dead address must not keep the other datasets away
			for _, info := range wanted {
				failures = append(failures, c.fetch(ctx, data, mirror, info))
				if ctx.Err() != nil {
					return ctx.Err()
				}
			}
			return errors.Join(failures...)
		}
	},
}

// fetchable returns each of the named datasets once.
func fetchable(names []string) ([]datasets.Info, error) {
	var wanted []datasets.Info
	add := func(info datasets.Info) {
		if !slices.Contains(wanted, info) {
			wanted = append(wanted, info)
		}
	}
	for _, name := range names {
		if name == "all" {
			for _, info := range datasets.Catalogue() {
				if info.Pinned() {
					add(info)
				}
			}
			continue
		}
		info, err := datasets.Fetchable(name)
		if err != nil {
			return nil, err
		}
		add(info)
	}
	return wanted, nil
}

func listDownloads(w io.Writer, wanted []datasets.Info) {
	var addresses []string
	for _, info := range wanted {
		addresses = append(addresses, info.Downloads()...)
	}
	slices.Sort(addresses)
	fmt.Fprintln(w, strings.Join(slices.Compact(addresses), "\n"))
}

func (c *console) fetch(ctx context.Context, data, mirror string, info datasets.Info) error {
	c.log.Printf("%s: %s. Terms: %s", info.Name, info.Credit, info.Terms)
	bar, shown := c.log.Start("fetching "+info.Name, int64(max(info.Count, len(info.Downloads())))), 0
	dir, err := datasets.Fetch(ctx, data, info.Name, datasets.FetchOptions{
		Mirror: mirror,
		Progress: func(done, _ int) {
			bar.Add(int64(done - shown))
			shown = done
		},
		Retrying: func(cause error, pause time.Duration) {
			c.log.Printf("%v; trying again in %v", cause, pause.Round(time.Second))
		},
		SetAside: func(path string) { c.log.Printf("a file that differs is kept as %s", path) },
	})
	bar.Finish()
	if err == nil {
		fmt.Fprintln(c.out, dir)
	}
	return err
}
