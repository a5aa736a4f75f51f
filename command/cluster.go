package command

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"gvcsr/command/internal/slurm"
	"gvcsr/datasets"
	"gvcsr/experiments"
	"gvcsr/internal/fileio"
)

// submit freezes the plans and this program in a new folder, and queues one chain
// of jobs. An experiment follows the one before it, whose cells it may share.
func (x *experimentCall) submit(ctx context.Context, opened []*experiments.Experiment) error {
	root := opened[0].Out()
	if x.isSuite() {
		root = x.root()
	}
	dir, err := filepath.Abs(filepath.Join(root, "slurm", time.Now().Format("20060102-150405-")+rand.Text()[:4]))
	if err != nil {
		return err
	}
	// "go run" deletes its binary on exit, and a later build must not change queued jobs.
	program := filepath.Join(dir, "gvcsr")
	if err := copyExecutable(program); err != nil {
		return err
	}
	var steps []slurm.Step
	for _, e := range opened {
		own, err := x.steps(ctx, e, program, dir)
		if err != nil {
			return err
		}
		steps = append(steps, own...)
	}
	jobs, err := slurm.Submit(ctx, dir, x.sbatch, steps)
	if err != nil {
		return err
	}
	for _, job := range jobs {
		line := fmt.Sprintf("job=%s name=%s tasks=%d", job.ID, job.Name, job.Tasks)
		if job.Cluster != "" {
			line += " cluster=" + job.Cluster
		}
		fmt.Fprintln(x.out, line)
	}
	x.log.Printf("scripts and logs are in %s; the results will be in %s", dir, root)
	return nil
}

// steps returns an array for each stage that has work left, and then the assembly.
func (x *experimentCall) steps(
	ctx context.Context, e *experiments.Experiment, program, dir string,
) ([]slurm.Step, error) {
	plan := filepath.Join(dir, e.Name()+"-plan.json")
	if err := e.Freeze(plan); err != nil {
		return nil, err
	}
	call := []string{program, "-exp", plan}
	folders := [][2]string{{"-cache", x.options.Cache}, {"-out", e.Out()}}
	// The default data folder need not exist, but one that a flag names must.
	if data, err := datasets.Root(x.options.Data); err == nil {
		if _, err := os.Stat(data); err == nil {
			folders = append(folders, [2]string{"-data", data})
		}
	}
	for _, folder := range folders {
		abs, err := filepath.Abs(folder[1])
		if err != nil {
			return nil, err
		}
		call = append(call, folder[0], abs)
	}
	cells, err := e.Cells(ctx)
	if err != nil {
		return nil, err
	}
	left := map[experiments.Stage]int{}
	for _, cell := range cells {
		if !cell.Cached {
			left[cell.Stage]++
		}
	}
	var steps []slurm.Step
	for _, stage := range experiments.Stages() {
		if left[stage] > 0 {
			steps = append(steps, slurm.Step{
				Name:    e.Name() + "-" + string(stage),
				Command: slices.Concat(call, []string{"-stage", string(stage)}),
				Shards:  min(left[stage], x.tasks),
			})
		}
	}
	if x.options.Force {
		call = append(call, "-force")
	}
	return append(steps, slurm.Step{Name: e.Name() + "-assemble", Command: call}), nil
}

func copyExecutable(to string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	from, err := os.Open(self)
	if err != nil {
		return err
	}
	defer from.Close()
	err = fileio.Stream(to, func(w io.Writer) error {
		_, err := io.Copy(w, from)
		return err
	})
	if err != nil {
		return err
	}
	info, err := from.Stat()
	if err != nil {
		return err
	}
	// The manifest judges by a binary's age whether the checkout's commit is its own.
	return errors.Join(os.Chmod(to, 0o755), os.Chtimes(to, info.ModTime(), info.ModTime()))
}
