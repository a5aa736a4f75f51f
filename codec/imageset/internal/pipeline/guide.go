package pipeline

import (
	"context"
	"errors"

	"gvcsr/internal/num"
)

const (
	// leastSteeredUnits is the size below which an image has too few waves to be steered.
	leastSteeredUnits = 6
	// steeredTries is how often a pilot may fail before only the step is searched.
	steeredTries = 3
)

// A guide makes the attempts at one photo that aim at a value of a quantity. Each is the forecast of the next.
type guide struct {
	*job
	quantity
	aim      float64 // 0 if no pilot is wanted
	forecast course
	value    func(*attempt) float64
	measure  func(value float64) float64 // in the terms of the goal

	tries, steered int
}

// try is a trial, for a request that lacks only its pilot.
func (g *guide) try(ctx context.Context, r request) (*attempt, reading, error) {
	asked := r.step
	r.pilot = g.nextPilot(r.draft)
	a, err := g.attempt(ctx, r)
	if off, ok := errors.AsType[offCourse](err); ok {
		r.step = scaled(asked, off.stepFactor)
		r.pilot = g.nextPilot(r.draft)
		a, err = g.attempt(ctx, r)
	}
	if err != nil {
		return nil, reading{}, err
	}
	value := g.value(a)
	unsteered := value
	if r.pilot != nil {
		g.forecast = r.pilot.land(value)
	}
	if r.draft && g.Colour { // which has no learned filter
		g.forecast.filters = g.likelyFilters()
	}
	if r.pilot != nil && !r.draft {
		unsteered = g.forecast.total() * num.Exp2(g.stepElasticity*(octave(asked)-octave(r.step)))
	}
	return a, reading{measure: g.measure(value), unsteered: g.measure(max(unsteered, 0))}, nil
}

// nextPilot returns the pilot of the next attempt, or nil.
func (g *guide) nextPilot(draft bool) *pilot {
	g.tries++
	switch {
	case g.aim == 0 || len(g.detail) < leastSteeredUnits || g.steered == steeredTries:
		return nil
	case draft:
		return newPilot(g.quantity, 0, g.forecast)
	}
	g.steered++
	p := newPilot(g.quantity, g.aim, g.forecast)
	p.mayAbort = g.tries == 1
	return p
}
