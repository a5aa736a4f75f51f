package gram

import (
	"context"
	"sync"

	"gvcsr/sparse"
)

// A Cache keeps DᵀD and the spectrum of one dictionary from one call of a coder to
// the next. It is asked for through a context, not kept in the dictionary, so that
// a coder that is being timed pays for both, and so that the many short-lived
// dictionaries of a learner hold no memory. Goroutines may share it.
type Cache struct {
	of       *sparse.Dictionary
	spectrum func() (values, vectors []float64)

	plain  kept[Dictionary] // without a ridge
	single kept[Single]
}

// NewCache returns a cache for d, which computes nothing until a coder needs it.
func NewCache(d *sparse.Dictionary) *Cache {
	return &Cache{of: d, spectrum: sync.OnceValues(func() (_, _ []float64) { return Spectrum(d) })}
}

type cacheKey struct{}

// WithCache returns a context under which coders use c for its dictionary.
// Other dictionaries are prepared afresh, and no result changes.
func WithCache(ctx context.Context, c *Cache) context.Context {
	return context.WithValue(ctx, cacheKey{}, c)
}

func cacheFor(ctx context.Context, d *sparse.Dictionary) *Cache {
	if c, _ := ctx.Value(cacheKey{}).(*Cache); c != nil && c.of == d {
		return c
	}
	return nil
}

// kept holds the first result that was computed without an error.
type kept[T any] struct {
	mutex sync.Mutex
	value *T
}

func (k *kept[T]) get(compute func() (*T, error)) (*T, error) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.value == nil {
		value, err := compute()
		if err != nil {
			return nil, err // an interrupted product must not be kept
		}
		k.value = value
	}
	return k.value, nil
}

// CachedSpectrum is Spectrum, from the context's cache if that serves d.
// The caller must not change the results.
func CachedSpectrum(ctx context.Context, d *sparse.Dictionary) (values, vectors []float64) {
	if c := cacheFor(ctx, d); c != nil {
		return c.spectrum()
	}
	return Spectrum(d)
}
