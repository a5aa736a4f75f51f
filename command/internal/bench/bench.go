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
	name, help string
	needsPeer  bool
	onRequest  bool // it runs only if named, and only at the largest γ
	measure    func(*problem, context.Context) ([]row, error)
}

var parts = []Part{
	{name: "kernel", measure: (*problem).product, needsPeer: true,
		help: "the product DᵀS against OpenBLAS"},
	{name: "gvcsr", measure: (*problem).solve, needsPeer: true,
		help: "a GVCSR solve against as many OpenBLAS products as it has iterations"},
	{name: "omp", measure: (*problem).pursuits, needsPeer: true,
		help: "omp-l and ormp against SPAMS and scikit-learn"},
	{name: "cold", measure: (*problem).cold, needsPeer: true,
		help: "ormp through a new gvcsr code process against SPAMS"},
	{name: "single", measure: (*problem).single, needsPeer: true,
		help: "ormp against SPAMS, both in float32"},
	{name: "odl", measure: (*problem).online, needsPeer: true,
		help: "ODL against SPAMS's trainDL, to the same held-out error"},
	{name: "ksvd", measure: (*problem).ksvd,
		help: "a K-SVD iteration against its coding stage"},
	{name: "beam", measure: (*problem).beam,
		help: "gvcsr-beam against gvcsr at 4 nonzeros a patch"},
	{name: "cores", measure: (*problem).cores,
		help: "one core against two, within one image"},
	{name: "scale", measure: (*problem).scale,
		help: "ten times the patches"},
	{name: "memory", measure: (*problem).memory, onRequest: true,
		help: "peak memory of GVCSR on a million patches, at the largest γ"},
}

// Help lists the parts, one a line.
func Help() string {
	var lines []string
	for _, p := range parts {
		lines = append(lines, fmt.Sprintf("  %-7s %s", p.name, p.help))
	}
	return strings.Join(lines, "\n")
}

// Select returns the named parts, or the usual ones if none is named.
func Select(names []string) ([]Part, error) {
	var known []string
	var chosen []Part
	for _, p := range parts {
		known = append(known, p.name)
		if slices.Contains(names, p.name) || len(names) == 0 && !p.onRequest {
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
					return results.Table{}, fmt.Errorf("%s at γ = %d: %w", part.name, p.gamma, err)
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
		fmt.Sprintf("A and B are each the best of %d interleaved runs, in wall time on one core unless stated. "+
			"Range spans the ratios of the single pairs.", o.Repeats),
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
