package command

import (
	"context"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"gvcsr/datasets"
	"gvcsr/experiments"
	"gvcsr/internal/display"
	"gvcsr/registry"
)

var listCommand = command{
	name: "list", arguments: "[-data DIR] [coders|learners|anchors|specs|datasets]...",
	summary: "list the methods and their parameters, the bundled specs and the datasets",
	details: `Lists the coders, learners and image codecs with their citations, parameters and defaults, the bundled
specs, and the datasets that are known by name. "gvcsr list anchors" lists only the image codecs, and likewise for
the other topics. Without a topic it lists everything.`,
	examples: []string{
		`gvcsr list coders`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		var data string
		dataFlag(flags, &data)
		topics := []string{"coders", "learners", "anchors", "specs", "datasets"}
		return func(_ context.Context, args []string) error {
			for _, topic := range args {
				if !slices.Contains(topics, topic) {
					return usageError(fmt.Sprintf("unknown topic %q%s", topic, display.Hint(topic, topics)))
				}
			}
			if len(args) == 0 {
				args = topics
			}
			var listing strings.Builder
			w := tabwriter.NewWriter(&listing, 0, 0, 2, ' ', 0)
			for i, topic := range args {
				if i > 0 {
					fmt.Fprintln(w)
				}
				fmt.Fprintln(w, strings.ToUpper(topic))
				if err := listTopic(w, topic, data); err != nil {
					return err
				}
			}
			err := w.Flush()
			fmt.Fprint(c.out, display.Fold(listing.String(), display.Width()))
			return err
		}
	},
}

func listTopic(w io.Writer, topic, data string) error {
	switch topic {
	case "coders":
		listMethods(w, registry.Coders())
	case "learners":
		listMethods(w, registry.Learners())
	case "anchors":
		listAnchors(w)
		listMethods(w, registry.SetCodecs())
	case "datasets":
		listDatasets(w, data)
	case "specs":
		for _, name := range experiments.Bundled() {
			title, err := experiments.Describe(name)
			if err != nil {
				return err
			}
			fmt.Fprintf(w, "  %s\t%s\n", name, title)
		}
		fmt.Fprint(w, "  paper\tThe paper's figures and table\n  all\tEvery spec of this list\n")
	}
	return nil
}

var origins = map[registry.Origin]string{
	registry.Paper:    "the paper's method",
	registry.Baseline: "a baseline of the paper",
	registry.Control:  "a control that is not in the paper",
	registry.Ours:     "not in the paper",
	registry.Added:    "added by this program",
}

const takesCoder = "Any coder can take OMP's place in its coding stage."

func listMethods(w io.Writer, table []*registry.Method) {
	for _, m := range table {
		fmt.Fprintf(w, "\n  %s: %s\n    %s (%s)\n", m.Name, m.Title, m.Citation, origins[m.Origin])
		for _, p := range m.Params() {
			name := display.Joined("=", p.Name, p.Default)
			fmt.Fprintf(w, "      %s\t%s (%s)\n", name, paramMeaning(p), p.Accepts())
		}
		if m.TakesCoder() {
			fmt.Fprintln(w, "    "+takesCoder)
		}
	}
}

func paramMeaning(p registry.Param) string {
	if p.Excludes == "" {
		return p.Help
	}
	return p.Help + " It cannot be given together with " + p.Excludes + "."
}

// listAnchors leaves out the codecs that a program has added, which have rows of their own.
func listAnchors(w io.Writer) {
	all := registry.Codecs()
	for _, codec := range all[:len(all)-len(registry.SetCodecs())] {
		fmt.Fprintf(w, "  %s\t%s\n", codec.Info().Name, codec.Info().Title)
	}
}

func listDatasets(w io.Writer, data string) {
	for _, info := range datasets.Catalogue() {
		state := "absent"
		if set, err := datasets.Open(data, info.Name); info.Bundled {
			state = "bundled"
		} else if err == nil {
			state = fmt.Sprintf("%d of %d images", len(set.Files), info.Count)
		} else if info.Fetchable {
			state = "absent; gvcsr fetch " + info.Name
		}
		fmt.Fprintf(w, "  %s\t%s\t%s\n", info.Name, state, info.Title)
	}
}
