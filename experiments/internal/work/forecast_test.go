package work

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gvcsr/sparse"
)

// A simulation runs cells that only move a clock, and notes each forecast.
type simulation struct {
	now      time.Time
	forecast *Forecast
	promised map[time.Duration]time.Duration // the time left, by the time that had passed
}

func newSimulation() *simulation {
	s := &simulation{promised: map[time.Duration]time.Duration{}}
	s.forecast = NewForecast(func() time.Time { return s.now })
	return s
}

// cell returns one that takes so many times its cost, and reports its parts.
func (s *simulation) cell(c Cell, factor float64) *Cell {
	c.Key = Fixed(NewKey(c.Name))
	return New(c, func(ctx context.Context) (bool, error) {
		for part := 1.0; part <= 4; part++ {
			s.now = s.now.Add(time.Duration(c.Cost * factor / 4 * float64(time.Second)))
			if c.Stage == Train {
				Advance(ctx, part/4)
			}
			if left, known := s.forecast.Left(); known {
				s.promised[s.now.Sub(time.Time{})] = left
			}
		}
		return true, nil
	}).Cell
}

// spec has a machine three times as slow as the guesses, on which each method is off by its own factor as well.
func (s *simulation) spec(methods map[string]float64) (cells []*Cell) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []float64{1, 2} {
		dictionary := s.cell(Cell{Stage: Train, Name: fmt.Sprint(size), Method: "learner", Cost: 10 * size}, 3)
		for _, method := range []string{"quick", "usual", "slow"} {
			if methods[method] == 0 {
				continue
			}
			c := Cell{Stage: Tune, Name: fmt.Sprint(method, size), Method: method, Cost: 5 * size, Needs: []*Cell{dictionary}}
			tuning := s.cell(c, 3*methods[method])
			for i := range 100 {
				c = Cell{Stage: Code, Name: fmt.Sprint(method, size, i), Method: method, Cost: size, Needs: []*Cell{tuning}}
				cells = append(cells, s.cell(c, 3*methods[method]*(0.7+0.6*random.Float64())))
			}
		}
	}
	return cells
}

func TestForecastOfSeveralSpecsIsRightOnceATenthIsDone(t *testing.T) {
	s, cache, ctx := newSimulation(), Cache(t.TempDir()), sparse.WithJobs(t.Context(), 1)
	specs := []map[string]float64{{"quick": 0.1, "usual": 1, "slow": 4}, {"usual": 1, "slow": 4}}
	for _, step := range []func(*Runner, context.Context, []*Cell) error{(*Runner).Expect, (*Runner).Run} {
		for i, methods := range specs {
			cells := s.spec(methods)
			for k := range 50 * i { // the second spec shares all its other cells with the first
				cells = append(cells, s.cell(Cell{Stage: Code, Name: fmt.Sprint("own", k), Method: "usual", Cost: 12}, 3))
			}
			runner := &Runner{Name: fmt.Sprint(i), Cache: cache, Progress: new(notices), Forecast: s.forecast}
			if err := step(runner, ctx, cells); err != nil {
				t.Fatal(err)
			}
		}
	}
	total, judged := s.now.Sub(time.Time{}), 0
	for passed, left := range s.promised {
		if passed < total/10 || passed > total*99/100 {
			continue
		}
		judged++
		if truth := total - passed; math.Abs(float64(left-truth)) > float64(truth)/3 {
			t.Fatalf("after %v of %v it promised %v", passed, total, left)
		}
	}
	if left, _ := s.forecast.Left(); judged < 100 || left > time.Millisecond {
		t.Errorf("%d forecasts were judged, and %v is left at the end", judged, left)
	}
}
