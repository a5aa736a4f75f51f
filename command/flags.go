package command

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gvcsr/registry"
)

// maxJobs is above any machine's core count. Each job owns scratch memory.
const maxJobs = 4096

// given returns those of the named flags that the call set, each with its dash.
func given(flags *flag.FlagSet, names ...string) []string {
	var set []string
	for _, name := range names {
		flags.Visit(func(f *flag.Flag) {
			if f.Name == name && (!isSwitch(f) || f.Value.String() == "true") {
				set = append(set, "-"+name)
			}
		})
	}
	return set
}

func isSwitch(f *flag.Flag) bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

// require reports the first of the named flags that has no value.
func require(flags *flag.FlagSet, names ...string) error {
	for _, name := range names {
		if len(given(flags, name)) == 0 || flags.Lookup(name).Value.String() == "" {
			return usageError("-" + name + " is missing")
		}
	}
	return nil
}

func noArguments(args []string) error {
	if len(args) > 0 {
		return usageError(fmt.Sprintf("unexpected argument %q", args[0]))
	}
	return nil
}

// listFlag declares a flag that may be repeated.
func listFlag(flags *flag.FlagSet, list *[]string, name, help string) {
	flags.Func(name, help+" The flag may be repeated.", func(text string) error {
		*list = append(*list, text)
		return nil
	})
}

// countFlag declares a whole number from lo to hi, with *n as its default.
func countFlag(flags *flag.FlagSet, n *int, name string, lo, hi int, help string) {
	flags.Func(name, help, func(text string) (err error) {
		*n, err = parseCount(text, lo, hi)
		return err
	})
	flags.Lookup(name).DefValue = strconv.Itoa(*n)
}

func parseCount(text string, lo, hi int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < lo || n > hi {
		return 0, fmt.Errorf("want a whole number from %d to %d", lo, hi)
	}
	return n, nil
}

func jobsFlag(flags *flag.FlagSet, jobs *int) {
	countFlag(flags, jobs, "jobs", 0, maxJobs,
		"Use `N` cores. The default is all of them. The results do not depend on N.")
}

func dataFlag(flags *flag.FlagSet, dir *string) {
	flags.StringVar(dir, "data", "",
		"The named datasets are in `DIR`. The default is $GVCSR_DATA, or else gvcsr/data in the user's "+
			"cache directory.")
}

func defaultCache() string {
	if dir := os.Getenv("GVCSR_CACHE"); dir != "" {
		return dir
	}
	root, err := os.UserCacheDir()
	if err != nil {
		return filepath.Join("out", ".cache") // a container without a home
	}
	return filepath.Join(root, "gvcsr")
}

// settings applies the KEY=VALUE pairs of -set to a method.
func settings(m *registry.Method, pairs []string) (registry.Values, error) {
	v := m.Values()
	for _, pair := range pairs {
		key, text, ok := strings.Cut(pair, "=")
		err := errors.New("want KEY=VALUE")
		if ok {
			v, err = v.With(strings.TrimSpace(key), text)
		}
		if err != nil {
			return v, wrongf("-set %s: %w", pair, err)
		}
	}
	return v, nil
}
