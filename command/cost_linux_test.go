package command

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"gvcsr/internal/testkit"
)

// A cost is what a process took.
type cost struct{ processor, clock, megabytes float64 }

// meter puts a command under GNU time, and returns a function that reads its cost once it has ended.
// ProcessState would not do: Linux starts a child's peak memory at its parent's, and the tests' own is large.
func meter(t testing.TB, cmd *exec.Cmd) func() cost {
	t.Helper()
	report := filepath.Join(t.TempDir(), "cost")
	gnuTime := testkit.NeedProgram(t, "time")
	cmd.Args = append([]string{gnuTime, "-q", "-o", report, "-f", "%U %S %e %M", cmd.Path}, cmd.Args[1:]...)
	cmd.Path = gnuTime
	return func() cost {
		t.Helper()
		var user, system, clock, kibibytes float64
		_, err := fmt.Sscan(string(must(os.ReadFile(report))(t)), &user, &system, &clock, &kibibytes)
		check(t, err)
		return cost{processor: user + system, clock: clock, megabytes: kibibytes * 1024 / 1e6}
	}
}

// dd fills a buffer of the given size, so its peak is known. The smaller lies below the peak of any Go test.
func TestMeterSeesOnlyTheCommandsMemory(t *testing.T) {
	for _, megabytes := range []float64{1, 250} {
		size := fmt.Sprintf("bs=%.0f", megabytes*1e6)
		cmd := exec.CommandContext(t.Context(), "dd", "if=/dev/zero", "of=/dev/null", size, "count=1")
		spent := meter(t, cmd)
		check(t, cmd.Run())
		if got := spent().megabytes; got < megabytes/2 || got > megabytes+8 {
			t.Errorf("a buffer of %g MB took %g MB", megabytes, got)
		}
	}
}

func TestInputPastALimitTakesLittleMemory(t *testing.T) {
	for cause, p := range newStudy(t).pastLimits() {
		spent := meter(t, p.Cmd)
		p.exits(2, cause, "limit")
		if megabytes := spent().megabytes; megabytes > 200 {
			t.Errorf("refusing %s took %.0f MB", cause, megabytes)
		}
	}
}
