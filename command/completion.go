package command

import (
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"gvcsr/experiments"
)

const completionHelp = `usage: gvcsr completion bash|zsh|fish|pwsh

Prints a script with which the shell completes commands, flags and the names of specs.

  source <(gvcsr completion bash)     in ~/.bashrc
  source <(gvcsr completion zsh)      in ~/.zshrc, after compinit
  gvcsr completion fish | source      in ~/.config/fish/config.fish
`

// configureCompletion adapts the command that urfave/cli adds, which prints the shells' scripts.
func configureCompletion(completion *cli.Command) {
	completion.Hidden = false
	completion.Usage = completionSummary
	completion.CustomHelpTemplate = completionHelp
	completion.Action = func(context.Context, *cli.Command) error { return wrongf("name a shell\n%s", completionHelp) }
	// Alone among the scripts, that of fish turns off the completion of file names.
	completion.Command("fish").After = func(_ context.Context, fish *cli.Command) error {
		_, err := fmt.Fprintln(fish.Root().Writer, "\ncomplete -c gvcsr -n 'not __fish_is_first_arg' -F")
		return err
	}
}

const completionSummary = "print a script with which your shell completes commands and flags"

// complete prints the words that may come next, each as WORD:DESCRIPTION. Given none, the shell offers files.
// The scripts send the line without the word being typed, unless that starts with a dash, and add one of their own.
func complete(w io.Writer, parser *cli.Command, flags *flag.FlagSet, line []string) {
	if len(line) < 2 {
		offerCommands(w, parser)
		return
	}
	last := line[len(line)-2]
	name := strings.TrimLeft(last, "-")
	if name == last {
		return
	}
	if name == "exp" && flags.Lookup(name) != nil {
		offerSpecs(w)
		return
	}
	// The library would offer two dashes, which match nothing that was begun with one.
	dashes := strings.TrimSuffix(last, name)
	flags.VisitAll(func(f *flag.Flag) {
		if flags.Lookup(name) == nil && strings.HasPrefix(f.Name, name) {
			_, usage := flag.UnquoteUsage(f)
			sentence, _, _ := strings.Cut(usage, ". ")
			fmt.Fprintf(w, "%s%s:%s\n", dashes, f.Name, sentence)
		}
	})
}

func offerCommands(w io.Writer, root *cli.Command) {
	for _, cmd := range root.Commands {
		fmt.Fprintf(w, "%s:%s\n", cmd.Name, cmd.Usage)
	}
}

func offerSpecs(w io.Writer) {
	own, _ := filepath.Glob("*.yaml") // the pattern is sound
	for _, name := range slices.Concat(own, slices.Sorted(maps.Keys(suites)), experiments.Bundled()) {
		fmt.Fprintln(w, strings.ReplaceAll(name, ":", `\:`))
	}
}
