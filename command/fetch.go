package command

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"time"

	"gvcsr/datasets"
	"gvcsr/internal/display"
)

var fetchCommand = command{
	name: "fetch", arguments: "[-data DIR] [-mirror URL] DATASET...",
	summary: "download and check a dataset",
	details: `Downloads datasets into the data folder, checks them, and prints where they are. It
keeps the intact files of an earlier try. No other command uses the network.
"gvcsr list datasets" tells which can be fetched.`,
	define: func(flags *flag.FlagSet, c *console) action {
		var data, mirror string
		dataFlag(flags, &data)
		flags.StringVar(&mirror, "mirror", "", "take the publisher's files from the folder at `URL`")
		return func(ctx context.Context, names []string) error {
			if len(names) == 0 {
				return usageError("name a dataset")
			}
			var wanted []datasets.Info
			for _, name := range names {
				info, err := fetchable(name)
				if err != nil {
					return wrong(err)
				}
				wanted = append(wanted, info)
			}
			for _, info := range wanted {
				c.log.Printf("%s: %s. Terms: %s", info.Name, info.Credit, info.Terms)
				bar, shown := c.log.Start("fetching "+info.Name, int64(info.Count)), 0
				dir, err := datasets.Fetch(ctx, data, info.Name, datasets.FetchOptions{
					Mirror: mirror,
					Progress: func(done, _ int) {
						bar.Add(int64(done - shown))
						shown = done
					},
					Retrying: func(cause error, pause time.Duration) {
						c.log.Printf("%v; trying again in %v", cause, pause.Round(time.Second))
					},
				})
				bar.Finish()
				if err != nil {
					return err
				}
				fmt.Fprintln(c.out, dir)
			}
			return nil
		}
	},
}

func fetchable(name string) (datasets.Info, error) {
	catalogue := datasets.Catalogue()
	var names []string
	for _, info := range catalogue {
		if info.Fetchable {
			names = append(names, info.Name)
		}
	}
	i := slices.IndexFunc(catalogue, func(info datasets.Info) bool { return info.Name == name })
	if i < 0 {
		return datasets.Info{}, fmt.Errorf("unknown dataset %q: fetch knows %s%s",
			name, strings.Join(names, " and "), display.Hint(name, names))
	}
	info := catalogue[i]
	switch {
	case info.Bundled:
		return info, fmt.Errorf("%s is bundled, and needs no fetching", name)
	case !info.Fetchable:
		return info, fmt.Errorf("%s: %w; it is published at %s", name, datasets.ErrNotFetchable, info.Address)
	}
	return info, nil
}
