package gram

import (
	"context"
	"slices"
	"testing"

	"gvcsr/internal/testkit"
)

func TestCacheServesOnlyItsOwnDictionary(t *testing.T) {
	d, other := testkit.Dictionary(t, 8, 20, 1), testkit.Dictionary(t, 8, 20, 2)
	ctx := WithCache(t.Context(), NewCache(d))
	ended, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := New(ended, d, 0); err == nil {
		t.Fatal("an ended context gave no error")
	}
	first, _ := New(ctx, d, 0)
	fresh, _ := New(t.Context(), d, 0)
	if again, _ := New(ctx, d, 0); again != first || fresh == first || !slices.Equal(first.Gram, fresh.Gram) {
		t.Error("the cache did not keep the whole Gram matrix, or served a context without it")
	}
	if f, _ := New(ctx, other, 0); f.Dict != other {
		t.Error("the cache served another dictionary")
	}
	if f, _ := New(ctx, d, 1); f.Diagonal[0] != first.Diagonal[0]+1 {
		t.Error("the cache dropped the ridge")
	}
	got, _ := CachedSpectrum(ctx, other)
	if want, _ := Spectrum(other); !slices.Equal(got, want) {
		t.Error("the cache served another dictionary's spectrum")
	}
}
