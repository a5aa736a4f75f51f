package kinds

import (
	"context"

	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
)

// curves tunes sparse coders on the training images, and codes the test images with them.
type curves struct{}

func (curves) Form() spec.Form {
	return spec.Form{
		Name:   "curves",
		Needs:  "train test methods",
		May:    trainingKeys + "images crop tuning plots anchor overlays seeds dc entropy psnr metrics figures",
		Method: "coder program params sweep rates nonzeros domain dictionary codec settings",
	}
}

func (curves) Plan(ctx context.Context, p *plan.Plan, panel spec.Panel) error {
	return p.Curves(ctx, panel)
}

func (curves) Show(r *report.Run) report.Parts { return r.Comparisons() }
