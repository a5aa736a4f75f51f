package experiments_test

import (
	"io"
	"testing"

	"gvcsr/experiments"
)

func BenchmarkReplotFigure5(b *testing.B) {
	o := experiments.Options{Out: b.TempDir(), Set: []string{"style.width=3.5"}, Stdout: io.Discard}
	for b.Loop() {
		if err := experiments.Replot(b.Context(), "../results/published/fig5", o); err != nil {
			b.Fatal(err)
		}
	}
}
