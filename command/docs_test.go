package command

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestManualNamesEveryFlag(t *testing.T) {
	manual := string(must(os.ReadFile(inRepository(t, "docs/commands.md")))(t))
	for _, cmd := range append(commands(), experimentCommand) {
		if !strings.Contains(manual, "gvcsr "+cmd.name) {
			t.Errorf("docs/commands.md has no example of %s", cmd.name)
		}
		flags, _ := cmd.flags(&console{})
		flags.VisitAll(func(f *flag.Flag) {
			if !regexp.MustCompile("[ `[]-" + f.Name + `\b`).MatchString(manual) {
				t.Errorf("docs/commands.md does not name %s -%s", cmd.name, f.Name)
			}
		})
	}
}
