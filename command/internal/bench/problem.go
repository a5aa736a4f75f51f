package bench

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"gvcsr/baselines/learners"
	"gvcsr/datasets"
	"gvcsr/internal/matrixfile"
	"gvcsr/sparse"
)

const (
	patchSide       = 8
	sparsity        = 8
	seed            = 1
	trainingPatches = 20480 // a whole number of ODL's batches
	trainingPasses  = 10
)

// A problem is the input of all parts at one γ.
type problem struct {
	Options
	dir  string // for the matrices that the peer reads
	peer *peer  // nil if there is none

	gamma           int
	image, training *sparse.Signals
	start, dict     *sparse.Dictionary // before and after K-SVD
}

func prepare(ctx context.Context, o Options, dir string) ([]*problem, error) {
	bar := o.Log.Start("training", int64(len(o.Gammas)*trainingPasses))
	defer bar.Finish()
	image, err := datasets.TrainingPatches(o.Images[:1], patchSide, 0, seed)
	if err != nil {
		return nil, err
	}
	training, err := sampleTraining(ctx)
	if err != nil {
		return nil, err
	}
	var problems []*problem
	for _, gamma := range o.Gammas {
		p := &problem{Options: o, dir: dir, gamma: gamma, image: image, training: training}
		p.start, err = learners.Initial(training, gamma*training.N, seed)
		if err != nil {
			return nil, err
		}
		ksvd := learners.NewKSVD(sparsity)
		ksvd.Iterations = trainingPasses
		p.dict, err = ksvd.Learn(ctx, p.start, training, func(sparse.Round) { bar.Add(1) })
		if err != nil {
			return nil, err
		}
		if err := errors.Join(p.share("dict", p.dict.Atoms()), p.share("signals", image.Data)); err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	return problems, nil
}

func sampleTraining(ctx context.Context) (*sparse.Signals, error) {
	set, err := datasets.Open("", datasets.SampleTrain)
	if err != nil {
		return nil, err
	}
	images, err := set.Load(ctx)
	if err != nil {
		return nil, err
	}
	return datasets.TrainingPatches(images, patchSide, trainingPatches, seed)
}

func (p *problem) path(name string) string {
	return filepath.Join(p.dir, fmt.Sprintf("%s-%d.npy", name, p.gamma))
}

// share writes columns of patch length for the peer to read.
func (p *problem) share(name string, columns []float64) error {
	return matrixfile.Write(p.path(name), p.image.N, len(columns)/p.image.N, columns)
}

// request asks the peer for an operation on the dictionary and the image.
func (p *problem) request(operation string) request {
	return request{Operation: operation, Dict: p.path("dict"), Signals: p.path("signals"), Sparsity: sparsity}
}

// peers returns the peers' versions, which are empty for those that are absent.
func (p *problem) peers() reply {
	if p.peer == nil {
		return reply{}
	}
	return p.peer.version
}

// coding returns a side that codes s on so many cores.
func (p *problem) coding(ctx context.Context, cores int, coder sparse.Coder, s *sparse.Signals) side {
	return timer(cores, func() error {
		_, err := coder.Code(sparse.WithJobs(ctx, cores), p.dict, s)
		return err
	})
}

// compare fills in r from two sides.
func (p *problem) compare(r row, a, b side) (row, error) {
	times, err := interleave(p.Repeats, a, b)
	if err == nil {
		r.a, r.b = times[0], times[1]
	}
	return r, err
}
