package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Options says where an experiment finds and keeps things, and how it is varied.
type Options struct {
	// Out is the folder for the results. "" means out/<name>, with -sweep, -quick, -check
	// or -update added for such a run.
	Out string

	Data   string // folder that holds the named datasets
	Cache  string // folder for finished cells; "" keeps none
	Golden string // file for Check and Update; "" means one in golden/ beside the spec

	Set   []string // overrides of the spec, each KEY=VALUE
	Sweep []string // keys to run at several values, each KEY=A,B,C
	Quick bool     // apply the spec's quick section
	Force bool     // replace files that no run wrote, and let a partial run replace a golden file
	Jobs  int      // cores to use; below 1 means all

	Stdout   io.Writer // receives tables and verdicts; nil discards them
	Progress Progress  // nil reports nothing
	Forecast *Forecast // if not nil, it follows the work
}

// Progress hears how a run advances. Its methods are never called at the same time.
type Progress interface {
	// Begin opens a stage with the given amount of work, in arbitrary units.
	Begin(title string, total int64)
	// Advance adds finished work to the open stage.
	Advance(work int64)
	// End closes the open stage, finished or not.
	End()
	// Notice passes on something that the user should know, also within a stage.
	Notice(text string)
}

// A Stage is a group of cells that do not depend on each other.
type Stage string

// The stages, and the value that stands for all of them.
const (
	AllStages Stage = ""
	Train     Stage = "train" // learn dictionaries
	Tune      Stage = "tune"  // try candidate settings on training images
	Code      Stage = "code"  // code the test images
	Time      Stage = "time"  // time learners; never cached, so only a whole run does it
)

// Stages lists the stages that fill the cache, in the order in which they run.
func Stages() []Stage { return []Stage{Train, Tune, Code} }

// A Shard is part Index of Count, counted from 1. The zero Shard is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads a shard written as I/N.
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if errIndex != nil || errCount != nil || index < 1 || index > count {
		return Shard{}, invalid(fmt.Errorf("shard %q: want I/N with I from 1 to N, such as 2/3", text))
	}
	return Shard{index, count}, nil
}

// A Cell is a unit of work whose result is cached.
type Cell struct {
	Stage  Stage
	Name   string
	Cached bool
}

// ErrRegression is wrapped by the error of a Check that finds a difference.
var ErrRegression = errors.New("the results differ from the golden numbers")

// An InvalidError is a fault in a spec, its images or the options, found before any
// work starts. Every other error of this package is a failure of the run itself.
type InvalidError struct{ Err error }

func (e *InvalidError) Error() string { return e.Err.Error() }
func (e *InvalidError) Unwrap() error { return e.Err }

func invalid(err error) error {
	if err == nil {
		return nil
	}
	return &InvalidError{err}
}

// silent is the Progress of a caller that gives none.
type silent struct{}

func (silent) Begin(string, int64) {}
func (silent) Advance(int64)       {}
func (silent) End()                {}
func (silent) Notice(string)       {}

func (o Options) withDefaults() Options {
	if o.Stdout == nil {
		o.Stdout = io.Discard
	}
	if o.Progress == nil {
		o.Progress = silent{}
	}
	return o
}

// folder returns Out or else the default, which is another for each sort of run,
// so that a trial never replaces a full run.
func (o Options) folder(name, suffix string) string {
	if len(o.Sweep) > 0 {
		name += "-sweep"
	}
	if o.Quick {
		name += "-quick"
	}
	return cmp.Or(o.Out, filepath.Join("out", name+suffix))
}

// overrides returns how the call changes the spec, for the manifest.
func (o Options) overrides() []string {
	all := slices.Clone(o.Set)
	for _, sweep := range o.Sweep {
		all = append(all, "sweep "+sweep)
	}
	return all
}
