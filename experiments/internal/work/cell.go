// Package work runs cells, the cached units of an experiment, stage by stage on all cores.
//
// Start at [Cell] and [Runner.Run]. Package plan makes the keys under which the [Cache] holds their results.
package work

import (
	"bytes"
	"context"
	"encoding/gob"
	"reflect"
	"slices"
)

// A Stage is a group of cells that need only those of earlier stages.
type Stage int

// The stages, in the order in which they run.
const (
	Train Stage = iota
	Tune
	Code
	Show // the few cells that look for the report's pictures, at rates that Code has found
	Time // cells that run one at a time and are never cached
	stages
)

// A Cell describes a unit of work. New gives it a result.
type Cell struct {
	Stage Stage
	Name  string
	Group int // cells of one group have the same needs, so a shard prefers whole groups
	Needs []*Cell

	// Cost is a guess at the seconds on one core. The cells of one Method and Stage are taken to be off by one factor.
	Cost   float64
	Method string

	// Recipe tells what the cell makes of its Needs, as far as that is known before they are done.
	// The default is its Name.
	Recipe string

	// Key is called once Needs are done. It returns false if they leave nothing to do.
	Key func() (Key, bool)

	// Threaded says that the work may use cores that no other cell needs.
	Threaded bool

	// Nested says that the work runs loops of par.For, which take on cores as those come free.
	Nested bool

	// Unknown says that the key lacks part of what makes the result. Such a result serves this run alone,
	// and so does that of every cell that needs it.
	Unknown bool

	// Verify, unless nil, fails if what the key stands for has changed. It is called after the work.
	Verify func() error

	resultShape string
	compute     func(context.Context) ([]byte, error)
	accept      func([]byte) error
	done        bool

	identity Key // in a Forecast, which must know shared cells before they have keys
}

// Fixed returns a Cell.Key that is known from the start.
func Fixed(key Key) func() (Key, bool) {
	return func() (Key, bool) { return key, true }
}

// A Task is a Cell with its result.
type Task[T any] struct {
	*Cell
	Result *T // nil until the cell is done, and if there was nothing to do
}

// New returns a task whose result comes from the cache or from compute. Either way it
// passes through its stored form, so the two cannot differ.
func New[T any](cell Cell, compute func(context.Context) (T, error)) *Task[T] {
	task := &Task[T]{Cell: &cell}
	cell.Unknown = cell.Unknown || slices.ContainsFunc(cell.Needs, func(need *Cell) bool { return need.Unknown })
	cell.resultShape = shape(reflect.TypeFor[T]())
	cell.compute = func(ctx context.Context) ([]byte, error) {
		result, err := compute(ctx)
		if err != nil {
			return nil, err
		}
		var stored bytes.Buffer
		err = gob.NewEncoder(&stored).Encode(result)
		return stored.Bytes(), err
	}
	cell.accept = func(stored []byte) error {
		result := new(T)
		if err := gob.NewDecoder(bytes.NewReader(stored)).Decode(result); err != nil {
			return err
		}
		task.Result = result
		return nil
	}
	return task
}

// shape spells out a type. It goes into the key, since gob would read
// an old entry into a changed type without complaint, and leave zeros.
func shape(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return shape(t.Elem())
	case reflect.Slice:
		return "[]" + shape(t.Elem())
	case reflect.Struct:
		text := "{"
		for field := range t.Fields() {
			text += field.Name + " " + shape(field.Type) + ";"
		}
		return text + "}"
	default:
		return t.Kind().String()
	}
}

// cacheable reports whether the result may be stored and reused.
func (c *Cell) cacheable() bool { return c.Stage != Time && !c.Unknown }

// Done reports whether the cell has its result, or turned out to need none.
func (c *Cell) Done() bool { return c.done }

// Share returns part index, counted from 0, of count. If wholeGroups is set and there
// are enough groups to go round, it splits none.
func Share(cells []*Cell, index, count int, wholeGroups bool) []*Cell {
	rank := map[int]int{}
	for _, c := range cells {
		if _, seen := rank[c.Group]; !seen {
			rank[c.Group] = len(rank)
		}
	}
	var part []*Cell
	for i, c := range cells {
		if wholeGroups && len(rank) >= count {
			i = rank[c.Group]
		}
		if i%count == index {
			part = append(part, c)
		}
	}
	return part
}

// ByStage returns the cells and all that they need, each once.
func ByStage(cells []*Cell) [][]*Cell {
	sorted, seen := make([][]*Cell, stages), map[*Cell]bool{}
	var visit func([]*Cell)
	visit = func(cells []*Cell) {
		for _, c := range cells {
			if !seen[c] {
				seen[c] = true
				visit(c.Needs)
				sorted[c.Stage] = append(sorted[c.Stage], c)
			}
		}
	}
	visit(cells)
	return sorted
}
