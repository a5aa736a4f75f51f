package bench

import (
	"context"
	"fmt"

	"gvcsr/baselines/coders"
	"gvcsr/internal/gram"
)

// single compares the solvers in float32, and then their errors, lest speed be bought with accuracy.
// SPAMS is handed float32 matrices, while our time includes converting to them.
func (p *problem) single(ctx context.Context) ([]row, error) {
	what := fmt.Sprintf("SPAMS OMP ÷ ormp, both in float32 (%d atoms)", sparsity)
	speed := row{what: what}
	if p.peers().SPAMS == "" {
		speed.absent = "no SPAMS"
		return []row{speed}, nil
	}
	coder, request := coders.ORMP{Sparsity: sparsity, Single: true}, p.request("spams_single")
	speed, err := p.compare(speed, p.peer.timer(request), p.coding(ctx, 1, coder, p.image))
	if err != nil {
		return nil, err
	}
	theirs, err := p.peer.ask(request)
	if err != nil {
		return nil, err
	}
	codes, err := coder.Code(ctx, p.dict, p.image)
	if err != nil {
		return nil, err
	}
	var ours float64
	residual := make([]float64, p.image.N)
	for k := range p.image.K {
		index, value := codes.At(k)
		ours += gram.Residual(residual, p.image.At(k), p.dict, index, value) / float64(p.image.K)
	}
	return []row{speed, {what: "Their squared errors", a: sample{theirs.Error}, b: sample{ours}, unit: "a patch"}}, nil
}
