package kinds

import (
	"context"

	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
)

// sets codes each test dataset as one set of images, in a panel of its own.
type sets struct{}

func (sets) Form() spec.Form {
	return spec.Form{
		Name:   "sets",
		Needs:  "test methods",
		May:    "images crop colour stills panels variants depth only plots anchor overlays psnr metrics figures",
		Method: "codec program params settings",
		Sets:   true,
	}
}

func (sets) Plan(ctx context.Context, p *plan.Plan, panel spec.Panel) error {
	return p.Sets(ctx, panel)
}

func (sets) Show(r *report.Run) report.Parts { return r.Comparisons() }
