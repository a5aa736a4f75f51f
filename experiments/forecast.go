package experiments

import (
	"context"
	"time"

	"gvcsr/experiments/internal/work"
	"gvcsr/sparse"
)

// A Forecast tells the time left for the experiments that have it in their Options, by each method's measured pace.
type Forecast struct{ inner *work.Forecast }

// NewForecast returns one that expects no work yet. An experiment adds its own when it starts, or at Expect.
func NewForecast() *Forecast { return &Forecast{work.NewForecast(time.Now)} }

// Left returns the time left, or false while nothing has been measured. Any goroutine may call it.
func (f *Forecast) Left() (time.Duration, bool) { return f.inner.Left() }

// Expect adds the work of a later Run to the Forecast of the Options or, if rerun is set, that of a Check or an Update.
// Cells that several experiments share through the cache count once.
func (e *Experiment) Expect(ctx context.Context, rerun bool) error {
	ctx = sparse.WithJobs(ctx, e.options.Jobs)
	p, err := e.plan(ctx)
	if err != nil {
		return err
	}
	cache := work.Cache(e.options.Cache)
	if rerun {
		cache = ""
	}
	return e.runner(cache).Expect(ctx, p.Cells)
}

func (e *Experiment) runner(cache work.Cache) *work.Runner {
	r := &work.Runner{Name: e.Name(), Cache: cache, Progress: e.options.Progress}
	if e.options.Forecast != nil {
		r.Forecast = e.options.Forecast.inner
	}
	return r
}
