package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func absent(t testing.TB, kind, reason string) {
	t.Helper()
	if slices.Contains(strings.Split(os.Getenv("GVCSR_REQUIRE"), ","), kind) {
		t.Fatalf("%s, and GVCSR_REQUIRE lists %s", reason, kind)
	}
	t.Skip(reason)
}

// Missing ends a test that has found for itself that some program is absent.
func Missing(t testing.TB, reason string) {
	t.Helper()
	absent(t, "programs", reason)
}

// NeedProgram returns the path of the first of these names that is installed.
func NeedProgram(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, strings.Join(names, " or ")+" is not installed")
	return ""
}

// NeedPython returns an interpreter that has all the modules. Debian's packages serve only
// Debian's own, which need not be the first on the path.
func NeedPython(t testing.TB, modules ...string) string {
	t.Helper()
	const probe = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, append([]string{"-c", probe}, modules...)...).Run() == nil {
			return python
		}
	}
	Missing(t, "no Python has "+strings.Join(modules, " and "))
	return ""
}

// NeedData returns the folder that GVCSR_DATA names, which must hold all the files or datasets.
func NeedData(t testing.TB, names ...string) string {
	t.Helper()
	dir := os.Getenv("GVCSR_DATA")
	if dir == "" {
		absent(t, "data", "GVCSR_DATA names no folder of real data")
	}
	for _, name := range names {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			absent(t, "data", "GVCSR_DATA holds no "+name)
		}
	}
	return dir
}
