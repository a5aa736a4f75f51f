package command

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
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

func TestInputPastALimitIsRefusedCheaply(t *testing.T) {
	l := newStudy(t)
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
	for cause, p := range map[string]*process{
		"long.yaml":   l.command("-exp", "long.yaml"),
		"deep.yaml":   l.command("-exp", "deep.yaml"),
		"laughs.yaml": l.command("-exp", "laughs.yaml"),
		"sweep":       l.tiny("out", "-set", sweep),
		"huge.png":    l.tiny("out", "-set", "test=./huge"),
	} {
		spent := meter(t, p.Cmd)
		p.exits(2, cause, "limit")
		// Processor time, since other load stretches the clock.
		if c := spent(); c.processor > 1 || c.megabytes > 200 {
			t.Errorf("refusing %s took %g s and %.0f MB", cause, c.processor, c.megabytes)
		}
	}
}
