package golden

import (
	"fmt"
	"slices"

	"gvcsr/results"
)

// CalledAlike reports whether two runs were asked for in the same way,
// so that they differ only as their spec and images do.
func (g Golden) CalledAlike(other Golden) bool {
	a, b := g.call, other.call
	return a.Experiment == b.Experiment && a.Quick == b.Quick && slices.Equal(a.Overrides, b.Overrides)
}

// LackedBy names something that g holds and now does not, or returns "" if there is nothing.
// Unless now is measured, it has just one empty record for each curve that it will have, or none.
func (g Golden) LackedBy(now Golden, measured bool) string {
	if len(g.records) == 0 {
		return ""
	}
	if g.call.Experiment != now.call.Experiment {
		return "the numbers of " + g.call.Experiment
	}
	if now.call.Quick && !g.call.Quick {
		return "the numbers of a full run"
	}
	for _, old := range g.images {
		if !slices.ContainsFunc(now.images, func(i image) bool { return i.role == old.role && i.name == old.name }) {
			return "the " + old.String()
		}
	}
	had, has := g.pointsByCurve(), now.pointsByCurve()
	for _, r := range g.records {
		curve := curveOf(r)
		if has[curve] == 0 && len(has) > 0 || measured && has[curve] < had[curve] {
			return fmt.Sprintf("points of %s in %s", r.Method, r.Panel)
		}
	}
	for _, q := range g.scores {
		if measured && !slices.Contains(now.scores, q) {
			return "the values of " + string(q)
		}
	}
	return ""
}

func curveOf(r results.Record) results.Key {
	return results.Key{Panel: r.Panel, Method: r.Method, Seed: r.Seed}
}

func (g Golden) pointsByCurve() map[results.Key]int {
	counts := map[results.Key]int{}
	for _, r := range g.records {
		counts[curveOf(r)]++
	}
	return counts
}
