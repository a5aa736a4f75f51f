package spec

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"gvcsr/experiments/internal/tree"
	"gvcsr/registry"
	"gvcsr/sparse"
)

// Build returns the coder.
func (c Coder) Build() (sparse.Coder, error) {
	if c.Program != nil {
		return *c.Program, nil
	}
	return c.Values.Coder()
}

// A point gives each swept parameter one of its values.
type point []tree.Field

// candidates returns the coder at every point of the method's sweep.
func (b *builder) candidates(p Panel, f methodFile, ownName *tree.Node) ([]Coder, error) {
	var base registry.Values
	var err error
	if f.Program == nil {
		base, err = p.values(cmp.Or(f.Coder, ownName), registry.Coder, f.Params)
	} else if err = f.Params.Want(tree.Map, "params"); f.Coder != nil {
		err = f.Coder.Errorf("a method has a coder or a program, not both")
	}
	if err != nil {
		return nil, err
	}
	points, err := sweep(f, base, p.Tuning.Budget)
	if err != nil {
		return nil, err
	}
	var coders []Coder
	seen, axes := map[string]bool{}, axes(points)
	for _, at := range points {
		var c Coder
		if f.Program != nil {
			c, err = f.Program.coder(slices.Concat(f.Params.Entries(), at))
		} else {
			c, err = p.coder(base, at, ownName.Place)
		}
		if err != nil {
			return nil, err
		}
		if seen[c.Setting] {
			return nil, f.Sweep.Errorf("the sweep holds %s twice", c.Setting)
		}
		seen[c.Setting], c.Edges = true, edges(at, axes)
		coders = append(coders, c)
	}
	return coders, nil
}

// The default of tuning.budget, and the upper end of its range.
const defaultBudget, maxBudget = 24, 1000

var errBudget = errors.New("the sweep has more candidates than the limit")

// sweep expands a grid, or a list of grids. A method without one has a single point.
func sweep(f methodFile, base registry.Values, budget int) ([]point, error) {
	var all []point
	for _, g := range f.Sweep.Each() {
		if err := g.Want(tree.Map, "sweep"); err != nil {
			return nil, err
		}
		points := []point{nil}
		for _, axis := range g.Entries() {
			if fixed := f.Params.Get(axis.Key); fixed != nil && fixed.Kind != tree.Null {
				const fault = "%s is both fixed and swept (%s); set one of them to null"
				return nil, fixed.Errorf(fault, axis.Key, axis.Place)
			}
			whole := false
			if f.Program == nil {
				param, err := base.Method().Param(axis.Key)
				if err != nil {
					return nil, axis.Errorf("%w", err)
				}
				whole = param.IsCount()
			}
			values, err := grid(axis.Value, axis.Key, whole)
			if err != nil {
				return nil, err
			}
			if len(all)+len(points)*len(values) > budget {
				return nil, axis.Value.Errorf("%w of %d, which holds for every method alike; "+
					"raise tuning.budget, or give the method a smaller sweep", errBudget, budget)
			}
			points = cross(points, axis, values)
		}
		all = append(all, points...)
	}
	if len(all) == 0 {
		return []point{nil}, nil
	}
	return all, nil
}

func cross(points []point, axis tree.Field, values []*tree.Node) []point {
	var longer []point
	for _, p := range points {
		for _, axis.Value = range values {
			longer = append(longer, append(slices.Clip(p), axis))
		}
	}
	return longer
}

// axes returns the distinct values of each numeric parameter, in ascending order.
func axes(points []point) map[string][]float64 {
	values := map[string][]float64{}
	for _, f := range slices.Concat(points...) {
		if x, err := strconv.ParseFloat(f.Value.Text, 64); err == nil {
			values[f.Key] = append(values[f.Key], x)
		}
	}
	for key, axis := range values {
		slices.Sort(axis)
		values[key] = slices.Compact(axis)
	}
	return values
}

// edges names the parameters in which no point of the sweep lies beyond this one.
// Two values are a choice rather than a grid, and no grid goes below 0 or a sparsity of 1.
func edges(at point, axes map[string][]float64) []string {
	var names []string
	for _, f := range at {
		x, err := strconv.ParseFloat(f.Value.Text, 64)
		if err != nil || x == 0 || x == 1 && f.Key == "sparsity" {
			continue
		}
		if axis := axes[f.Key]; len(axis) > 2 && (x == axis[0] || x == axis[len(axis)-1]) {
			names = append(names, f.Key)
		}
	}
	return names
}

func (p Panel) coder(v registry.Values, at point, place tree.Place) (c Coder, err error) {
	for _, f := range at {
		if v, err = p.with(v, f.Key, f.Value); err != nil {
			return c, err
		}
	}
	_, err = v.Coder()
	if err := cmp.Or(err, v.CheckLength(p.Patch*p.Patch)); err != nil {
		return c, place.Errorf("%w", err)
	}
	return Coder{Values: v, Setting: v.String()}, nil
}
