// Package slurm submits a chain of jobs and job arrays through sbatch.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"gvcsr/internal/fileio/atomicfile"
)

// A Step is one job, which starts once the step before it has succeeded.
type Step struct {
	Name string // of the job, its script and its logs

	// Command is run with "-jobs N" added, N being the CPUs that Slurm allotted.
	Command []string

	// Shards, unless 0, is how many parts the work can be split into. The step
	// becomes an array of at most that many tasks, each with "-shard I/N" added.
	Shards int
}

// A Job is a submitted Step.
type Job struct {
	Name, ID string
	Tasks    int
}

// ParseOptions splits the user's sbatch options into words, and refuses those that would undo the chain.
func ParseOptions(given []string) ([]string, error) {
	words := strings.Fields(strings.Join(given, " "))
	for i, word := range words {
		if name, _, _ := strings.Cut(word, "="); name == "--array" || name == "--wrap" || strings.HasPrefix(word, "-a") {
			return nil, fmt.Errorf("the sbatch option %s is set for you; -tasks limits the size of an array", word)
		}
		if !strings.HasPrefix(word, "-") && (i == 0 || !strings.HasPrefix(words[i-1], "-") || strings.Contains(words[i-1], "=")) {
			return nil, fmt.Errorf("%q is not an sbatch option such as --partition=short; a value cannot hold spaces", word)
		}
	}
	return words, nil
}

// Available reports a machine from which no job can be submitted.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH; run -slurm on a cluster's login node (Debian package: slurm-client)")
	}
	return nil
}

// Submit writes a script for each step into dir, where the logs go too, and queues
// them with the user's sbatch options. If one is refused, it cancels those before it.
func Submit(ctx context.Context, dir string, options []string, steps []Step) ([]Job, error) {
	config, err := run(ctx, "scontrol", "show", "config")
	if err != nil {
		return nil, err
	}
	limit := arrayLimit(config)

	var jobs []Job
	for _, step := range steps {
		var after string
		if len(jobs) > 0 {
			after = jobs[len(jobs)-1].ID
		}
		step.Shards = min(step.Shards, limit)
		job, err := submit(ctx, dir, options, step, after)
		if err != nil {
			return nil, errors.Join(err, cancel(ctx, jobs))
		}
		jobs = append(jobs, job)
	}
	return jobs, nil
}

func submit(ctx context.Context, dir string, options []string, step Step, after string) (Job, error) {
	path := filepath.Join(dir, step.Name)
	if err := atomicfile.Write(path+".sh", script(step)); err != nil {
		return Job{}, err
	}
	log := strings.ReplaceAll(path, "%", "%%")
	if step.Shards > 1 {
		log += "-%a"
	}
	// Of two like options the later wins: the user may replace those before, but not those after.
	args := append([]string{"--job-name=gvcsr-" + step.Name, "--output=" + log + ".log"}, options...)
	args = append(args, "--parsable")
	if step.Shards > 1 {
		args = append(args, "--array=0-"+strconv.Itoa(step.Shards-1))
	}
	if after != "" {
		args = append(args, "--dependency=afterok:"+after, "--kill-on-invalid-dep=yes")
	}
	out, err := run(ctx, "sbatch", append(args, path+".sh")...)
	if err != nil {
		return Job{}, err
	}
	id := jobID.FindStringSubmatch(out)
	if id == nil {
		return Job{}, fmt.Errorf("sbatch printed %q, not the number of a job", out)
	}
	return Job{Name: step.Name, ID: id[1], Tasks: max(step.Shards, 1)}, nil
}

func script(step Step) []byte {
	var b bytes.Buffer
	b.WriteString("#!/bin/sh\nexec")
	for _, word := range step.Command {
		b.WriteString(" '" + strings.ReplaceAll(word, "'", `'\''`) + "'")
	}
	if step.Shards > 0 {
		fmt.Fprintf(&b, ` -shard "$((%s + 1))/%d"`, taskIndex(step), step.Shards)
	}
	b.WriteString(` -jobs "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"` + "\n")
	return b.Bytes()
}

// taskIndex ignores the variable in a plain job, which inherits it if submitted from an array.
func taskIndex(step Step) string {
	if step.Shards == 1 {
		return "0"
	}
	return "SLURM_ARRAY_TASK_ID"
}

var (
	jobID       = regexp.MustCompile(`(?m)^(\d+)(;\S+)?$`) // "ID" or "ID;cluster"
	arrayLimits = regexp.MustCompile(`(?m)(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)`)
)

// arrayLimit returns the most tasks that the site allows in one job, which is 1 if it forbids arrays.
func arrayLimit(config string) int {
	limit := 1001 // Slurm's default
	for i, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(match[1]); err == nil && (i == 0 || n < limit) {
			limit = n
		}
	}
	return max(limit, 1)
}

func cancel(ctx context.Context, jobs []Job) error {
	if len(jobs) == 0 {
		return nil
	}
	var ids []string
	for _, job := range jobs {
		ids = append(ids, job.ID)
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second) // after Ctrl-C too
	defer stop()
	if _, err := run(ctx, "scancel", ids...); err != nil {
		return fmt.Errorf("jobs %s are still queued: %w", strings.Join(ids, ", "), err)
	}
	return nil
}

func run(ctx context.Context, program string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", program, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}
