// Package coders holds the sparse coders that GVCSR is compared with, one algorithm
// a file. Start with omp.go. The pursuits are written for one signal, and CodeAll
// runs any number of them over many.
//
// Below, s is a signal, a its code, r = s − Da the residual and I the support.
// Ties between atoms go to the lowest index.
package coders

import (
	"context"

	"gvcsr/internal/gram"
	"gvcsr/sparse"
)

// A pursuit is a coder that can share work on a signal with others.
type pursuit interface {
	sparse.Coder
	// check reports a parameter that is out of range, or that d has no room for.
	check(d *sparse.Dictionary) error
	// pass returns how to code the signals for the given time, counted from 0, or nil
	// if they are done. last holds the codes of the pass before, and none at first.
	pass(number int, last *sparse.Codes) solver
}

// A solver codes the workspace's signal. Its result lasts until another is called.
type solver func(*workspace) (index []int32, value []float64)

func onePass(number int, solve solver) solver {
	if number > 0 {
		return nil
	}
	return solve
}

// An arithmetic says which pursuits can run together.
type arithmetic int

const (
	noPursuit arithmetic = iota
	double
	single
)

// arithmeticOf goes by the exact type: a caller's type that embeds a pursuit has its
// unexported methods too, but may have a Code of its own.
func arithmeticOf(c sparse.Coder) arithmetic {
	var narrow bool
	switch c := c.(type) {
	case OMPL:
		narrow = c.Single
	case OMPE:
		narrow = c.Single
	case OMPP:
		narrow = c.Single
	case ORMP:
		narrow = c.Single
	case RDOMP, CoSaMP, SPA:
	default:
		return noPursuit
	}
	if narrow {
		return single
	}
	return double
}

// SharesWork reports whether CodeAll saves time on coders like c.
func SharesWork(c sparse.Coder) bool { return arithmeticOf(c) != noPursuit }

// CodeAll returns each coder's codes, with the same bits as its Code gives. The pursuits
// of this package share DᵀD and DᵀS. OMPL, OMPE and OMPP also share one path, as do all
// ORMP, so that a sweep of them costs little more than its longest member.
// Other coders run one after another.
func CodeAll(
	ctx context.Context, coders []sparse.Coder, d *sparse.Dictionary, s *sparse.Signals,
) ([]*sparse.Codes, error) {
	var pursuits [single + 1][]pursuit
	for _, c := range coders {
		if a := arithmeticOf(c); a != noPursuit {
			pursuits[a] = append(pursuits[a], c.(pursuit))
		}
	}
	var shared [single + 1][]*sparse.Codes
	var err error
	for _, a := range []arithmetic{double, single} {
		shared[a], err = codeTogether(ctx, pursuits[a], a, d, s)
		if err != nil {
			return nil, err
		}
	}
	codes := make([]*sparse.Codes, len(coders))
	for i, c := range coders {
		if a := arithmeticOf(c); a != noPursuit {
			codes[i], shared[a] = shared[a][0], shared[a][1:]
			continue
		}
		codes[i], err = c.Code(ctx, d, s)
		if err != nil {
			return nil, err
		}
	}
	return codes, nil
}

func codeAlone(ctx context.Context, p pursuit, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	codes, err := codeTogether(ctx, []pursuit{p}, arithmeticOf(p), d, s)
	if err != nil {
		return nil, err
	}
	return codes[0], nil
}

func prepare(ctx context.Context, a arithmetic, d *sparse.Dictionary, s *sparse.Signals) (gram.Greedy, error) {
	if err := d.Check(s); err != nil {
		return nil, err
	}
	if a == single {
		return gram.NewSingle(ctx, d)
	}
	return gram.New(ctx, d, 0)
}

func codeTogether(
	ctx context.Context, pursuits []pursuit, a arithmetic, d *sparse.Dictionary, s *sparse.Signals,
) ([]*sparse.Codes, error) {
	if len(pursuits) == 0 {
		return nil, nil
	}
	for _, p := range pursuits {
		if err := p.check(d); err != nil {
			return nil, err
		}
	}
	f, err := prepare(ctx, a, d, s)
	if err != nil {
		return nil, err
	}
	codes := make([]*sparse.Codes, len(pursuits))
	for i := range codes {
		codes[i] = sparse.NewCodes(d.M())
	}
	for number := 0; ; number++ {
		var solvers []solver
		var places []int
		for i, p := range pursuits {
			solve := p.pass(number, codes[i])
			if solve != nil {
				solvers, places = append(solvers, solve), append(places, i)
			}
		}
		if len(solvers) == 0 {
			return codes, nil
		}
		newSolver := func() gram.MultiSolver { return newWorkspace(f).run(solvers) }
		results, err := f.CodeMany(ctx, s, len(solvers), newSolver)
		if err != nil {
			return nil, err
		}
		for i, place := range places {
			codes[place] = results[i]
			if a == single {
				codes[place], err = repairSingle(ctx, pursuits[place], d, s, results[i])
			}
			if err != nil {
				return nil, err
			}
		}
	}
}
