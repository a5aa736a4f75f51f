package command

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"gvcsr/internal/display"
)

// dispatch hands a command line to urfave/cli. The root command runs experiments, and the others are its children.
func dispatch(ctx context.Context, args []string, c *console) error {
	switch first := args[0]; {
	case first == "-version" || first == "--version":
		args = append([]string{"version"}, args[1:]...)
	case !strings.HasPrefix(first, "-") && first != "help" && first != "completion":
		// Found here, since the root would first complain of the flags that follow.
		if _, err := lookup(first); err != nil {
			return err
		}
	}
	root := experimentCommand.parser(c, args)
	root.Name = "gvcsr"
	root.Writer = c.out
	root.CustomRootCommandHelpTemplate = root.CustomHelpTemplate
	root.ExitErrHandler = func(context.Context, *cli.Command, error) {} // Run chooses the exit code
	root.EnableShellCompletion = true
	root.ConfigureShellCompletionCommand = configureCompletion
	for _, cmd := range commands() {
		root.Commands = append(root.Commands, cmd.parser(c, args))
	}
	root.Commands = append(root.Commands, helpParser(c))
	return root.Run(ctx, append([]string{root.Name}, args...))
}

// parser returns the command as urfave/cli wants it. The whole command line is for completion.
func (cmd command) parser(c *console, line []string) *cli.Command {
	flags, do := cmd.flags(c)
	parser := &cli.Command{
		Name:  cmd.name,
		Usage: cmd.summary,
		// Made only on demand: laying out the help of all commands would double the time to start.
		Metadata:           map[string]any{"help": func() string { return cmd.help(flags) }},
		CustomHelpTemplate: "{{call .Metadata.help}}",
		HideHelpCommand:    true, // or a file named help could not be an argument
		ShellComplete:      func(_ context.Context, parser *cli.Command) { complete(c.out, parser, flags, line) },
		OnUsageError: func(_ context.Context, _ *cli.Command, err error, _ bool) error {
			return wrongf("%w\n%s", withHint(flags, err), cmd.usage())
		},
		Action: func(ctx context.Context, parser *cli.Command) error {
			if parser != parser.Root() && line[0] != cmd.name {
				return wrongf("put the command before its flags, as in: gvcsr %s ...", cmd.name)
			}
			err := do(ctx, parser.Args().Slice())
			if _, ok := errors.AsType[usageError](err); ok {
				return wrongf("%w\n%s", err, cmd.usage())
			}
			return err
		},
	}
	flags.VisitAll(func(f *flag.Flag) {
		parser.Flags = append(parser.Flags, &cli.GenericFlag{Name: f.Name, Value: declared{f, flags}, Local: true})
	})
	return parser
}

// A declared flag is set through its flag set, which so knows the flags that were given.
type declared struct {
	flag *flag.Flag
	set  *flag.FlagSet
}

func (d declared) Set(text string) error { return d.set.Set(d.flag.Name, text) }
func (d declared) String() string        { return d.flag.Value.String() }
func (d declared) Get() any              { return d.flag.Value }
func (d declared) IsBoolFlag() bool      { return isSwitch(d.flag) }

func withHint(flags *flag.FlagSet, err error) error {
	name, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !ok {
		return err
	}
	var names []string
	flags.VisitAll(func(f *flag.Flag) { names = append(names, "-"+f.Name) })
	return fmt.Errorf("unknown flag %s%s", name, display.Hint(name, names))
}

func lookup(name string) (command, error) {
	all := commands()
	if i := slices.IndexFunc(all, func(cmd command) bool { return cmd.name == name }); i >= 0 {
		return all[i], nil
	}
	names := []string{"help", "completion"}
	for _, cmd := range all {
		names = append(names, cmd.name)
	}
	hint := display.Hint(name, names)
	if suites[name] != nil || strings.HasSuffix(name, ".yaml") || strings.HasSuffix(name, ".json") {
		hint = "; to run it, call: gvcsr -exp " + name
	} else if hint == "" {
		hint = `; "gvcsr help" lists them`
	}
	return command{}, wrongf("unknown command %q%s", name, hint)
}
