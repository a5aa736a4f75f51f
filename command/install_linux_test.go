package command

import (
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"gvcsr/internal/testkit"
)

// These tests install the last commit, by the steps of the workflow that users are given.

func TestAnArchiveRunsAnywhere(t *testing.T) {
	l := newInstaller(t)
	archive := "gvcsr-v1.2.3-linux-" + runtime.GOARCH + ".tar.gz"
	check(t, os.Mkdir(l.path("dist"), 0o755))
	check(t, os.WriteFile(l.path("dist/gvcsr-v1.2.3-rc1-linux-amd64.tar.gz"), nil, 0o644)) // no part of this release
	for _, dist := range []string{"dist", "again"} {
		l.env = []string{"DIST=" + dist}
		l.run(inRepository(t, "scripts/release"), "v1.2.3", "linux/"+runtime.GOARCH)
	}
	l.same("dist/"+archive, "again/"+archive)
	sum := fmt.Sprintf("%x", sha256.Sum256([]byte(l.read("dist/"+archive))))
	if got := l.read("dist/SHA256SUMS"); got != sum+"  "+archive+"\n" {
		t.Errorf("SHA256SUMS holds %q; want the sum %s", got, sum)
	}

	address := "URL=file://" + l.path("dist/"+archive)
	l.step("Get gvcsr from an archive", address, "SHA256="+strings.Repeat("0", 64)).exits(1, "FAILED")
	l.step("Get gvcsr from an archive", address, "SHA256="+sum).exits(0)
	for _, module := range must(buildinfo.ReadFile(l.path("gvcsr/gvcsr")))(t).Deps {
		texts, _ := filepath.Glob(l.path("gvcsr/licences/modules/" + module.Path + "/*[Ll][Ii][Cc]*"))
		if len(texts) == 0 {
			t.Errorf("the archive has no licence of %s", module.Path)
		}
	}
	for _, page := range []string{
		"README.md", "licences/README.md", "docs/tasks/ci.md", "docs/tasks/paper.md",
		"docs/results/replication.md", "docs/results/ladder.md", "docs/results/set-codec.md",
	} {
		if _, broken := followLinks(t, l.path("gvcsr/"+page)); len(broken) > 0 {
			t.Errorf("the archive lacks %q", broken)
		}
	}
	if printed := l.useInstalled("gvcsr v1.2.3, commit ").run("schema").stdout.String(); printed != l.read("gvcsr/gvcsr.schema.json") {
		t.Error("the archive's schema is not its program's; run scripts/reference, and commit")
	}
}

func TestAnInstallFromGitRunsAnywhere(t *testing.T) {
	l := newInstaller(t)
	commit := strings.TrimSpace(l.run("-c", `git -C "$0" rev-parse HEAD`, inRepository(t, ".")).stdout.String())
	// With a release's flags, the two tests share their compiled packages.
	l.step("Build gvcsr from a git repository", "URL=file://"+inRepository(t, "."), "REF="+commit,
		"GOFLAGS=-trimpath -buildvcs=true", "CGO_ENABLED=0").exits(0)
	check(t, os.RemoveAll(l.path("source")))
	l.useInstalled("commit " + commit[:12])
}

// newInstaller returns a lab whose program is the shell.
func newInstaller(t *testing.T) *lab {
	if testing.Short() {
		t.Skip("builds the program anew")
	}
	if _, err := os.Stat(inRepository(t, ".git")); err != nil {
		testkit.Missing(t, "not a git checkout")
	}
	l := newLab(t)
	l.program = testkit.NeedProgram(t, "bash")
	return l
}

// step returns the named step of examples/ci/regression.yml, as GitHub would run it.
func (l *lab) step(name string, env ...string) *process {
	l.Helper()
	var workflow struct {
		Jobs map[string]struct{ Steps []struct{ Name, Run string } }
	}
	check(l, yaml.Unmarshal(must(os.ReadFile(inRepository(l, "examples/ci/regression.yml")))(l), &workflow))
	for _, step := range workflow.Jobs["check"].Steps {
		if step.Name == name {
			l.env = append(env, "RUNNER_TEMP="+l.dir, "GITHUB_PATH="+l.path("path"))
			return l.command("-ec", step.Run)
		}
	}
	l.Fatalf("the workflow has no step %q", name)
	return nil
}

// useInstalled runs Figure 5, the tutorial and the workflow's check with the program that a step put on the path.
func (l *lab) useInstalled(version string) *lab {
	l.Helper()
	user := *l
	user.program = must(exec.LookPath(filepath.Join(strings.TrimSpace(l.read("path")), "gvcsr")))(l)
	user.command("version").exits(0, version)
	user.command("-exp", "fig5.yaml", "-quick", "-out", "fig5").exits(0, "gvcsr fetch", "GVCSR", "Report: fig5/report.html")
	if !strings.Contains(l.read("fig5/manifest.json"), `"commit"`) {
		l.Error("the run names no commit")
	}

	reader := followTutorial(l, user.program)
	reader.enter("gvcsr -exp study.yaml -quick -update\n")
	reader.enter(l.step("Compare the results with the golden numbers").Args[2] + "\ntest -s out/check/check.md\n")
	return &user
}
