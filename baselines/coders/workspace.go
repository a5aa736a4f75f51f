package coders

import (
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// A workspace is one goroutine's memory, and what its pursuits have found out about the
// current signal. Each part is made when first asked for, and started anew for each signal.
type workspace struct {
	greedy gram.Greedy
	dict   *gram.Dictionary // the same, or nil in single precision
	patch  *gram.Patch      // solvers share it, so none may overwrite its Correlation

	ompPath  *ompPath
	ormpPath gram.ORMP
	pruning  *pruner
	rdSearch *rdSearch
	started  started
}

// started says which parts are at the current signal.
type started struct{ omp, ormp, pruner bool }

func newWorkspace(greedy gram.Greedy) *workspace {
	f, _ := greedy.(*gram.Dictionary)
	return &workspace{greedy: greedy, dict: f}
}

func (w *workspace) run(solvers []solver) gram.MultiSolver {
	return func(p *gram.Patch, codes []*sparse.Codes) {
		w.patch, w.started = p, started{}
		for i, solve := range solvers {
			codes[i].Append(solve(w))
		}
	}
}

func (w *workspace) omp() *ompPath {
	if w.ompPath == nil {
		w.ompPath = &ompPath{match: w.greedy.NewMatcher(), fit: w.greedy.NewFit()}
	}
	if !w.started.omp {
		w.ompPath.start(w.patch)
		w.started.omp = true
	}
	return w.ompPath
}

func (w *workspace) ormp() gram.ORMP {
	if w.ormpPath == nil {
		w.ormpPath = w.greedy.NewORMP()
	}
	if !w.started.ormp {
		w.ormpPath.Restart(w.patch)
		w.started.ormp = true
	}
	return w.ormpPath
}

func (w *workspace) pruner() *pruner {
	if w.pruning == nil {
		w.pruning = newPruner(w.dict)
	}
	if !w.started.pruner {
		w.pruning.start(w.patch)
		w.started.pruner = true
	}
	return w.pruning
}

func (w *workspace) rdomp() *rdSearch {
	if w.rdSearch == nil {
		f := w.dict
		w.rdSearch = &rdSearch{
			dict:         f,
			fit:          f.NewFit(),
			correlations: kernel.NewCorrelations[float64](f.Stride),
			residual:     make([]float64, f.N),
		}
	}
	return w.rdSearch
}
