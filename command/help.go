package command

import (
	"context"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v3"
)

// helpParser stands in for urfave/cli's help command, which knows neither the overview nor the topic exp.
func helpParser(c *console) *cli.Command {
	return &cli.Command{
		Name:            "help",
		Usage:           "show the flags of a command",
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

func printOverview(w io.Writer) {
	fmt.Fprint(w, `gvcsr runs reproducible experiments in rate-distortion sparse coding.

  gvcsr -exp fig5.yaml -quick   a small version of the paper's Figure 5, offline
  gvcsr -exp paper              the paper's figures and table
  gvcsr -exp all                those, and this project's own experiments

`)
	printCommands(w)
	fmt.Fprint(w, `
"gvcsr help exp" and "gvcsr help COMMAND" give the flags.
Exit codes: 0 success, 1 a failed run or check, 2 a wrong call or spec, 130 interrupted.
`)
}

func printCommands(w io.Writer) {
	fmt.Fprintln(w, "Commands:")
	for _, cmd := range commands() {
		fmt.Fprintf(w, "  %-10s %s\n", cmd.name, cmd.summary)
	}
	fmt.Fprintf(w, "  %-10s %s\n", "completion", completionSummary)
}

func (cmd command) usage() string {
	return strings.Join(strings.Fields("usage: gvcsr "+cmd.name+" "+cmd.arguments), " ")
}

// help lists the flags with one dash, as the manual writes them.
func (cmd command) help(flags *flag.FlagSet) string {
	var text, list strings.Builder
	fmt.Fprintf(&text, "%s\n\n%s\n", cmd.usage(), cmd.details)
	flags.SetOutput(&list)
	flags.PrintDefaults()
	if list.Len() > 0 {
		// The library would make columns of the tabs.
		fmt.Fprintf(&text, "\nFlags:\n%s", strings.ReplaceAll(list.String(), "\t", "    "))
	}
	if cmd.name == experimentCommand.name {
		text.WriteString("\n")
		printCommands(&text)
	}
	return text.String()
}
