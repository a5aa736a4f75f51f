package bench

import (
	"context"
	"errors"
	"fmt"

	"gvcsr/baselines/coders"
	"gvcsr/baselines/learners"
	"gvcsr/datasets"
	"gvcsr/internal/matrixfile"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

const (
	spamsPasses = 3
	spamsBatch  = 512 // its default for one thread
)

// online gives ODL as many passes as it needs to reach the held-out error of SPAMS, and times those.
func (p *problem) online(ctx context.Context) ([]row, error) {
	speed := row{what: "ODL ÷ SPAMS trainDL"}
	if p.peers().SPAMS == "" {
		speed.absent = "no SPAMS"
		return []row{speed}, nil
	}
	heldOut, err := datasets.TrainingPatches(p.Images, patchSide, p.image.K, seed)
	if err := errors.Join(err, p.share("start", p.start.Atoms()), p.share("training", p.training.Data)); err != nil {
		return nil, err
	}
	spams := p.peer.timer(request{
		Operation: "spams_train", Dict: p.path("start"), Signals: p.path("training"), Output: p.path("spams"),
		Sparsity: sparsity, Batch: spamsBatch, Batches: spamsPasses * p.training.K / spamsBatch,
	})
	if _, err := spams(); err != nil {
		return nil, err
	}
	goal, err := p.spamsError(ctx, heldOut)
	if err != nil {
		return nil, err
	}

	odl := learners.NewODL(sparsity)
	odl.Iterations = 0
	var reached float64
	for odl.Iterations == 0 || reached > goal && odl.Iterations < 4*spamsPasses {
		odl.Iterations++
		d, err := odl.Learn(sparse.WithJobs(ctx, 0), p.start, p.training, nil)
		if err != nil {
			return nil, err
		}
		reached, err = codingError(ctx, d, heldOut)
		if err != nil {
			return nil, err
		}
	}
	ours := timer(1, func() error {
		_, err := odl.Learn(ctx, p.start, p.training, nil)
		return err
	})
	speed.what = fmt.Sprintf("ODL (%d passes) ÷ SPAMS trainDL (%d passes)", odl.Iterations, spamsPasses)
	speed, err = p.compare(speed, ours, spams)
	quality := row{
		what: "their held-out error under ORMP: ODL ÷ SPAMS",
		unit: "per patch", a: sample{reached}, b: sample{goal},
	}
	return []row{speed, quality}, err
}

func (p *problem) spamsError(ctx context.Context, heldOut *sparse.Signals) (float64, error) {
	m, err := matrixfile.Read(p.path("spams"))
	if err != nil {
		return 0, err
	}
	d, err := sparse.NormalisedDictionary(m.Rows, m.Data)
	if err != nil {
		return 0, err
	}
	return codingError(ctx, d, heldOut)
}

// codingError is the squared error per signal under ORMP, the coder that SPAMS trains for.
func codingError(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (float64, error) {
	codes, err := coders.ORMP{Sparsity: sparsity}.Code(ctx, d, s)
	if err != nil {
		return 0, err
	}
	return 2 * solvers.Objective(d, s, codes, 0, 0).Objective / float64(s.K), nil
}

// ksvd takes both sides from the same iterations, as the learner times them.
func (p *problem) ksvd(ctx context.Context) ([]row, error) {
	r := row{what: "K-SVD: an iteration ÷ its coding stage"}
	l := learners.NewKSVD(sparsity)
	l.Iterations = p.Repeats
	_, err := timer(1, func() error {
		_, err := l.Learn(ctx, p.dict, p.training, func(round sparse.Round) {
			r.a, r.b = append(r.a, (round.Coding+round.Update).Seconds()), append(r.b, round.Coding.Seconds())
		})
		return err
	})()
	return []row{r}, err
}
