package command

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"

	"gvcsr/baselines/learners"
	"gvcsr/datasets"
	"gvcsr/internal/learn"
	"gvcsr/internal/manifest"
	"gvcsr/registry"
	"gvcsr/sparse"
)

var trainCommand = command{
	name: "train",
	arguments: "-method NAME -atoms M [-start NAME | -init D0.npy] [-set KEY=VALUE]... [-jobs N] " +
		"-o D.npy SIGNALS.npy|IMAGE|DIR...",
	summary: "learn a dictionary from signals or images",
	details: `Learns a dictionary of M atoms. The inputs are either N×K matrices of signals, which are used as they
are, or else images, folders and named datasets. Images are made grey and cut into patches, and each patch's mean is
removed. "gvcsr list learners" shows the methods and their parameters.

Matrices are read and written as by "gvcsr code", and the variable of the output is named D. A matrix with fewer
signals than rows is taken to be transposed and is refused, unless you give -force or -init.

Beside D.npy it writes a picture of the atoms as D-atoms.png, and the learning curve as D-curve.csv, D-curve.svg,
D-curve.png and D-curve.pdf. It replaces existing files of these names only if an earlier training wrote them.
It never takes the pictures of an earlier training as training images.`,
	examples: []string{
		`gvcsr train -method ksvd -atoms 256 -o D.npy photos/`,
		`gvcsr train -method mod -init D.npy -coder omp-e -set coder.error=1500 -o E.mat S.mat`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		x := &trainCall{console: c, flags: flags, patch: 8}
		flags.StringVar(&x.method, "method", "", "Use the learner `NAME`.")
		countFlag(flags, &x.atoms, "atoms", 1, sparse.MaxAtoms,
			"Learn `M` atoms. With -init, this flag may be left out.")
		flags.StringVar(&x.from, "start", string(learners.FromPatches),
			"Start from the atoms `NAME`, which is patches, gaussian or overcomplete-dct. With patches, they are "+
				"randomly drawn training signals.")
		flags.StringVar(&x.init, "init", "", "Start from the dictionary `D0.npy`.")
		listFlag(flags, &x.set, "set",
			"Set a parameter of the learner, as `KEY=VALUE`. Write coder.KEY=VALUE for a parameter of the "+
				"-coder.")
		flags.StringVar(&x.coder, "coder", "", "Use the coder `NAME` in place of OMP, in a learner that allows it.")
		countFlag(flags, &x.patch, "patch", 2, 64, "Cut images into square patches with a side of `SIDE` pixels.")
		countFlag(flags, &x.patches, "patches", 1, 1<<24,
			"Draw `K` patches from the images. The default is all the patches that tile them.")
		depthFlag(flags, &x.depth)
		dataFlag(flags, &x.data)
		jobsFlag(flags, &x.jobs)
		outputFlags(flags, &x.output, "the dictionary", "D")
		flags.Lookup("force").Usage += " Also accept a matrix with fewer signals than rows."
		return x.run
	},
}

// A trainCall holds the flags of gvcsr train.
type trainCall struct {
	*console
	flags                              *flag.FlagSet
	method, coder, from, init, data    string
	output                             matrixOutput
	set                                []string
	atoms, patch, patches, depth, jobs int

	values, stage registry.Values // of the learner and of the -coder
	stageCoder    sparse.Coder
}

func (x *trainCall) run(ctx context.Context, inputs []string) error {
	if err := require(x.flags, "method", "o"); err != nil {
		return err
	}
	switch {
	case x.atoms == 0 && x.init == "":
		return usageError("-atoms is missing")
	case len(given(x.flags, "start", "init")) == 2:
		return usageError("give -start or -init, not both")
	case len(inputs) == 0:
		return usageError("name the signals or images to train on")
	}
	if err := x.chooseMethods(); err != nil {
		return err
	}
	ctx = sparse.WithJobs(ctx, x.jobs)
	seed := uint64(x.values.Number("seed"))
	s, err := x.signals(ctx, inputs, seed)
	if err != nil {
		return err
	}
	start, err := x.start(s, inputs, seed)
	if err != nil {
		return err
	}
	x.values = x.values.FitTo(start.N(), start.M())
	if err := x.checkProblem(start, s, isMatrix(inputs[0])); err != nil {
		return err
	}
	d, rounds, err := x.learn(ctx, start, s)
	if err != nil {
		return err
	}
	return x.save(d, rounds)
}

// chooseMethods gives the learner and the -coder their settings.
func (x *trainCall) chooseMethods() error {
	m, err := registry.Learner(x.method)
	if err != nil {
		return wrong(err)
	}
	var own, forCoder []string
	for _, pair := range x.set {
		if rest, ok := strings.CutPrefix(pair, "coder."); ok {
			forCoder = append(forCoder, rest)
		} else {
			own = append(own, pair)
		}
	}
	x.values, err = settings(m, own)
	switch {
	case err != nil:
	case x.coder != "" && x.values.Given("sparsity"):
		err = wrongf(
			"sparsity is a parameter of OMP, which -coder replaces; set the coder's parameters as " +
				"coder.KEY=VALUE")
	case x.coder != "":
		x.stage, x.stageCoder, err = buildCoder(x.coder, forCoder)
	case len(forCoder) > 0:
		err = wrongf("-set coder.%s needs -coder", forCoder[0])
	}
	if err != nil {
		return err
	}
	_, err = x.values.Learner(x.stageCoder) // so that a contradiction shows before any file is read
	return wrong(err)
}

func (x *trainCall) checkOutputs(inputs []string) error {
	inputs = sourcePaths(append([]string{x.init}, inputs...)...)
	if err := x.checkMatrixOutput(x.output, inputs); err != nil || x.output.isStream() {
		return err
	}
	return wrong(trainingFilesBeside(x.output.Path).check(inputs, x.output.force))
}

// checkProblem refuses sizes, and a matrix's scale, that the methods cannot work with.
func (x *trainCall) checkProblem(start *sparse.Dictionary, s *sparse.Signals, fromMatrix bool) error {
	coding := scaleCheck{values: x.values, signals: s}
	sparsity := int(x.values.Number("sparsity"))
	if x.coder != "" {
		coding.values, coding.prefix = x.stage, "coder."
		sparsity = 0
	}
	err := cmp.Or(coding.values.CheckLength(s.N), learn.Check(start, s, sparsity), x.values.CheckLength(s.N))
	if err != nil {
		return wrong(err)
	}
	if err := checkMemory(coding.values, start, s.K); err != nil || !fromMatrix {
		return err
	}
	return coding.before()
}

func (x *trainCall) learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals,
) (*sparse.Dictionary, []sparse.Round, error) {
	learner, err := x.values.Learner(x.stageCoder)
	if err != nil {
		return nil, nil, wrong(err)
	}
	task := fmt.Sprintf("training %d atoms on %d signals", start.M(), s.K)
	bar := x.log.Start(task, int64(x.values.Number("warmup")+x.values.Number("iterations")))
	defer bar.Finish()
	var rounds []sparse.Round
	d, err := learner.Learn(ctx, start, s, func(r sparse.Round) {
		rounds = append(rounds, r)
		bar.Add(1)
	})
	return d, rounds, err
}

func (x *trainCall) save(d *sparse.Dictionary, rounds []sparse.Round) error {
	if err := x.output.Write(d.N(), d.M(), d.Atoms()); err != nil {
		return err
	}
	last := rounds[len(rounds)-1]
	fmt.Fprintf(x.out, "iterations=%d error=%.6g nonzeros=%.6g objective=%.6g\n",
		last.Number, last.Error, last.Nonzeros, last.Objective)
	if x.output.isStream() {
		return nil // nothing goes beside a pipe or a device
	}
	files := trainingFilesBeside(x.output.Path)
	if err := files.save(x.values, d, rounds); err != nil {
		return err
	}
	x.log.Printf("wrote %s, %s-atoms.png and %[2]s-curve.{csv,svg,png,pdf}", x.output.Path, files.stem)
	return nil
}

// patchesOf cuts up the images, less those that gvcsr drew, which a shell's *.png names too.
func (x *trainCall) patchesOf(ctx context.Context, inputs []string, seed uint64) (*sparse.Signals, error) {
	files, err := listImages(x.data, inputs)
	if err != nil {
		return nil, wrong(err)
	}
	files = slices.DeleteFunc(files, func(f datasets.File) bool { return manifest.Drawn(f.Path) })
	if len(files) == 0 {
		return nil, wrongf("the only images in %s are pictures that gvcsr drew", strings.Join(inputs, ", "))
	}
	var paths []string
	for _, f := range files {
		paths = append(paths, f.Path)
	}
	if err := x.checkOutputs(paths); err != nil {
		return nil, err
	}
	images, err := x.readFiles(ctx, x.depth, files)
	if err != nil {
		return nil, err
	}
	s, err := datasets.TrainingPatches(images, x.patch, x.patches, seed)
	return s, wrong(err)
}

// signals checks the outputs once it knows which files are inputs, and then reads those.
func (x *trainCall) signals(ctx context.Context, inputs []string, seed uint64) (*sparse.Signals, error) {
	if !slices.ContainsFunc(inputs, isMatrix) {
		return x.patchesOf(ctx, inputs, seed)
	}
	if idle := given(x.flags, "patch", "patches", "depth"); len(idle) > 0 {
		return nil, wrongf("%s is for images; a matrix of signals is used as given", idle[0])
	}
	if err := x.checkOutputs(inputs); err != nil {
		return nil, err
	}
	return joinSignals(inputs)
}

func (x *trainCall) start(s *sparse.Signals, inputs []string, seed uint64) (*sparse.Dictionary, error) {
	source := strings.Join(inputs, ", ")
	if x.init != "" {
		d, err := readDictionary(x.init, s, source)
		if err == nil && x.atoms != 0 && x.atoms != d.M() {
			err = wrongf("-atoms is %d but %s has %d", x.atoms, x.init, d.M())
		}
		return d, err
	}
	if s.N > s.K && isMatrix(inputs[0]) && !x.output.force {
		return nil, wrongf("%s, or give -force if it really has so few signals", transposedSignals(source, s))
	}
	d, err := learners.Start(x.from).Dictionary(s, x.atoms, seed)
	return d, wrong(err)
}
