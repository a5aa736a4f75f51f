package command

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/baselines/learners"
	"gvcsr/datasets"
	"gvcsr/internal/learn"
	"gvcsr/internal/matrixfile"
	"gvcsr/internal/methods"
	"gvcsr/sparse"
)

var trainCommand = command{
	name: "train", arguments: "-method NAME -atoms M [-init D0.npy] [-set KEY=VALUE]... [-jobs N] -o D.npy SIGNALS.npy|IMAGE|DIR...",
	summary: "learn a dictionary from signals or images",
	details: `Learns an N×M dictionary. Matrices of signals are N×K and are used as given. Images,
folders of images and named datasets are cut into grey patches with the mean removed.
Matrices are .npy, .npz or .mat files; FILE.mat:NAME picks one of several variables.
Beside D.npy it writes D-atoms.png, and the learning curve as D-curve.csv, .svg, .png
and .pdf. "gvcsr list learners" gives the methods and their parameters.`,
	define: func(flags *flag.FlagSet, c *console) action {
		x := &trainCall{console: c, flags: flags, patch: 8}
		flags.StringVar(&x.method, "method", "", "the learner's `NAME`")
		countFlag(flags, &x.atoms, "atoms", 1, sparse.MaxAtoms, "learn `M` atoms; -init implies it")
		flags.StringVar(&x.init, "init", "", "start from `D0.npy`, not from training signals drawn by the seed")
		listFlag(flags, &x.set, "set", "set a parameter, as `KEY=VALUE`, or the -coder's as coder.KEY=VALUE")
		flags.StringVar(&x.coder, "coder", "", "the `NAME` of a coder to take OMP's place in ksvd or mod")
		countFlag(flags, &x.patch, "patch", 2, 64, "cut images into patches of `SIDE`×SIDE pixels")
		countFlag(flags, &x.patches, "patches", 1, 1<<24, "draw `K` patches from the images (default: all that tile them)")
		depthFlag(flags, &x.depth)
		dataFlag(flags, &x.data)
		jobsFlag(flags, &x.jobs)
		outputFlags(flags, &x.output, "the dictionary", "D")
		return x.run
	},
}

// A trainCall holds the flags of gvcsr train.
type trainCall struct {
	*console
	flags                              *flag.FlagSet
	method, coder, init, data          string
	output                             matrixfile.Output
	set                                []string
	atoms, patch, patches, depth, jobs int

	stage methods.Values // of the -coder
}

func (x *trainCall) run(ctx context.Context, inputs []string) error {
	if err := require(x.flags, "method", "o"); err != nil {
		return err
	}
	switch {
	case x.atoms == 0 && x.init == "":
		return usageError("-atoms is missing")
	case len(inputs) == 0:
		return usageError("name the signals or images to train on")
	}
	values, learner, err := x.learner()
	if err := cmp.Or(err, x.checkMatrixOutput(x.output, inputs...)); err != nil {
		return err
	}
	ctx = sparse.WithJobs(ctx, x.jobs)
	seed := uint64(values.Number("seed"))
	s, err := x.signals(ctx, inputs, seed)
	if err != nil {
		return err
	}
	start, err := x.start(s, strings.Join(inputs, ", "), seed)
	if err != nil {
		return err
	}
	sparsity := int(values.Number("sparsity"))
	if x.coder != "" {
		sparsity, err = 0, x.stage.CheckLength(s.N)
	}
	if err := cmp.Or(err, learn.Check(start, s, sparsity), values.CheckLength(s.N)); err != nil {
		return wrong(err)
	}
	if isMatrix(inputs[0]) {
		x.warnOfScale(values, "", s)
		if x.coder != "" {
			x.warnOfScale(x.stage, "coder.", s)
		}
	}

	var rounds []sparse.Round
	bar := x.log.Start(fmt.Sprintf("training %d atoms on %d signals", start.M(), s.K), int64(values.Number("iterations")))
	d, err := learner.Learn(ctx, start, s, func(r sparse.Round) {
		rounds = append(rounds, r)
		bar.Add(1)
	})
	bar.Finish()
	if err != nil {
		return err
	}
	if err := x.output.Write(d.N(), d.M(), d.Atoms()); err != nil {
		return err
	}
	last := rounds[len(rounds)-1]
	fmt.Fprintf(x.out, "iterations=%d error=%.6g nonzeros=%.6g objective=%.6g\n", last.Number, last.Error, last.Nonzeros, last.Objective)
	if info, err := os.Stat(x.output.Path); err != nil || !info.Mode().IsRegular() {
		return err // nothing goes beside a pipe or a device
	}
	stem := x.output.Path
	if isMatrix(stem) {
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	}
	if err := saveTraining(stem, values, d, rounds); err != nil {
		return err
	}
	x.log.Printf("wrote %s, %s-atoms.png and %[2]s-curve.{csv,svg,png,pdf}", x.output.Path, stem)
	return nil
}

func (x *trainCall) learner() (methods.Values, sparse.Learner, error) {
	m, err := methods.Learner(x.method)
	if err != nil {
		return methods.Values{}, nil, wrong(err)
	}
	var own, forCoder []string
	for _, pair := range x.set {
		if rest, ok := strings.CutPrefix(pair, "coder."); ok {
			forCoder = append(forCoder, rest)
		} else {
			own = append(own, pair)
		}
	}
	v, err := settings(m, own)
	var stage sparse.Coder
	switch {
	case err != nil:
	case x.coder != "" && v.Given("sparsity"):
		err = wrongf("sparsity is OMP's, which -coder replaces; set the coder's own as coder.KEY=VALUE")
	case x.coder != "":
		x.stage, stage, err = buildCoder(x.coder, forCoder)
	case len(forCoder) > 0:
		err = wrongf("-set coder.%s needs -coder", forCoder[0])
	}
	if err != nil {
		return v, nil, err
	}
	learner, err := v.Learner(stage)
	return v, learner, wrong(err)
}

func (x *trainCall) signals(ctx context.Context, inputs []string, seed uint64) (*sparse.Signals, error) {
	if !slices.ContainsFunc(inputs, isMatrix) {
		images, err := x.readImages(ctx, x.data, x.depth, inputs)
		if err != nil {
			return nil, err
		}
		s, err := datasets.TrainingPatches(images, x.patch, x.patches, seed)
		return s, wrong(err)
	}
	if idle := given(x.flags, "patch", "patches", "depth"); len(idle) > 0 {
		return nil, wrongf("%s is for images; a matrix of signals is used as given", idle[0])
	}
	var all *sparse.Signals
	for _, path := range inputs {
		if !isMatrix(path) {
			return nil, wrongf("%s is not an .npy, .npz or .mat file; train on matrices or on images, not on both", path)
		}
		s, err := readSignals(path)
		switch {
		case err != nil:
			return nil, err
		case all == nil:
			all = s
		case s.N != all.N:
			return nil, wrongf("%s has %d rows but %s has %d; signals are columns, and must have the same length", path, s.N, inputs[0], all.N)
		default:
			all.K, all.Data = all.K+s.K, append(all.Data, s.Data...)
		}
	}
	return all, nil
}

func (x *trainCall) start(s *sparse.Signals, source string, seed uint64) (*sparse.Dictionary, error) {
	if x.init != "" {
		d, err := readDictionary(x.init, s, source)
		if err == nil && x.atoms != 0 && x.atoms != d.M() {
			err = wrongf("-atoms is %d but %s has %d", x.atoms, x.init, d.M())
		}
		return d, err
	}
	var hint string
	if s.N > s.K && isMatrix(source) {
		hint = transposedSignals(source, s)
	}
	d, err := learners.Initial(s, x.atoms, seed)
	switch {
	case hint != "" && err != nil:
		return nil, wrongf("%w; %s", err, hint)
	case hint != "":
		x.log.Printf("warning: %s", hint)
	}
	return d, wrong(err)
}
