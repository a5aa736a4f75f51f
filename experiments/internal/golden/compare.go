package golden

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gvcsr/internal/manifest"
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
	curves     []checked
	summary    Summary
}

// A checked curve is one that either run has.
type checked struct {
	curveID
	differences []difference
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
	c := Comparison{experiment: now.call.Experiment, tolerance: tolerance, points: len(old.records)}
	if c.points == 0 {
		return Failure(c.experiment, "the golden file holds no points, so nothing was compared")
	}
	c.inputs = compareInputs(old, now)
	shared := sharedQuantities(old.records, now.records)
	pair(curvesOf(old.records), curvesOf(now.records), func(c curve) curveID { return c.curveID }, func(a, b *curve) {
		var found []difference
		switch {
		case b == nil:
			found = []difference{{change: "missing curve"}}
		case a == nil:
			found = []difference{{change: "extra curve"}}
		default:
			found = tolerance.differences(a.records, b.records, shared)
		}
		c.curves = append(c.curves, checked{cmp.Or(a, b).curveID, found})
	})
	if c.Passed() {
		return c
	}
	first := Side{Name: "the golden run", Records: old.records, Panels: old.panelsBeside(now)}
	second := Side{Name: "this run", Records: now.records, Panels: now.Panels}
	first.Metrics, second.Metrics = tolerance.Metrics, tolerance.Metrics
	first.BySparsity, second.BySparsity = now.BySparsity, now.BySparsity
	c.summary = Summarise(first, second, tolerance)
	if len(old.Panels) == 0 && len(c.summary.rows) > 0 && len(now.Panels) > 0 {
		c.summary.notes = append(c.summary.notes, "This golden file is too old to state the crop. "+
			"The deltas are valid only if the crop has not changed since it was recorded.")
	}
	return c
}

func sharedQuantities(old, now []results.Record) []results.Quantity {
	return append(results.Columns(), common(results.Scored(old), results.Scored(now))...)
}

// common returns the items of a that b has too.
func common[T comparable](a, b []T) []T {
	return slices.DeleteFunc(slices.Clone(a), func(item T) bool { return !slices.Contains(b, item) })
}

// panelsBeside returns the panels of a golden file, completed from those of the run that is checked.
// Their images are those of that run which the file lists with the same pixels.
func (g Golden) panelsBeside(now Golden) []Panel {
	recorded := map[[2]string]bool{}
	for _, i := range g.images {
		if i.role == "test" {
			recorded[[2]string{i.name, i.sha256}] = true
		}
	}
	isNew := func(_ string, i manifest.Image) bool { return !recorded[[2]string{i.Name, i.SHA256}] }
	var panels []Panel
	for _, label := range results.Panels(g.records) {
		current, ok := panelNamed(now.Panels, label)
		if !ok && len(now.Panels) == 1 {
			current = now.Panels[0]
		} else if !ok {
			continue
		}
		p, stated := panelNamed(g.Panels, label)
		if !stated {
			p = Panel{Label: label, Channels: current.Channels, Crop: current.Crop}
		}
		p.Images = maps.Clone(current.Images)
		maps.DeleteFunc(p.Images, isNew)
		panels = append(panels, p)
	}
	return panels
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
		changes = append(changes, "the golden numbers are those of "+old.call.Experiment+", not "+now.call.Experiment)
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
	unlikeImages(old.images, now.images, func(a, b *image) {
		switch {
		case b == nil:
			changes = append(changes, a.String()+" is missing")
		case a == nil:
			changes = append(changes, b.String()+" is new")
		default:
			changes = append(changes, fmt.Sprintf("%s has changed (SHA-256 %.12s, was %.12s)", b, b.sha256, a.sha256))
		}
	})
	return changes
}

// unlikeImages visits the images that have changed, or that only one list has.
// A dataset may go by another name on another machine, which is no change.
func unlikeImages(old, now []image, visit func(a, b *image)) {
	var gone, come []image
	pair(old, now, func(i image) [3]string { return [3]string{i.role, i.name, i.sha256} }, func(a, b *image) {
		if b == nil {
			gone = append(gone, *a)
		} else if a == nil {
			come = append(come, *b)
		}
	})
	pair(gone, come, func(i image) [3]string { return [3]string{i.role, i.dataset, i.name} }, visit)
}

func (i image) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s image %s of %s", i.role, i.name, i.dataset))
}
