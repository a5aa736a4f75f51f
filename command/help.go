package command

import (
	"context"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"gvcsr/internal/display"
)

// helpParser stands in for urfave/cli's help command, which knows neither the overview nor the topic exp.
func helpParser(c *console) *cli.Command {
	return &cli.Command{
		Name:            "help",
		Usage:           "explain a command and its flags",
		HideHelp:        true,
		SkipFlagParsing: true,
		ShellComplete:   func(_ context.Context, parser *cli.Command) { offerCommands(c.out, parser.Root()) },
		Action: func(ctx context.Context, parser *cli.Command) error {
			topic := strings.TrimLeft(parser.Args().First(), "-")
			switch topic {
			case "", "h", "help":
				printOverview(c.out)
				return nil
			case "exp":
				return cli.ShowRootCommandHelp(parser.Root())
			}
			if _, err := lookup(topic); err != nil && topic != "completion" {
				return err
			}
			return cli.ShowCommandHelp(ctx, parser.Root(), topic)
		},
	}
}

// A term is a name with its meaning, as a line of the help or a row of the reference.
type term struct{ name, meaning string }

var exitCodes = []term{
	{"0", "The command succeeded."},
	{fmt.Sprint(exitFailed), "A run or a check failed."},
	{fmt.Sprint(exitWrongCall), "The call, the spec or an input is wrong. This is found before any work starts."},
	{fmt.Sprint(exitInterrupted), "Ctrl-C, SIGTERM or SIGHUP stopped it. The results so far stay in the cache."},
}

var variables = []term{
	{"GVCSR_DATA", "The default of -data, the folder of datasets."},
	{"GVCSR_CACHE", "The default of -cache, the folder of finished results."},
	{"GVCSR_TIMEOUT", "The time limit for each call of an outside program, such as 2h."},
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, `gvcsr runs reproducible experiments in rate-distortion sparse coding. It replicates the GVCSR paper,
compares your own methods with the paper's, and compresses sets of photos.

Experiments:
  gvcsr -exp fig5.yaml -quick   run a small version of the paper's Figure 5, with no download
  gvcsr -exp paper              make all of the paper's figures and its table
  gvcsr -exp study.yaml         run the experiment that your own spec file describes

`)
	printCommands(w)
	fmt.Fprintf(w, "\nEnvironment variables:\n%s\nExit codes:\n%s", termLines(variables), termLines(exitCodes))
	fmt.Fprint(w, `
"gvcsr help exp" explains how to run an experiment, and "gvcsr help COMMAND" explains a command.
`)
}

func printCommands(w io.Writer) {
	var terms []term
	for _, cmd := range commands() {
		terms = append(terms, term{cmd.name, cmd.summary})
	}
	fmt.Fprintf(w, "Commands:\n%s", termLines(append(terms, term{"completion", completionSummary})))
}

// termLines sets the names and their meanings in two columns.
func termLines(terms []term) string {
	width := 0
	for _, t := range terms {
		width = max(width, len(t.name))
	}
	var text strings.Builder
	for _, t := range terms {
		name := t.name
		for _, line := range display.Wrap(t.meaning, max(display.Width()-width-4, 20)) {
			fmt.Fprintf(&text, "  %-*s  %s\n", width, name, line)
			name = ""
		}
	}
	return text.String()
}

func (cmd command) usage() string { return "usage: " + cmd.synopsis() }

func (cmd command) synopsis() string { return display.Joined(" ", "gvcsr", cmd.name, cmd.arguments) }

// paragraphs returns those of the command's details, each on one line.
func (cmd command) paragraphs() (paragraphs []string) {
	for paragraph := range strings.SplitSeq(cmd.details, "\n\n") {
		paragraphs = append(paragraphs, strings.Join(strings.Fields(paragraph), " "))
	}
	return paragraphs
}

// flagTerms lists the flags with one dash, as the manual writes them.
func flagTerms(flags *flag.FlagSet) (terms []term) {
	flags.VisitAll(func(f *flag.Flag) {
		value, meaning := flag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "0", "false"}, f.DefValue) {
			meaning += " The default is " + f.DefValue + "."
		}
		terms = append(terms, term{display.Joined(" ", "-"+f.Name, value), meaning})
	})
	return terms
}

func (cmd command) help(flags *flag.FlagSet) string {
	var text strings.Builder
	fmt.Fprintln(&text, cmd.usage())
	for _, paragraph := range cmd.paragraphs() {
		fmt.Fprintf(&text, "\n%s\n", strings.Join(display.Wrap(paragraph, display.Width()), "\n"))
	}
	if len(cmd.parts) > 0 {
		fmt.Fprintf(&text, "\nParts:\n%s", termLines(cmd.parts))
	}
	if terms := flagTerms(flags); len(terms) > 0 {
		fmt.Fprintf(&text, "\nFlags:\n%s", termLines(terms))
	}
	if len(cmd.examples) > 0 {
		fmt.Fprintf(&text, "\nExamples:\n  %s\n", strings.Join(cmd.examples, "\n  "))
	}
	if cmd.name == experimentCommand.name {
		text.WriteString("\n")
		printCommands(&text)
	}
	return text.String()
}
