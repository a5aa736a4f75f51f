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

func TestRefusedStepCancelsTheChain(t *testing.T) {
	dir := t.TempDir()
	for name, body := range map[string]string{
		"scontrol": `echo "MaxArraySize = 4"`,
		"sbatch":   `echo "$@" >> "$CALLS"; case "$*" in *code.sh) echo "no such partition" >&2; exit 1;; esac; echo "71;site"`,
		"scancel":  `echo scancel "$@" >> "$CALLS"`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir)
	t.Setenv("CALLS", filepath.Join(dir, "calls"))

	_, err := Submit(t.Context(), dir, []string{"--time=5"}, []Step{{Name: "train", Shards: 9}, {Name: "code", Shards: 1}})
	if err == nil || !strings.Contains(err.Error(), "no such partition") {
		t.Errorf("got %v; want sbatch's reason", err)
	}
	calls, _ := os.ReadFile(filepath.Join(dir, "calls"))
	for _, want := range []string{"--time=5 --parsable --array=0-3 ", "--parsable --dependency=afterok:71 ", "scancel 71\n"} {
		if !strings.Contains(string(calls), want) {
			t.Errorf("%q is missing from the calls:\n%s", want, calls)
		}
	}
}
