package command

import (
	"fmt"
	"io"
	"strings"
)

func help(topics []string, c *console) error {
	if len(topics) == 0 {
		printOverview(c.out)
		return nil
	}
	cmd := experimentCommand
	if strings.TrimLeft(topics[0], "-") != "exp" {
		var err error
		if cmd, err = lookup(topics[0]); err != nil {
			return err
		}
	}
	cmd.printHelp(c)
	return nil
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, `gvcsr runs reproducible experiments in rate-distortion sparse coding.

  gvcsr -exp fig5.yaml -quick   a small version of the paper's Figure 5, offline
  gvcsr -exp all                every bundled experiment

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
		fmt.Fprintf(w, "  %-8s %s\n", cmd.name, cmd.summary)
	}
}

func (cmd command) usage() string {
	return strings.Join(strings.Fields("usage: gvcsr "+cmd.name+" "+cmd.arguments), " ")
}

func (cmd command) printHelp(c *console) {
	fmt.Fprintf(c.out, "%s\n\n%s\n", cmd.usage(), cmd.details)
	var list strings.Builder
	flags, _ := cmd.flags(c)
	flags.SetOutput(&list)
	flags.PrintDefaults()
	if list.Len() > 0 {
		fmt.Fprintf(c.out, "\nFlags:\n%s", &list)
	}
	if cmd.name == experimentCommand.name {
		fmt.Fprintln(c.out)
		printCommands(c.out)
	}
}
