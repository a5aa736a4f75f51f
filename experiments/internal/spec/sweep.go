package spec

import (
	"cmp"
	"errors"
	"math"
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

// A Sweep holds the settings among which tuning chooses.
type Sweep struct {
	Grids      []Grid
	Candidates []Coder // every point of every grid

	axes  map[string][]float64 // the distinct values of each numeric parameter in all grids, in ascending order
	coder func(point) (Coder, error)
}

// A Grid is all combinations of the values of its axes.
type Grid []Axis

// An Axis is the values of one parameter.
type Axis struct {
	Key string

	field   tree.Field
	written []*tree.Node
	ladder  Ladder // empty unless all values are numbers
}

// Size returns the number of values that were written.
func (a Axis) Size() int { return len(a.written) }

// IsOrdered reports whether the values are numbers, whose rungs ascend. Those of words are in the spec's order.
func (a Axis) IsOrdered() bool { return a.ladder.Values != nil }

// String tells a range from a list of the same values.
func (a Axis) String() string { return a.Key + a.ladder.String() }

func newAxis(field tree.Field, whole bool) (Axis, error) {
	written, err := grid(field.Value, field.Key, whole)
	a := Axis{Key: field.Key, field: field, written: written}
	var values []float64
	for _, n := range written {
		x, notNumber := strconv.ParseFloat(n.Text, 64)
		if notNumber != nil || math.IsNaN(x) {
			return a, err
		}
		values = append(values, x)
	}
	a.ladder = newLadder(field.Value, values, whole)
	return a, err
}

// rung returns the place on the axis of the i-th value as written.
func (a Axis) rung(i int) int {
	if !a.IsOrdered() {
		return i
	}
	x, _ := strconv.ParseFloat(a.written[i].Text, 64)
	return slices.Index(a.ladder.Values, x)
}

// at returns the value on a rung, spelt as the spec has it if it has.
func (a Axis) at(rung int) (*tree.Node, bool) {
	for i, n := range a.written {
		if a.rung(i) == rung {
			return n, true
		}
	}
	if !a.IsOrdered() {
		return nil, false
	}
	x, ok := a.ladder.At(rung)
	return a.field.Value.Word(rounded(x, a.ladder.whole)), ok
}

// A Position is a grid of a sweep, and a rung on each of its axes.
type Position struct {
	Grid  int
	Rungs []int
}

// Moved returns the position with another rung on one axis.
func (p Position) Moved(axis, rung int) Position {
	p.Rungs = slices.Clone(p.Rungs)
	p.Rungs[axis] = rung
	return p
}

// Equal reports whether two positions are the same.
func (p Position) Equal(q Position) bool { return p.Grid == q.Grid && slices.Equal(p.Rungs, q.Rungs) }

// At returns the coder at a position, which may lie beyond a range, but not beyond a list or a parameter's limits.
func (s Sweep) At(position Position) (Coder, bool) {
	var at point
	for i, axis := range s.Grids[position.Grid] {
		value, ok := axis.at(position.Rungs[i])
		if !ok {
			return Coder{}, false
		}
		axis.field.Value = value
		at = append(at, axis.field)
	}
	c, err := s.coder(at)
	c.Position, c.Edges = position, edges(at, s.axes)
	return c, err == nil
}

// A point gives each swept parameter one of its values.
type point []tree.Field

// sweep returns the coder at every point of the method's sweep.
func (p Panel) sweep(f methodFile, ownName *tree.Node) (s Sweep, err error) {
	var base registry.Values
	switch {
	case f.Program == nil:
		base, err = p.values(cmp.Or(f.Coder, ownName), registry.Coder, f.Params)
	case f.Coder != nil:
		err = f.Coder.Errorf("a method has a coder or a program, not both")
	default:
		err = f.Params.Want(tree.Map, "params")
	}
	if err != nil {
		return s, err
	}
	s.coder = func(at point) (Coder, error) {
		if f.Program != nil {
			return f.Program.coder(slices.Concat(f.Params.Entries(), at))
		}
		return p.coder(base, at, ownName.Place)
	}
	s.Grids, err = grids(f, base, p.Tuning.Budget)
	if err != nil {
		return s, err
	}
	points, positions := expand(s.Grids)
	s.axes = axes(points)
	seen := map[string]bool{}
	for i, at := range points {
		c, err := s.coder(at)
		if err != nil {
			return s, err
		}
		if seen[c.Setting] {
			return s, f.Sweep.Errorf("the sweep holds %s twice", c.Setting)
		}
		seen[c.Setting], c.Position, c.Edges = true, positions[i], edges(at, s.axes)
		s.Candidates = append(s.Candidates, c)
	}
	return s, nil
}

// The default of tuning.budget, and the upper end of its range.
const defaultBudget, maxBudget = 24, 1000

var errBudget = errors.New("the sweep has more candidates than the limit")

// grids reads a grid, or a list of grids. A method without one has a single point.
func grids(f methodFile, base registry.Values, budget int) ([]Grid, error) {
	var all []Grid
	candidates := 0
	for _, written := range f.Sweep.Each() {
		if err := written.Want(tree.Map, "sweep"); err != nil {
			return nil, err
		}
		var g Grid
		points := 1
		for _, field := range written.Entries() {
			if fixed := f.Params.Get(field.Key); fixed != nil && fixed.Kind != tree.Null {
				const fault = "%s is both fixed and swept (%s); set one of them to null"
				return nil, fixed.Errorf(fault, field.Key, field.Place)
			}
			whole := false
			if f.Program == nil {
				param, err := base.Method().Param(field.Key)
				if err != nil {
					return nil, field.Errorf("%w", err)
				}
				whole = param.IsCount()
			}
			axis, err := newAxis(field, whole)
			if err != nil {
				return nil, err
			}
			g, points = append(g, axis), points*axis.Size()
			if candidates+points > budget {
				return nil, field.Value.Errorf("%w of %d, which holds for every method alike; "+
					"raise tuning.budget, or give the method a smaller sweep", errBudget, budget)
			}
		}
		all, candidates = append(all, g), candidates+points
	}
	if len(all) == 0 {
		return []Grid{nil}, nil
	}
	return all, nil
}

// expand returns the points of all grids in the spec's order, and where each lies.
func expand(grids []Grid) (points []point, positions []Position) {
	for i, g := range grids {
		var extend func(at point, rungs []int)
		extend = func(at point, rungs []int) {
			if len(at) == len(g) {
				points, positions = append(points, at), append(positions, Position{i, rungs})
				return
			}
			axis := g[len(at)]
			for k, value := range axis.written {
				axis.field.Value = value
				extend(append(slices.Clip(at), axis.field), append(slices.Clip(rungs), axis.rung(k)))
			}
		}
		extend(nil, nil)
	}
	return points, positions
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
		axis := axes[f.Key]
		low, high := axis[0], axis[len(axis)-1]
		if x < low || x > high || len(axis) > 2 && (x == low || x == high) {
			names = append(names, f.Key)
		}
	}
	return names
}

func (p Panel) coder(v registry.Values, at point, place tree.Place) (c Coder, err error) {
	for _, f := range at {
		v, err = p.with(v, f.Key, f.Value)
		if err != nil {
			return c, err
		}
	}
	_, err = v.Coder()
	if err := cmp.Or(err, v.CheckLength(p.Patch*p.Patch)); err != nil {
		return c, place.Errorf("%w", err)
	}
	return Coder{Values: v, Setting: v.String()}, nil
}
