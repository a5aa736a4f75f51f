package experiments_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"gvcsr/experiments"
)

// Open takes the path of a spec, or the name of a bundled one.
func ExampleOpen() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	spec := filepath.Join(dir, "small.yaml")
	err = os.WriteFile(spec, []byte(`
train: sample-train
test: sample-test
crop: 64
patches: 500
gamma: 1
dictionary: {params: {iterations: 2}}
tuning: {mosaic: 64}
methods: {omp-l: {sweep: {sparsity: [1, 2, 4, 8]}}}
`), 0o666)
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	e, err := experiments.Open(ctx, spec, experiments.Options{Out: filepath.Join(dir, "out"), Set: []string{"images=1"}})
	if err != nil {
		log.Fatal(err)
	}
	if err := e.Run(ctx); err != nil {
		log.Fatal(err)
	}
	figures, _ := filepath.Glob(filepath.Join(e.Out(), "small.*"))
	for _, path := range figures {
		fmt.Println(filepath.Base(path))
	}
	// Output:
	// small.pdf
	// small.png
	// small.svg
}
