package registry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// bound is a built method with its role and name.
type bound[T any] struct {
	name   string
	method T
}

// run puts the method's name on whatever goes wrong in do.
func (b bound[T]) run(do func() error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s: %w", b.name, err)
		}
	}()
	defer catch(&err)
	return do()
}

// catch turns a panic into an error, with the stack that its author will need.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("it panicked: %v\n%s", cause, debug.Stack())
	}
}

// withCopies calls do with copies of d and s. Other methods read the originals at the
// same time, and a result spoilt by a change in them would stay in the cache.
func withCopies(d *sparse.Dictionary, s *sparse.Signals, do func(*sparse.Dictionary, *sparse.Signals) error) error {
	if err := d.Check(s); err != nil {
		return err
	}
	atoms, err := sparse.NewDictionary(d.N(), d.Atoms())
	if err != nil {
		return err
	}
	signals := *s
	signals.Data = slices.Clone(s.Data)
	if err := do(atoms, &signals); err != nil {
		return err
	}
	if !slices.Equal(atoms.Atoms(), d.Atoms()) || !slices.Equal(signals.Data, s.Data) {
		return errors.New("it changed the dictionary or the signals that it was given; work on a copy")
	}
	return nil
}

type guardedCoder struct {
	bound[sparse.Coder]
	step float64 // of a quantiser
}

type guardedQuantiser struct{ guardedCoder }

func (g guardedQuantiser) QuantiserStep() float64 { return g.step }

func guardCoder(b bound[sparse.Coder]) (sparse.Coder, error) {
	g := guardedCoder{bound: b}
	q, ok := b.method.(sparse.Quantiser)
	if !ok {
		return g, nil
	}
	err := b.run(func() error {
		g.step = q.QuantiserStep()
		return param.Step(g.step)
	})
	return guardedQuantiser{g}, err
}

func (g guardedCoder) Code(
	ctx context.Context, d *sparse.Dictionary, s *sparse.Signals,
) (codes *sparse.Codes, err error) {
	err = g.run(func() error {
		err := withCopies(d, s, func(d *sparse.Dictionary, s *sparse.Signals) (err error) {
			codes, err = g.method.Code(ctx, d, s)
			return err
		})
		if err != nil {
			return err
		}
		if err := codes.Check(d.M(), s.K); err != nil {
			return fmt.Errorf("its result is wrong: %w", err)
		}
		return g.checkValues(codes)
	})
	if err != nil {
		return nil, err
	}
	return codes, nil
}

func (g guardedCoder) checkValues(codes *sparse.Codes) error {
	for _, v := range codes.Value {
		if v == 0 {
			return errors.New("its codes hold a zero, which would count as a nonzero; build them with Codes.Append")
		}
		// The tolerance admits products taken in single precision.
		if level := v / g.step; g.step > 0 && math.Abs(level-math.Round(level)) > 1e-6*math.Abs(level) {
			return fmt.Errorf("its coefficient %v is not a multiple of its QuantiserStep, %v", v, g.step)
		}
	}
	return nil
}

type guardedLearner struct{ bound[sparse.Learner] }

func (g guardedLearner) Learn(
	ctx context.Context, start *sparse.Dictionary, s *sparse.Signals, observe func(sparse.Round),
) (d *sparse.Dictionary, err error) {
	var rounds int
	var wrongRound error
	count := func(r sparse.Round) {
		rounds++
		wrongRound = cmp.Or(wrongRound, checkRound(r, rounds))
		if wrongRound == nil && observe != nil {
			observe(r)
		}
	}
	err = g.run(func() error {
		err := withCopies(start, s, func(start *sparse.Dictionary, s *sparse.Signals) (err error) {
			d, err = g.method.Learn(ctx, start, s, count)
			return err
		})
		switch {
		case err != nil || wrongRound != nil:
			return cmp.Or(err, wrongRound)
		case d == nil || d.N() == 0:
			return errors.New("it returned no dictionary")
		case d.N() != start.N() || d.M() != start.M():
			return fmt.Errorf("its dictionary is %d×%d; want %d×%d, as at the start",
				d.N(), d.M(), start.N(), start.M())
		case rounds == 0:
			return errors.New("it reported no round; call observe after each")
		}
		d, err = sparse.NewDictionary(d.N(), d.Atoms()) // in case it wrote through Atoms
		return err
	})
	if err != nil {
		return nil, err
	}
	return d, nil
}

func checkRound(r sparse.Round, number int) error {
	if r.Number != number {
		return fmt.Errorf("its round %d has Number %d; rounds are counted from 1", number, r.Number)
	}
	if !(r.Error >= 0 && r.Nonzeros >= 0 && r.Error+r.Nonzeros+math.Abs(r.Objective) <= math.MaxFloat64) {
		return fmt.Errorf("its round %d has Error %v, Nonzeros %v and Objective %v; "+
			"want finite numbers, the first two not negative", number, r.Error, r.Nonzeros, r.Objective)
	}
	return nil
}
