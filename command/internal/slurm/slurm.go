// Package slurm submits a chain of jobs and job arrays through sbatch. Start at Submit.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"gvcsr/internal/fileio"
	"gvcsr/internal/process"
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
	Cluster  string // empty for the local one
	Tasks    int
}

const (
	submitLimit = 10 * time.Minute   // sbatch retries for a while if the queue is full
	waitLimit   = 7 * 24 * time.Hour // with --wait, it lasts as long as the job
)

// Available reports a machine from which no job can be submitted.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH; run -slurm on a cluster's login node " +
			"(Debian package: slurm-client)")
	}
	return nil
}

// Submit writes a script for each step into dir, where the logs go too, and queues
// them with the user's sbatch options. If one is refused, it cancels those before it.
func Submit(ctx context.Context, dir string, options []string, steps []Step) ([]Job, error) {
	options = withoutQuiet(options)
	limit := math.MaxInt
	for _, cluster := range clusters(options) {
		config, err := process.Command{Program: "scontrol", Args: on(cluster, "show", "config")}.Output(ctx)
		if err != nil {
			return nil, err
		}
		limit = min(limit, arrayLimit(string(config)))
	}

	var jobs []Job
	var last Job
	for _, step := range steps {
		step.Shards = min(step.Shards, limit)
		var err error
		last, err = submit(ctx, dir, options, step, last)
		if last.ID != "" {
			jobs = append(jobs, last)
		}
		if err != nil {
			return nil, errors.Join(err, cancel(ctx, jobs))
		}
	}
	return jobs, nil
}

// submit may return a job with an error, if sbatch failed after queueing it.
func submit(ctx context.Context, dir string, options []string, step Step, after Job) (Job, error) {
	path := filepath.Join(dir, step.Name)
	if err := fileio.Write(path+".sh", script(step)); err != nil {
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
	if after.ID != "" {
		// A job's number means something only on its own cluster, so the chain stays there.
		args = append(args, on(after.Cluster, "--dependency=afterok:"+after.ID, "--kill-on-invalid-dep=yes")...)
	}
	var out strings.Builder
	sbatch := process.Command{Program: "sbatch", Args: append(args, path+".sh"), Stdout: &out, Limit: submitLimit}
	if waits(options) {
		sbatch.Limit = waitLimit
	}
	messages, err := sbatch.Run(ctx)
	const doubt = "if the job was queued all the same, squeue lists it and scancel ends it"
	id := jobID.FindStringSubmatch(out.String())
	switch {
	case id != nil:
		return Job{Name: step.Name, ID: id[1], Cluster: id[2], Tasks: max(step.Shards, 1)}, err
	case errors.Is(err, process.ErrTimeLimit):
		return Job{}, fmt.Errorf("%w\n%s", err, doubt)
	case err == nil:
		cause := fmt.Errorf("it printed %q, not the number of a job; %s", out.String(), doubt)
		err = &process.Error{Program: "sbatch", Err: cause, Output: messages}
	}
	return Job{}, err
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
	jobID       = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`) // "ID" or "ID;cluster"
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
	scancel := process.Command{Program: "scancel", Args: on(jobs[0].Cluster, ids...)}
	if _, err := scancel.Run(context.WithoutCancel(ctx)); err != nil { // after Ctrl-C too
		return fmt.Errorf("jobs are still queued; run scancel %s: %w", strings.Join(scancel.Args, " "), err)
	}
	return nil
}
