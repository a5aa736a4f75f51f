// Package bench times this project beside OpenBLAS, scikit-learn and SPAMS. Only
// ratios within one run mean anything, so it interleaves the two sides of each.
// Start at the table parts: each entry measures a problem and returns rows.
package bench

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"gvcsr/command/internal/progress"
	"gvcsr/datasets"
	"gvcsr/internal/display"
	"gvcsr/internal/kernel"
	"gvcsr/internal/manifest"
	"gvcsr/results"
	"gvcsr/sparse"
)

// A Part is one group of comparisons.
type Part struct {
	Name, Help string
	needsPeer  bool
	onRequest  bool // it runs only if named, and only at the largest γ
	measure    func(*problem, context.Context) ([]row, error)
}

var parts = []Part{
	{Name: "kernel", measure: (*problem).product, needsPeer: true,
		Help: "The product DᵀS, against OpenBLAS in its best memory order."},
	{Name: "gvcsr", measure: (*problem).solve, needsPeer: true,
		Help: "One iteration of GVCSR, at three values of α, against one product DᵀS in OpenBLAS."},
	{Name: "omp", measure: (*problem).pursuits, needsPeer: true,
		Help: "The coders omp-l and ormp with 8 atoms a patch, against SPAMS and scikit-learn."},
	{Name: "cold", measure: (*problem).cold, needsPeer: true,
		Help: "A whole gvcsr code process with ormp, against SPAMS in a Python that is already running."},
	{Name: "single", measure: (*problem).single, needsPeer: true,
		Help: "The time and the error of ormp, against SPAMS, both in float32."},
	{Name: "odl", measure: (*problem).online, needsPeer: true,
		Help: "The time that ODL needs to reach the held-out error of three passes of SPAMS's trainDL."},
	{Name: "ksvd", measure: (*problem).ksvd,
		Help: "A whole iteration of K-SVD, against its coding stage alone."},
	{Name: "beam", measure: (*problem).beam,
		Help: "The coder gvcsr-beam against gvcsr, both with 4 nonzeros a patch."},
	{Name: "cores", measure: (*problem).cores,
		Help: "One core against two, for one solve and for two separate solves."},
	{Name: "scale", measure: (*problem).scale,
		Help: "The time to code ten copies of the image, against the time for one."},
	{Name: "memory", measure: (*problem).memory, onRequest: true,
		Help: "The peak memory of GVCSR on a million patches at the largest γ, against the size of those patches."},
}

// Parts returns the table of parts.
func Parts() []Part { return slices.Clone(parts) }

// Select returns the named parts, or the usual ones if none is named.
func Select(names []string) ([]Part, error) {
	var known []string
	var chosen []Part
	for _, p := range parts {
		known = append(known, p.Name)
		if slices.Contains(names, p.Name) || len(names) == 0 && !p.onRequest {
			chosen = append(chosen, p)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			hint := display.Hint(name, known)
			return nil, fmt.Errorf("unknown part %q: want one of %s%s", name, strings.Join(known, ", "), hint)
		}
	}
	return chosen, nil
}

// Options says what to time.
type Options struct {
	Parts   []Part
	Gammas  []int            // atoms per dimension; at least one
	Repeats int              // of each side
	Images  []datasets.Image // the first is coded; all give the held-out and the million patches
	Python  string           // "" looks for one that has NumPy
	Program string           // gvcsr itself, for timing a whole process; may be empty
	Log     *progress.Reporter
}

// Run measures the parts and returns their ratios. A comparison whose peer is absent says so.
func Run(ctx context.Context, o Options) (results.Table, error) {
	dir, err := os.MkdirTemp("", "gvcsr-bench-")
	if err != nil {
		return results.Table{}, err
	}
	defer os.RemoveAll(dir)

	problems, err := prepare(ctx, o, dir)
	if err != nil {
		return results.Table{}, err
	}
	peer, err := connect(ctx, o, problems[0])
	if err != nil {
		return results.Table{}, err
	}
	if peer != nil {
		defer peer.stop()
	}

	bar := o.Log.Start("timing", int64(len(o.Parts)*len(problems)))
	defer bar.Finish()
	var rows []row
	for _, part := range o.Parts {
		for _, p := range problems {
			p.peer = peer
			if !part.onRequest || p.gamma == slices.Max(o.Gammas) {
				measured, err := part.measure(p, sparse.WithJobs(ctx, 1))
				if err != nil {
					return results.Table{}, fmt.Errorf("%s at γ = %d: %w", part.Name, p.gamma, err)
				}
				for _, r := range measured {
					r.gamma = p.gamma
					rows = append(rows, r)
				}
			}
			bar.Add(1)
		}
	}
	return table(rows, notes(o, problems[0])), nil
}

// connect returns nil if no part needs a peer, or if no Python has NumPy.
func connect(ctx context.Context, o Options, p *problem) (*peer, error) {
	if !slices.ContainsFunc(o.Parts, func(p Part) bool { return p.needsPeer }) {
		return nil, nil
	}
	python := o.Python
	if python == "" {
		var found bool
		python, found = findPython(ctx)
		if !found {
			o.Log.Printf("no Python with NumPy was found, so no peer is timed " +
				"(Debian packages: python3-sklearn, libopenblas0)")
			return nil, nil
		}
	}
	return fastestPeer(ctx, python, p.request("product"))
}

func notes(o Options, p *problem) []string {
	image := o.Images[0]
	lines := []string{
		fmt.Sprintf("Machine: %s. gvcsr %s.", manifest.ThisMachine(kernel.Name()), manifest.ThisCode()),
		fmt.Sprintf("Input: the %d patches of %s from %s, in float64 unless stated. "+
			"Dictionaries are learned on %d patches of %s.",
			p.image.K, image.Name, image.Dataset, p.training.K, datasets.SampleTrain),
		fmt.Sprintf(
			"A and B took turns, and each is the best of %d runs, in wall time on one core unless stated. The "+
				"range is from the least to the greatest ratio of one turn.", o.Repeats),
	}
	if p.peer != nil {
		v := p.peer.version
		peers := fmt.Sprintf("Peers: NumPy %s on %s", v.NumPy, v.BLAS)
		if v.Sklearn != "" {
			peers += "; scikit-learn " + v.Sklearn
		}
		if v.SPAMS != "" {
			peers += "; SPAMS " + v.SPAMS
		}
		lines = append(lines, peers+".")
	}
	return lines
}
