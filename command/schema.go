package command

import (
	"context"
	"flag"

	"gvcsr/experiments"
)

var schemaCommand = command{
	name:    "schema",
	summary: "print the JSON Schema with which an editor completes and checks a spec",
	details: `Prints a JSON Schema of specs, which knows every key and the parameters of every method.
Save it beside your spec, and make "# yaml-language-server: $schema=gvcsr.schema.json" the spec's first line.
An editor that has a YAML language server then completes keys, explains them and marks mistakes.`,
	examples: []string{"gvcsr schema > gvcsr.schema.json"},
	define: func(_ *flag.FlagSet, c *console) action {
		return func(_ context.Context, args []string) error {
			if err := noArguments(args); err != nil {
				return err
			}
			schema, err := experiments.Schema()
			if err != nil {
				return err
			}
			_, err = c.out.Write(schema)
			return err
		}
	},
}
