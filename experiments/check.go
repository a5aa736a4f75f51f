package experiments

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/golden"
)

// Update is Run without cached results. It records the numbers as golden.
func (e *Experiment) Update(ctx context.Context) error {
	path := e.goldenPath()
	if golden.IsForeign(path) {
		return invalid(fmt.Errorf("%s exists and holds no golden numbers; name another file with -golden", path))
	}
	now, err := e.freshNumbers(ctx, e.options.Stdout)
	if err != nil {
		return err
	}
	if err := now.Write(path); err != nil {
		return err
	}
	e.options.Progress.Notice("recorded the golden numbers in " + path)
	return nil
}

// Check is Run without cached results. It compares the numbers with the golden ones,
// prints what moved, and writes that as check.md and check.xml too.
func (e *Experiment) Check(ctx context.Context) error {
	old, err := e.readGolden()
	if err != nil {
		return err
	}
	now, err := e.freshNumbers(ctx, io.Discard)
	if err != nil {
		return err
	}
	comparison := golden.Compare(old, now, e.spec.Tolerance)
	_, err = io.WriteString(e.options.Stdout, comparison.Text())
	if err = errors.Join(err, comparison.Save(e.Out())); err != nil || comparison.Passed() {
		return err
	}
	e.entry.Failure = ErrRegression.Error()
	return fmt.Errorf("%w; if that is meant, record them anew with -update", ErrRegression)
}

func (e *Experiment) freshNumbers(ctx context.Context, tables io.Writer) (golden.Golden, error) {
	run, err := e.run(ctx, "", tables)
	if err != nil {
		return golden.Golden{}, err
	}
	data := slices.Clone(e.manifest.Datasets)
	for i := range data { // the numbers must hold in another checkout
		data[i].Name = filepath.Base(data[i].Name)
	}
	return golden.New(e.Name(), e.manifest.Quick, data, run.Records), nil
}

// goldenName keeps apart the numbers of a quick and a full run, and of the real data and the fallback.
func (e *Experiment) goldenName() string {
	name := e.Name()
	if e.manifest.Quick {
		name += ".quick"
	}
	if corpus.FellBack(e.manifest.Datasets) {
		name += ".sample"
	}
	return name + ".csv"
}

// goldenPath lies beside the spec. A bundled spec lies in the source tree
// if that is the working directory, and otherwise in the working directory.
func (e *Experiment) goldenPath() string {
	if e.options.Golden != "" {
		return e.options.Golden
	}
	dir := e.manifest.SpecDir
	if _, err := os.Stat(filepath.Join("experiments", "golden")); dir == "" && err == nil {
		dir = "experiments"
	}
	return filepath.Join(dir, "golden", e.goldenName())
}

func (e *Experiment) readGolden() (golden.Golden, error) {
	path := e.goldenPath()
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return golden.Read(path)
	}
	if e.options.Golden == "" && e.manifest.SpecDir == "" {
		if text, err := bundled.ReadFile("golden/" + e.goldenName()); err == nil {
			return golden.Parse("the bundled "+e.goldenName(), text)
		}
	}
	return golden.Golden{}, fmt.Errorf("%s has no golden numbers for this data and size: %s does not exist; record them with -update", e.Name(), path)
}
