//go:build unix

package command

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// newTwins returns a study whose methods old and new have the same command and script, in two
// folders. Each script reads its number of atoms from a helper, which no word of the command names.
func newTwins(t *testing.T, deps string) *lab {
	l := newStudy(t)
	spec, _, _ := strings.Cut(l.read("tiny.yaml"), "methods:")
	spec += "methods:\n"
	for name, atoms := range map[string]string{"old": "3", "new": "1"} {
		l.write(name+"/coder.sh", `. ./lib/helper.sh; exec gvcsr code -method omp-l -set sparsity=$ATOMS -dict "$1" "$2" -o "$3"`)
		l.write(name+"/lib/helper.sh", "ATOMS="+atoms)
		spec += fmt.Sprintf("  %s: {program: {command: [sh, coder.sh], dir: %[1]s%s}}\n", name, deps)
	}
	l.write("tiny.yaml", spec+"images: 1\n")
	return l
}

// atoms returns the unquantised nonzeros a patch of a method's first point.
func (l *lab) atoms(out, method string) float64 {
	l.Helper()
	for _, r := range l.load(out).Records {
		if r.Method == method {
			return r.UnquantisedNonzeros
		}
	}
	l.Fatalf("%s has no points of %s", out, method)
	return 0
}

func TestProgramsNeverGetOtherProgramsResults(t *testing.T) {
	for _, deps := range []string{"", ", deps: [lib/]", ", deps: [lib/*.sh]", ", deps: [.]"} {
		t.Run(deps, func(t *testing.T) {
			l := newTwins(t, deps)
			l.tiny("new/out").exits(0, "reused 0 of")
			if old, now := l.atoms("new/out", "old"), l.atoms("new/out", "new"); old != 3 || now != 1 {
				t.Errorf("old has %g atoms and new %g; want 3 and 1", old, now)
			}
			again := l.tiny("new/out").exits(0).stderr.String()
			if computed := strings.Contains(again, "coding"); computed != (deps == "") || computed != strings.Contains(again, "without deps") {
				t.Errorf("the second run said\n%s", again)
			}

			// The edit keeps the file's size and time.
			before := must(os.Stat(l.path("new/lib/helper.sh")))(t).ModTime()
			l.write("new/lib/helper.sh", "ATOMS=2")
			check(t, os.Chtimes(l.path("new/lib/helper.sh"), before, before))
			l.tiny("new/out", "-set", "only=new").exits(0, "reused 1 of")
			if got := l.atoms("new/out", "new"); got != 2 {
				t.Errorf("after the edit new has %g atoms; want 2", got)
			}
		})
	}
}

func TestAProgramsFilesCountBesideARunsOwn(t *testing.T) {
	for _, out := range []string{"new/lib", "new"} {
		t.Run(out, func(t *testing.T) {
			l := newTwins(t, ", deps: [.]")
			call := []string{"-set", "only=new", "-cache", "new"}
			l.tiny(out, call...).exits(0)
			if again := l.tiny(out, call...).exits(0).stderr.String(); strings.Contains(again, "coding") {
				t.Errorf("the run's own files in %s count as the program's:\n%s", out, again)
			}
			l.write("new/lib/helper.sh", "ATOMS=2")
			l.tiny("elsewhere", call...).exits(0)
			if got := l.atoms("elsewhere", "new"); got != 2 {
				t.Errorf("after a run into %s and an edit, new has %g atoms; want 2", out, got)
			}
		})
	}
}

func TestEqualDepsInTwoFoldersAreTwoPrograms(t *testing.T) {
	l := newTwins(t, ", deps: [coder.sh]")
	l.tiny("out").exits(0)
	if old, now := l.atoms("out", "old"), l.atoms("out", "new"); old != 3 || now != 1 {
		t.Errorf("old has %g atoms and new %g; want 3 and 1", old, now)
	}
}

func TestOneInterpreterInTwoEnvironmentsIsTwoPrograms(t *testing.T) {
	l := newTwins(t, ", deps: []")
	l.write("interpreter", "#!/bin/sh\ncd \"$(dirname \"$0\")\" && exec sh \"$@\"")
	check(t, os.Chmod(l.path("interpreter"), 0o755))
	for environment, want := range map[string]float64{"old": 3, "new": 1} {
		check(t, os.Symlink("../interpreter", l.path(environment+"/snake")))
		l.env = []string{"PATH=" + l.path(environment) + ":" + os.Getenv("PATH")}
		l.tiny("out", "-set", "only=new", "-set", "methods.new.program.command=[snake, coder.sh]").exits(0)
		if got := l.atoms("out", "new"); got != want {
			t.Errorf("in the environment %s there are %g atoms; want %g", environment, got, want)
		}
	}
}

func TestShardsAndDepsAreChecked(t *testing.T) {
	l := newTwins(t, "")
	l.tiny("out", "-shard", "1/2").exits(2, "shards and Slurm", "deps")
	l.tiny("out", "-set", "methods.old.program.deps=[nothing.sh]").exits(2, "deps: there is no", "nothing.sh")
}

func TestAnEditDuringARunStoresNothing(t *testing.T) {
	l := newTwins(t, ", deps: [lib]")
	l.write("new/coder.sh", "[ ! -e ../edit ] || echo -n ATOMS=2 > lib/helper.sh\n"+l.read("new/coder.sh"))
	l.write("edit", "")
	l.tiny("out", "-set", "only=new").exits(1, "helper.sh changed during the run")

	check(t, os.Remove(l.path("edit")))
	l.write("new/lib/helper.sh", "ATOMS=1")
	l.tiny("out", "-set", "only=new").exits(0, "reused 1 of")
	if got := l.atoms("out", "new"); got != 1 {
		t.Errorf("new has %g atoms; want 1", got)
	}
}

func TestAnEditAfterSubmissionFailsTheJobs(t *testing.T) {
	l := newTwins(t, ", deps: [lib]")
	l.write("bin/sbatch", "#!/bin/sh\necho 7\n")
	l.write("bin/scontrol", "#!/bin/sh\n")
	for _, mock := range l.glob("bin/*") {
		check(t, os.Chmod(l.path(mock), 0o755))
	}
	l.env = []string{"PATH=" + l.path("bin") + ":" + os.Getenv("PATH")}
	l.tiny("out", "-slurm", "-set", "methods.bare={program: {command: [sh, old/coder.sh]}}").exits(2, "bare depends on")
	l.tiny("out", "-slurm").exits(0)

	plan := l.glob("out/slurm/*/tiny-plan.json")[0]
	l.run("-exp", plan, "-stage", "train")
	l.write("new/lib/helper.sh", "ATOMS=2")
	l.command("-exp", plan, "-stage", "tune").exits(2, "new has changed since the jobs")
}

func TestAStudyBehindALinkRepeatsUnchanged(t *testing.T) {
	l := newTwins(t, ", deps: [lib]")
	link := filepath.Join(t.TempDir(), "home")
	check(t, os.Symlink(l.dir, link))
	script := fmt.Sprintf(`[sh, -c, "test -d %s && sh %s {dict} {signals} {codes}"]`, l.dir, link+"/new/coder.sh")
	l.run("-exp", link+"/tiny.yaml", "-out", "out", "-set", "only=new", "-set", "methods.new.program.command="+script)
	said := l.run("-exp", "out/manifest.json", "-out", "again").stderr.String()
	if strings.Contains(said, "Changed") || strings.Contains(said, "coding") {
		t.Errorf("nothing has changed, but it said\n%s", said)
	}
}

func TestAHangUpEndsAProgramsChildren(t *testing.T) {
	l := newTwins(t, "")
	l.write("new/coder.sh", "sleep 600 & echo $! > pid.new; mv pid.new ../pid; wait")
	p := l.tiny("out", "-set", "only=new")
	check(t, p.Start())
	l.await("the program", time.Minute, func() bool { return len(l.glob("pid")) > 0 })
	check(t, p.Process.Signal(syscall.SIGHUP))
	p.exits(130)
	child := must(strconv.Atoi(strings.TrimSpace(l.read("pid"))))(t)
	l.await("the child's end", time.Minute, func() bool {
		state, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", child)) // an orphan that nobody collects stays listed
		return syscall.Kill(child, 0) != nil || strings.Contains(string(state), ") Z")
	})
}

func TestAProgramCannotSteerTheTerminal(t *testing.T) {
	l := newTwins(t, "")
	l.write("new/coder.sh", `printf '\033[31mred\033[0m \033]0;title\007 end'; exit 3`)
	if said := l.tiny("out", "-set", "only=new").exits(1, "red", "end").stderr.String(); strings.ContainsAny(said, "\033\007") {
		t.Errorf("it said %q", said)
	}
}
