package command

import (
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// tool runs go or git in dir.
func (l *lab) tool(dir, program string, args ...string) {
	l.Helper()
	if testing.Short() {
		l.Skip("builds the program anew")
	}
	cmd := exec.CommandContext(l.Context(), program, args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOBIN="+l.path("bin"))
	if out, err := cmd.CombinedOutput(); err != nil {
		l.Fatalf("%q: %v\n%s", cmd.Args, err, out)
	}
}

func TestSmallChangeToASolverFailsTheCheck(t *testing.T) {
	l := newStudy(t)
	l.tiny("out", "-update").exits(0)
	l.tiny("out").exits(0) // a cache that could hide the change
	l.tiny("out", "-check").exits(0)

	const sound, changed = "min(a.Rho*mu, a.MuMax)", "min(1.002*a.Rho*mu, a.MuMax)"
	solver := inRepository(t, "solvers/algorithm1.go")
	source := string(must(os.ReadFile(solver))(t))
	if !strings.Contains(source, sound) {
		t.Fatalf("%s no longer holds %q; choose another line to change", solver, sound)
	}
	l.write("algorithm1.go", strings.Replace(source, sound, changed, 1))
	l.write("overlay.json", string(must(json.Marshal(map[string]map[string]string{"Replace": {solver: l.path("algorithm1.go")}}))(t)))
	l.tool(inRepository(t, "."), "go", "build", "-buildvcs=false", "-overlay", l.path("overlay.json"), "-o", l.path("changed"), ".")

	l.program = l.path("changed")
	report := l.tiny("out", "-check").exits(1, "differ from the golden numbers").stdout.String()
	if !strings.Contains(report, "gvcsr") || strings.Contains(report, "error=") {
		t.Errorf("want gvcsr's points and not omp-e's in\n%s", report)
	}
	if !strings.Contains(l.read("out/check.xml"), "<failure") || !strings.Contains(l.read("out/check.md"), "gvcsr") {
		t.Error("check.xml or check.md does not tell of the change")
	}
}

func TestOtherPointsOrDataFailTheCheck(t *testing.T) {
	l := newStudy(t)
	l.tiny("out", "-check").exits(1, "-update")
	l.tiny("out", "-update", "-golden", "numbers.csv", "-set", "only=[omp-e, gvcsr]").exits(0)
	l.tiny("out", "-check", "-golden", "numbers.csv", "-set", "only=[omp-e, rd-beam]").exits(1, "missing curve", "extra curve")
	l.photo("test/two.png", 61, 55, 99)
	l.tiny("out", "-check", "-golden", "numbers.csv", "-set", "only=[omp-e, gvcsr]").exits(1, "In the data", "two.png")
}
