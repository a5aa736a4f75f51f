package golden

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/metrics"
	"gvcsr/results"
)

// A Tolerance says how far a value may move, in either direction.
type Tolerance struct {
	PSNR  float64 // in dB
	BPP   float64 // as a fraction of the old value
	Other float64 // likewise, for nonzeros and the y of a series

	Metrics []metrics.Metric // the spec's, each of which has its own
}

// DefaultTolerance is 0.01 dB and 0.1%.
func DefaultTolerance() Tolerance {
	return Tolerance{PSNR: metrics.Primary().Tolerance, BPP: 0.001, Other: 0.001}
}

// A Comparison is the outcome of a regression check.
type Comparison struct {
	Marks []string // how the run's data fall short of its spec

	failure    string // why nothing was compared
	experiment string
	tolerance  Tolerance
	points     int
	inputs     []string // how the run's data differ from the recorded data
	curves     []*curve
}

// A curve collects the differences of one method in one panel.
type curve struct {
	panel, method string
	differences   []difference
}

// A difference is a value that moved, or a point that only one run has.
type difference struct {
	point, image     string
	quantity         results.Quantity
	old, now, change string
}

// Failure returns the outcome of a check that could not compare anything.
func Failure(experiment, cause string) Comparison {
	return Comparison{experiment: experiment, failure: cause}
}

// Passed reports whether there were points to compare, the data are the same, and no point moved, came or went.
func (c Comparison) Passed() bool {
	return c.failure == "" && len(c.inputs) == 0 && c.differences() == 0
}

func (c Comparison) differences() int {
	n := 0
	for _, curve := range c.curves {
		n += len(curve.differences)
	}
	return n
}

// Compare checks a run against the recorded one.
func Compare(old, now Golden, tolerance Tolerance) Comparison {
	c := Comparison{experiment: now.call.Experiment, tolerance: tolerance, points: len(old.records), inputs: compareInputs(old, now)}
	if c.points == 0 {
		c.failure = "the golden file holds no points, so nothing was compared"
	}
	curves := map[results.Key]*curve{}
	note := func(r results.Record, differences ...difference) {
		key := results.Key{Panel: r.Panel, Method: r.Method}
		if curves[key] == nil {
			curves[key] = &curve{panel: r.Panel, method: r.Method}
			c.curves = append(c.curves, curves[key])
		}
		for _, d := range differences {
			d.point, d.image = r.Point(), r.Image
			if r.Seed != "" {
				d.point = strings.TrimSpace(d.point + " (seed " + r.Seed + ")")
			}
			curves[key].differences = append(curves[key].differences, d)
		}
	}
	identify := func(r results.Record) results.Key {
		r.Setting = r.Point()
		return r.Key
	}
	shared := slices.DeleteFunc(old.quantities(), func(q results.Quantity) bool { return !slices.Contains(now.quantities(), q) })
	pair(old.records, now.records, identify, func(a, b *results.Record) {
		switch {
		case b == nil:
			note(*a, difference{change: "missing point"})
		case a == nil:
			note(*b, difference{change: "extra point"})
		default:
			note(*a, tolerance.moved(a, b, shared)...)
		}
	})
	return c
}

// pair visits the items of two lists that have the same key, with nil for a partner that is lacking.
func pair[T any, K comparable](old, now []T, key func(T) K, visit func(a, b *T)) {
	waiting := map[K][]int{}
	for i, item := range now {
		waiting[key(item)] = append(waiting[key(item)], i)
	}
	matched := make([]bool, len(now))
	for i, item := range old {
		var partner *T
		if queue := waiting[key(item)]; len(queue) > 0 {
			partner, matched[queue[0]], waiting[key(item)] = &now[queue[0]], true, queue[1:]
		}
		visit(&old[i], partner)
	}
	for i := range now {
		if !matched[i] {
			visit(nil, &now[i])
		}
	}
}

func compareInputs(old, now Golden) []string {
	var changes []string
	if old.call.Experiment != now.call.Experiment {
		changes = append(changes, fmt.Sprintf("the golden numbers are those of %s, not %s", old.call.Experiment, now.call.Experiment))
	}
	if old.call.Quick && !now.call.Quick {
		changes = append(changes, "the golden numbers were recorded with -quick")
	}
	if !old.call.Quick && now.call.Quick {
		changes = append(changes, "the golden numbers were recorded without -quick")
	}
	for _, q := range slices.Concat(old.scores, now.scores) {
		if !slices.Contains(now.scores, q) {
			changes = append(changes, "the golden numbers were recorded with "+string(q))
		}
		if !slices.Contains(old.scores, q) {
			changes = append(changes, "the golden numbers were recorded without "+string(q))
		}
	}
	// A dataset may be named by another path on another machine, so only its images count.
	identify := func(i image) [2]string { return [2]string{i.role, i.name} }
	pair(old.images, now.images, identify, func(a, b *image) {
		switch {
		case b == nil:
			changes = append(changes, a.String()+" is missing")
		case a == nil:
			changes = append(changes, b.String()+" is new")
		case a.sha256 != b.sha256:
			changes = append(changes, fmt.Sprintf("%s has changed (SHA-256 %.12s, was %.12s)", b, b.sha256, a.sha256))
		}
	})
	return changes
}

func (i image) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s image %s of %s", i.role, i.name, i.dataset))
}

func (t Tolerance) moved(old, now *results.Record, quantities []results.Quantity) []difference {
	const rounding = 1 + 1e-9 // so that a change of just the tolerance passes
	var moved []difference
	for _, q := range quantities {
		if old.Text(q) == now.Text(q) {
			continue
		}
		a, b := old.Value(q), now.Value(q)
		allowed, change := t.Other*math.Abs(a), fmt.Sprintf("%+.3f%%", 100*(b-a)/math.Abs(a))
		if q == results.BPP {
			allowed = t.BPP * math.Abs(a)
		}
		if m, ok := t.metric(q); ok {
			if m.Scale.Apply != nil && math.Abs(b-a) < 1.5e-6 { // a scale may magnify the last digit past the tolerance
				continue
			}
			a, b = m.Scaled(a), m.Scaled(b)
			allowed, change = m.Tolerance, strings.TrimSpace(fmt.Sprintf("%+.4f %s", b-a, m.Unit))
		} else if a == 0 {
			change = fmt.Sprintf("%+g", b)
		}
		if math.IsNaN(b-a) || math.IsInf(b-a, 0) {
			change = "n/a"
		} else if math.Abs(b-a) <= allowed*rounding {
			continue
		}
		moved = append(moved, difference{quantity: q, old: old.Text(q), now: now.Text(q), change: change})
	}
	return moved
}

// metric returns the one whose values q holds, with its tolerance.
func (t Tolerance) metric(q results.Quantity) (metrics.Metric, bool) {
	if q == results.PSNR || q == results.UnquantisedPSNR {
		psnr := metrics.Primary()
		psnr.Tolerance = t.PSNR
		return psnr, true
	}
	for _, m := range t.Metrics {
		if results.QuantityOf(m) == q {
			return m, true
		}
	}
	return metrics.Metric{}, false
}
