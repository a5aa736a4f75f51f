package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// A module is a copy of this folder outside the checkout.
type module struct {
	*testing.T
	dir, program string
}

// newModule follows docs/tasks/go.md, and takes its go.mod from there.
func newModule(t *testing.T) module {
	checkout, dir := must(filepath.Abs("../.."))(t), t.TempDir()
	m := module{t, dir, filepath.Join(dir, "mine.exe")}
	guide := must(os.ReadFile(filepath.Join(checkout, "docs", "tasks", "go.md")))(t)
	goMod := string(regexp.MustCompile(`(?s)module mine\n.*?=> \.\./gvcsr\n`).Find(guide))
	// These stand for go mod tidy, which would need the network to load the whole module graph.
	ours := must(os.ReadFile(filepath.Join(checkout, "go.mod")))(t)
	goMod += strings.Join(regexp.MustCompile(`(?s)require \(.*?\)\n`).FindAllString(string(ours), -1), "")
	err := errors.Join(
		os.CopyFS(dir, os.DirFS(".")),
		os.Remove(filepath.Join(dir, "outside_test.go")),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte(strings.Replace(goMod, "../gvcsr", strconv.Quote(checkout), 1)), 0o666),
		os.WriteFile(filepath.Join(dir, "go.sum"), must(os.ReadFile(filepath.Join(checkout, "go.sum")))(t), 0o666),
	)
	if err != nil {
		t.Fatal(err)
	}
	m.run(0, testkit.NeedProgram(t, "go"), "build", "-mod=mod", "-o", m.program)
	return m
}

func (m module) run(exitCode int, program string, args ...string) string {
	m.Helper()
	command := exec.CommandContext(m.Context(), program, args...)
	command.Dir = m.dir
	command.Env = append(os.Environ(), "GOPROXY=off", "GOWORK=off", "GOFLAGS=", "GVCSR_CACHE="+filepath.Join(m.dir, "cache"))
	out, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != exitCode {
		m.Fatalf("%v: %v; want exit code %d\n%s", args, err, exitCode, out)
	}
	return string(out)
}

func (m module) gvcsr(exitCode int, line string) string {
	m.Helper()
	return m.run(exitCode, m.program, strings.Fields(line)...)
}

func (m module) read(path string) string {
	m.Helper()
	return string(must(os.ReadFile(filepath.Join(m.dir, path)))(m.T))
}

func (m module) finds(text string, patterns ...string) {
	m.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(text) {
			m.Errorf("no %q in:\n%.3000s", pattern, text)
		}
	}
}

func TestFromAnotherModule(t *testing.T) {
	m := newModule(t)
	m.finds(m.gvcsr(0, "list coders learners anchors"), "mp: Matching pursuit", "steps=32", "gradient: ", "rounded-png: ", "fast=false")

	validate := testkit.Validator(t, []byte(m.gvcsr(0, "schema")))
	for _, name := range []string{"coders.yaml", "sets.yaml"} {
		if err := validate([]byte(m.read(name))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	if validate([]byte("methods: {mp: {params: {stpes: 3}}}")) == nil {
		t.Error("the schema does not know the parameters of an added coder")
	}

	m.gvcsr(0, "-exp coders.yaml -out a")
	m.finds(m.read("a/settings.csv"), `MP,error=\d+ step=\d+`)
	m.finds(m.read("a/claims.csv"), "The refit pays for itself")
	m.finds(m.read("a/report.html"), "MP")
	m.finds(m.read("a/manifest.json"), `"gradient \(learner\)"`, `"mp"`)

	entries := func() int { return len(must(filepath.Glob(filepath.Join(m.dir, "cache", "cells", "*", "*")))(t)) }
	filled := entries()
	m.gvcsr(0, "-exp a/manifest.json -out b")
	if filled == 0 || entries() != filled || m.read("a/points.csv") != m.read("b/points.csv") {
		t.Errorf("a repeat took the cache from %d entries to %d, or gave other points", filled, entries())
	}
	m.gvcsr(0, "-exp coders.yaml -stage tune -set methods.mp.params.steps=3")
	if entries() == filled {
		t.Error("another value of a parameter was served from the cache")
	}
	filled = entries()
	if err := os.WriteFile(filepath.Join(m.dir, "edit.go"), []byte("package main\nfunc init() { print() }\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	m.run(0, "go", "build", "-mod=mod", "-o", m.program)
	m.finds(m.gvcsr(0, "-exp coders.yaml -stage tune"), "tuning")
	if entries() == filled {
		t.Error("a rebuilt coder was served from the cache")
	}
	m.finds(m.gvcsr(2, "-exp coders.yaml -set methods.mp.params.stpes=3"), `did you mean "steps"`)
	m.finds(m.gvcsr(2, "-exp coders.yaml -set methods.mp.params.steps=0.5"), "want a whole number ≥ 1")

	m.gvcsr(0, "-exp sets.yaml -out c")
	m.finds(m.read("c/bd.csv"), `fast,\+?\d`) // a weaker compression costs bits

	m.finds(m.gvcsr(0, "train -method gradient -coder mp -set iterations=2 -set coder.steps=2 -atoms 64 -patches 300 -o D.npy sample-train"), "iterations=2")
	m.finds(m.gvcsr(0, "code -method mp -set error=0.01 -dict D.npy -o A.npy D.npy"), "nonzeros=64") // each atom is its own code
}
