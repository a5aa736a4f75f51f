//go:build unix

package command

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"gvcsr/internal/testkit"
)

func (l *lab) await(what string, within time.Duration, done func() bool) {
	l.Helper()
	for start := time.Now(); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > within {
			l.Fatalf("still waiting for %s after %v", what, within)
		}
	}
}

// addGate adds an outside coder that stalls on its third call while the file "shut" exists.
func (l *lab) addGate() {
	l.write("gate.sh", `echo >> calls
while [ -e shut ] && [ $(wc -l < calls) -ge 3 ]; do touch stalled; sleep 0.05; done
exec gvcsr code -method omp-l -set sparsity=$1 -dict "$2" "$3" -o "$4"`)
	l.write("tiny.yaml", strings.Replace(l.read("tiny.yaml"), "methods:\n", `methods:
  gate:
    program: {command: [sh, gate.sh, "{sparsity}"], deps: []}
    sweep: {sparsity: [1, 2, 3]}
`, 1))
	l.write("shut", "")
}

func TestStoppedRunKeepsItsCells(t *testing.T) {
	for signal, code := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGINT: 130, syscall.SIGTERM: 130} {
		t.Run(signal.String(), func(t *testing.T) {
			l := newStudy(t)
			l.addGate()
			p := l.tiny("out", "-jobs", "1")
			check(t, p.Start())
			l.await("the gate", time.Minute, func() bool { return len(l.glob("stalled")) > 0 })
			check(t, p.Process.Signal(signal))
			p.exits(code)
			check(t, os.Remove(l.path("shut")))

			if cached, toDo := l.cells(); len(cached) == 0 || len(toDo) == 0 || len(l.glob("out/points.csv")) > 0 {
				t.Errorf("%d cells are cached and %d to do, with the results %q", len(cached), len(toDo), l.glob("out/*"))
			}
			calls := func(out string, flags ...string) int {
				l.write("calls", "")
				l.tiny(out, flags...).exits(0)
				return len(l.read("calls"))
			}
			if resumed, whole := calls("out"), calls("whole", "-cache", ""); resumed != whole-2 {
				t.Errorf("the rerun made %d of %d calls; want all but the two that had finished", resumed, whole)
			}
			l.same("whole/points.csv", "out/points.csv")
		})
	}
}

func TestInterruptStopsAnEndlessSolve(t *testing.T) {
	l := newStudy(t)
	p := l.tiny("out", "-set", "methods.gvcsr.params={rho: 1, epsilon: 1e-300, max_iterations: 1000000}", "-set", "only=[omp-e, gvcsr]", "-set", "tuning.mosaic=500")
	check(t, p.Start())
	l.await("the dictionary", time.Minute, func() bool { return len(l.glob("cache/*/*/[0-9a-f]*")) > 0 })
	time.Sleep(200 * time.Millisecond)
	check(t, p.Process.Signal(os.Interrupt))
	overdue := time.AfterFunc(2*time.Second, func() { _ = p.Process.Kill() })
	defer overdue.Stop()
	p.exits(130, "interrupted")
}

func TestCacheFaultsNeverGiveAWrongNumber(t *testing.T) {
	l := newStudy(t)
	l.tiny("alone", "-cache", "").exits(0)

	first, second := l.tiny("first"), l.tiny("second")
	check(t, first.Start())
	second.exits(0)
	first.exits(0)

	entries := l.glob("cache/*/*/*")
	if len(entries) < 10 {
		t.Fatalf("the cache holds only %q", entries)
	}
	for i, path := range entries {
		entry := []byte(l.read(path))
		switch i % 4 {
		case 0:
			entry[len(entry)-2] ^= 1
		case 1:
			entry = entry[:len(entry)/2]
		case 2:
			entry = []byte(l.read(entries[(i+1)%len(entries)])) // sound, but another cell's
		}
		l.write(path, string(entry))
	}
	l.tiny("damaged").exits(0, "damaged cache entry")
	if _, toDo := l.cells(); len(toDo) > 0 {
		t.Errorf("the rerun did not mend %q", toDo)
	}
	l.same("alone/points.csv", "first/points.csv", "second/points.csv", "damaged/points.csv")
}

// A limit on the size of files fails writes as a full disk does, and needs no privilege.
func TestFullDiskLosesNothing(t *testing.T) {
	l := newStudy(t)
	l.tiny("out").exits(0)
	before := l.read("out/points.csv")
	l.write("full", "#!/bin/sh\nulimit -f 0\nexec gvcsr \"$@\"\n")
	check(t, os.Chmod(l.path("full"), 0o755))

	l.program = "sh"
	l.command("full", "-exp", "tiny.yaml", "-out", "out", "-set", "seed=2").exits(1, "too large")
	l.command("full", "-exp", "tiny.yaml", "-shard", "1/2", "-set", "seed=2").exits(1, "too large")
	l.command("-c", "ulimit -f 0; gvcsr list > list.txt").exits(1, "too large")
	if litter := append(l.glob("out/.tmp*"), l.glob("cache/*/*/.tmp*")...); l.read("out/points.csv") != before || len(litter) > 0 {
		t.Errorf("the failed run changed the old results, or left %q", litter)
	}

	l.program = "gvcsr"
	l.tiny("out", "-set", "seed=2").exits(0)
	l.tiny("whole", "-set", "seed=2", "-cache", "").exits(0)
	l.same("whole/points.csv", "out/points.csv")
}

// pastLimits returns calls that each exceed a limit, under a word that the refusal must name.
func (l *lab) pastLimits() map[string]*process {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	huge := []byte(l.read("test/one.png"))
	binary.BigEndian.PutUint32(huge[16:], 60_000)
	binary.BigEndian.PutUint32(huge[20:], 60_000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	l.write("huge/huge.png", string(huge))
	l.write("long.yaml", "title: "+strings.Repeat("x", 4<<20))
	l.write("deep.yaml", "notes: "+strings.Repeat("[", 5000)+strings.Repeat("]", 5000))
	l.write("laughs.yaml", laughs)

	const axis = "{from: 1, to: 9, count: 1000}"
	const sweep = "methods.gvcsr.sweep={alpha: " + axis + ", beta_k: " + axis + ", rho: " + axis + "}"
	return map[string]*process{
		"long.yaml":   l.command("-exp", "long.yaml"),
		"deep.yaml":   l.command("-exp", "deep.yaml"),
		"laughs.yaml": l.command("-exp", "laughs.yaml"),
		"sweep":       l.tiny("out", "-set", sweep),
		"huge.png":    l.tiny("out", "-set", "test=./huge"),
	}
}

func TestInputPastALimitIsRefusedCheaply(t *testing.T) {
	for cause, p := range newStudy(t).pastLimits() {
		p.exits(2, cause, "limit")
		// CPU time, since other load stretches the wall clock.
		if cpu := p.ProcessState.UserTime() + p.ProcessState.SystemTime(); cpu > time.Second {
			t.Errorf("%q took %v", p.Args, cpu)
		}
	}
}

func TestSlurmGivesTheSamePoints(t *testing.T) {
	if os.Getenv("GVCSR_TEST_SLURM") == "" {
		testkit.Missing(t, "needs a throwaway cluster: scripts/with-slurm go test ./...")
	}
	l := newStudy(t)
	l.tiny("local", "-cache", "").exits(0)
	l.tiny("refused", "-slurm", "-sbatch", "--partition=absent").exits(1, "partition")

	const out = `it's 100%a "$HOME"`
	p := l.tiny(out, "-slurm", "-sbatch", "--time=5 --hold").exits(0, "name=tiny-train tasks=1", "name=tiny-code tasks=3", "name=tiny-assemble")
	l.write("tiny.yaml", "the plan is frozen, so this edit reaches no job")
	var ids []string
	for line := range strings.Lines(p.stdout.String()) {
		ids = append(ids, strings.TrimPrefix(strings.Fields(line)[0], "job="))
	}
	l.program = "scontrol"
	l.run("release", strings.Join(ids, ","))
	l.program = "squeue"
	l.await("the jobs", 3*time.Minute, func() bool {
		time.Sleep(300 * time.Millisecond)
		return l.run("--noheader", "--jobs", strings.Join(ids, ",")).stdout.Len() == 0
	})

	logs := l.glob(out + "/slurm/*/*.log")
	for _, path := range logs {
		t.Logf("%s:\n%s", path, l.read(path))
		if strings.Contains(path, "assemble") && strings.Contains(l.read(path), "coding") {
			t.Error("the assembly had cells left to code")
		}
	}
	if len(logs) != 1+3+3+1 {
		t.Errorf("the logs are %q", logs)
	}
	l.same("local/points.csv", out+"/points.csv")
}
