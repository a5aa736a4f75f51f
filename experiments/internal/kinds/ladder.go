package kinds

import (
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/tree"
)

// ladder is curves, with some of the methods in an order in which each changes one thing in the one before.
type ladder struct {
	curves
	Rungs  []string       `key:"rungs"`
	Rivals []string       `key:"rivals"`
	Rates  spec.RateRange `key:"bpp_range"`
}

func (l *ladder) Form() spec.Form {
	f := l.curves.Form()
	f.Name, f.Own = "ladder", "rungs rivals bpp_range"
	f.Needs += " rungs"
	f.May += " rivals bpp_range"
	f.Read = func(own *tree.Node) error { return tree.Decode(own, "the spec", l) }
	f.Naming = "rungs rivals"
	f.Figures, f.Tables = report.GainsEnding, report.RungsName+" "+report.RivalsName
	return f
}

func (l *ladder) Show(r *report.Run) report.Parts {
	return r.Ladder(report.Ladder{Rungs: l.Rungs, Rivals: l.Rivals, Rates: l.Rates.Range})
}
