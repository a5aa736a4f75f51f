package command

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"gvcsr/baselines/coders"
	"gvcsr/internal/fileio"
	"gvcsr/internal/gram"
	"gvcsr/internal/matrixfile"
	"gvcsr/registry"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

var codeCommand = command{
	name: "code", arguments: "-dict D.npy -method NAME [-set KEY=VALUE]... [-jobs N] -o A.npy SIGNALS.npy",
	summary: "find sparse codes for a matrix of signals",
	details: `Finds sparse codes A for signals S, so that DA is close to S. The dictionary D is N×M, with an atom of
unit norm in each column. S is N×K, with a signal in each column, and A is M×K. The signals are used as they are, so
remove each patch's mean first. A transposed matrix is refused if its shape or its norms give it away. "gvcsr list
coders" shows the methods and their parameters.

Matrices are .npy, .npz or .mat files, and FILE.mat:NAME picks one of several variables. The extension of the output
chooses its format, and in a .mat or .npz file the variable is named A. An existing file is replaced only if it holds a
matrix in the same format and no other variable. An input is never replaced.

The command prints the number of nonzeros and the time of the solve to standard error, as "nonzeros=" and
"solve_seconds=". That time leaves out reading and writing. The method gvcsr adds "iterations=" and "converged=".
If that method's final codes have a worse objective than all-zero codes, the command fails and writes no codes.
A run that max_iterations cuts short is exempt from this check.

The methods' defaults suit 8×8 patches of pixels from 0 to 255. If you keep a default that depends on this scale,
this command and "gvcsr train" check the data. They take each signal's root mean square, and find the 90th percentile
of these values. If it lies outside 4 to 256, they stop and say what to set. This command also stops if the signals
that got no atom hold most of the energy. The signals' means do not count towards that energy.
For data that is c times as large, multiply step by c, alpha and error by c², and lambda by c^(2−p).`,
	examples: []string{
		`gvcsr code -dict D.npy -method gvcsr -set alpha=30 -set beta_k=0.01 -o A.npy S.npy`,
		`gvcsr code -dict data.mat:D -method ormp -sparse -o A.mat data.mat:S`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		x := &codeCall{console: c, flags: flags}
		flags.StringVar(&x.dict, "dict", "", "Read the dictionary from `D.npy`.")
		flags.StringVar(&x.method, "method", "", "Use the coder `NAME`.")
		listFlag(flags, &x.set, "set", "Set a parameter of the coder, as `KEY=VALUE`.")
		jobsFlag(flags, &x.jobs)
		outputFlags(flags, &x.output, "the codes", "A")
		flags.BoolVar(&x.output.Sparse, "sparse", false,
			"Store only the nonzeros in a .mat or .npz output, which is far smaller and faster.")
		flags.StringVar(&x.trace, "trace", "",
			"With the method gvcsr, write each iteration's μ and the terms of its objective to `FILE.csv`.")
		return x.run
	},
}

// A codeCall holds the flags of gvcsr code.
type codeCall struct {
	*console
	flags               *flag.FlagSet
	dict, method, trace string
	output              matrixOutput
	set                 []string
	jobs                int

	scale scaleCheck
}

func (x *codeCall) run(ctx context.Context, args []string) error {
	if err := require(x.flags, "dict", "method", "o"); err != nil {
		return err
	}
	if len(args) != 1 {
		return usageError("name one file of signals")
	}
	values, coder, err := buildCoder(x.method, x.set)
	if err != nil {
		return err
	}
	if _, iterative := coder.(solvers.ADMM); x.trace != "" && !iterative {
		return wrongf("-trace needs -method gvcsr")
	}
	if err := x.checkOutputs(sourcePaths(x.dict, args[0])); err != nil {
		return err
	}
	s, err := readSignals(args[0])
	if err != nil {
		return err
	}
	d, err := readDictionary(x.dict, s, args[0])
	if err != nil {
		return err
	}
	if !x.output.Fits(d.M(), s.K) {
		return wrongf("%d×%d dense codes exceed the 2 GiB that a .mat file holds; add -sparse", d.M(), s.K)
	}
	inBlocks := codesEachAlone(coder) && !x.output.Sparse && s.K > 0
	held := s.K
	if inBlocks {
		held = 0
	}
	x.scale = scaleCheck{values: values, signals: s}
	if err := cmp.Or(wrong(values.CheckLength(s.N)), checkMemory(values, d, held), x.scale.before()); err != nil {
		return err
	}

	ctx = sparse.WithJobs(ctx, x.jobs)
	if inBlocks {
		return x.codeWhileWriting(ctx, coder, d, s)
	}
	codes, err := x.solve(ctx, coder, d, s)
	if err != nil {
		return err
	}
	if err := x.scale.after(uncodedDetail(s, codes)); err != nil {
		return err
	}
	x.log.Printf("nonzeros=%d", codes.Nonzeros())
	return x.output.WriteSparse(asMatrix(codes))
}

func (x *codeCall) checkOutputs(inputs []string) error {
	if err := x.checkMatrixOutput(x.output, inputs); err != nil || x.trace == "" {
		return err
	}
	tracePath, _ := filepath.Abs(x.trace) // without a working directory, the writing fails too
	codesPath, _ := filepath.Abs(x.output.Path)
	if tracePath == codesPath {
		return wrongf("-trace and -o both name %s", x.output.Path)
	}
	foreign := func(path string) error {
		if !hasHeader(path, traceHeader) {
			return errors.New("-trace did not write it")
		}
		return nil
	}
	return wrong(fileio.Output{Path: x.trace, Inputs: inputs, Force: x.output.force, Foreign: foreign}.Check())
}

// solve codes all signals at once, and gives an account of the run.
func (x *codeCall) solve(
	ctx context.Context, coder sparse.Coder, d *sparse.Dictionary, s *sparse.Signals,
) (*sparse.Codes, error) {
	start := time.Now()
	admm, iterative := coder.(solvers.ADMM)
	if !iterative {
		codes, err := coder.Code(ctx, d, s)
		if err == nil {
			x.log.Printf("solve_seconds=%.6f", time.Since(start).Seconds())
		}
		return codes, err
	}
	solution, err := admm.Solve(ctx, d, s, solvers.SolveOptions{Trace: x.trace != ""})
	if err != nil {
		return nil, err
	}
	x.log.Printf("solve_seconds=%.6f", time.Since(start).Seconds())
	x.log.Printf("iterations=%d\nconverged=%t", solution.Iterations, solution.Converged)
	if x.trace != "" {
		if err := writeTrace(x.trace, solution.Trace); err != nil {
			return nil, err
		}
	}
	// Whoever cuts the run short by max_iterations has asked for an unfinished iterate.
	if solution.WorseThanZero && solution.Iterations < admm.MaxIterations {
		return nil, errors.New("the ADMM ended with a worse objective than all zeros, so no codes were written; " +
			"try -set warm_start=true, or -method gvcsr-beam")
	}
	return solution.Codes, nil
}

// codesEachAlone reports whether the coder is a fast one whose code for a signal depends on no other signal.
func codesEachAlone(coder sparse.Coder) bool {
	switch coder.(type) {
	case coders.OMPL, coders.OMPE, coders.OMPP, coders.ORMP:
		return true
	}
	return false
}

// codeWhileWriting codes a block of signals while the disk takes the one before.
// Dense codes take the disk about as long as they take a pursuit.
func (x *codeCall) codeWhileWriting(
	ctx context.Context, coder sparse.Coder, d *sparse.Dictionary, s *sparse.Signals,
) error {
	const signalsPerJob = 480 // enough that a call's preparations cost little
	ctx = gram.WithCache(ctx, gram.NewCache(d))
	var solving time.Duration
	var nonzeros int
	var uncoded float64
	width := signalsPerJob * sparse.Jobs(ctx)
	err := x.output.WriteBlocks(d.M(), s.K, width, func(lo, hi int) (*matrixfile.Sparse, error) {
		start := time.Now()
		codes, err := coder.Code(ctx, d, s.Slice(lo, hi))
		if err != nil {
			return nil, err
		}
		solving += time.Since(start)
		nonzeros += codes.Nonzeros()
		uncoded += uncodedDetail(s.Slice(lo, hi), codes)
		if hi == s.K {
			err = x.scale.after(uncoded)
		}
		return asMatrix(codes), err
	})
	if err == nil {
		x.log.Printf("solve_seconds=%.6f\nnonzeros=%d", solving.Seconds(), nonzeros)
	}
	return err
}

func asMatrix(a *sparse.Codes) *matrixfile.Sparse {
	return &matrixfile.Sparse{Rows: a.M, Start: a.Start, Index: a.Index, Value: a.Value}
}

func buildCoder(name string, pairs []string) (registry.Values, sparse.Coder, error) {
	m, err := registry.Coder(name)
	if err != nil {
		return registry.Values{}, nil, wrong(err)
	}
	v, err := settings(m, pairs)
	if err != nil {
		return v, nil, err
	}
	coder, err := v.Coder()
	return v, coder, wrong(err)
}

const traceHeader = "iteration,mu,distortion,nonzeros,variance,objective"

func writeTrace(path string, trace []solvers.Iterate) error {
	return fileio.Stream(path, func(w io.Writer) error {
		_, err := fmt.Fprintln(w, traceHeader)
		for _, it := range trace {
			_, err = fmt.Fprintf(w, "%d,%v,%v,%v,%v,%v\n",
				it.Iteration, it.Mu, it.Distortion, it.Nonzeros, it.Variance, it.Objective)
		}
		return err // a buffered writer keeps its first error
	})
}
