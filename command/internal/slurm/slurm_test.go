//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"":                                  1001,
		"MaxArraySize            = 40000\n": 40000,
		"MaxArraySize = 0\n":                1,
		"MaxArraySize = 1001\nSchedulerParameters = bf_window=5,max_array_tasks=20\n": 20,
	} {
		if got := arrayLimit(config); got != want {
			t.Errorf("arrayLimit(%q) = %d; want %d", config, got, want)
		}
	}
}

func TestParseOptions(t *testing.T) {
	got, err := ParseOptions([]string{"-p short --time=5", "--exclusive"})
	if want := []string{"-p", "short", "--time=5", "--exclusive"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	for _, bad := range []string{"--array=1-5", "-a1-5", "--wrap=true", "job.sh", "--comment=two words"} {
		if _, err := ParseOptions([]string{bad}); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

func TestScriptKeepsWordsAsText(t *testing.T) {
	word := `it's "$HOME" $(echo x) 100%`
	cmd := exec.Command("sh", "-c", string(script(Step{Command: []string{"printf", `%s\n`, word}, Shards: 3})))
	cmd.Env = []string{"SLURM_ARRAY_TASK_ID=2", "SLURM_CPUS_PER_TASK=4", "SLURM_CPUS_ON_NODE=64"}
	out, err := cmd.Output()
	if want := word + "\n-shard\n3/3\n-jobs\n4\n"; err != nil || string(out) != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
}

// mock puts scripts in the place of Slurm's programs, and returns what reads the log of their calls.
// Its sbatch keeps to the real one's ways with --quiet and --clusters, and refuses the step "refused".
func mock(t *testing.T) (calls func() string) {
	dir := t.TempDir()
	for name, body := range map[string]string{
		"scontrol": `case "$*" in *=small*) echo "MaxArraySize = 2";; *) echo "MaxArraySize = 4";; esac`,
		"sbatch": `case "$*" in
			*refused.sh) echo "no such partition" >&2; exit 1;;
			*stalled.sh) sleep 60;;
			*--test-only*) echo "Job 71 to start at noon" >&2;;
			*--qui*|*" -Q"*|*" -HQ"*) ;;
			*--cluster*|*" -M"*) echo "71;far";;
			*) echo 71;;
			esac`,
		"scancel": ``,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\necho "+name+` "$@" >> "$CALLS"`+"\n"+body+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("CALLS", filepath.Join(dir, "calls"))
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	return func() string {
		text, _ := os.ReadFile(filepath.Join(dir, "calls"))
		return string(text)
	}
}

func TestRefusedStepCancelsTheChainOnItsCluster(t *testing.T) {
	remote := []string{"scontrol --clusters=far show config", "--array=0-3 ", "--clusters=far --dependency=afterok:71 ", "scancel --clusters=far 71\n"}
	local := []string{"scontrol show config", "--parsable --array=0-3 ", "--parsable --dependency=afterok:71 ", "scancel 71\n"}
	for options, wanted := range map[string][]string{
		"--time=5": local, "--quiet": local, "-Q": local, "-HQ": append(local, " -H --parsable"), "--qui": local,
		"--clusters=far": remote, "--clusters far": remote, "--cluster=far": remote, "-M far -Q": remote, "-Mfar": remote,
		"--clusters=far,small": {"--array=0-1 ", remote[2], remote[3]},
		"--clusters=all":       {local[0], remote[2], remote[3]},
	} {
		calls := mock(t)
		_, err := Submit(t.Context(), t.TempDir(), strings.Fields(options), []Step{{Name: "train", Shards: 9}, {Name: "refused", Shards: 1}})
		if err == nil || !strings.Contains(err.Error(), "no such partition") {
			t.Errorf("%s: got %v; want sbatch's reason", options, err)
		}
		for _, want := range wanted {
			if !strings.Contains(calls(), want) {
				t.Errorf("%s: %q is missing from the calls:\n%s", options, want, calls())
			}
		}
	}
}

func TestSbatchWithoutAnAnswer(t *testing.T) {
	mock(t)
	if _, err := Submit(t.Context(), t.TempDir(), []string{"--test-only"}, []Step{{Name: "train"}}); err == nil || !strings.Contains(err.Error(), "to start at noon") {
		t.Errorf("got %v; want sbatch's words", err)
	}
	t.Setenv("GVCSR_TIMEOUT", "1s")
	if _, err := Submit(t.Context(), t.TempDir(), nil, []Step{{Name: "stalled"}}); err == nil || !strings.Contains(err.Error(), "time limit of 1s") {
		t.Errorf("got %v; want the time limit", err)
	}
}
