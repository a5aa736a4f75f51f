package plan

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"gvcsr/baselines/learners"
	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/gram"
	"gvcsr/internal/matrixfile"
	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/sparse"
)

// atomOrder is part of a dictionary's key, since the cell holds the atoms in that order.
const atomOrder = "smoothest first"

// A Training is what a panel's learners start from.
type Training struct {
	panel  spec.Panel
	images []datasets.Image
	key    string
}

// Training returns the panel's patches and first atoms, which are cut and drawn when a learner needs them.
func (p *Plan) Training(panel spec.Panel) Training {
	t := Training{panel: panel, images: p.Corpus.Training(panel)}
	parts := []string{"patches", fmt.Sprint(panel.Patch, panel.Patches, panel.Seed), string(panel.DC)}
	for _, img := range t.images {
		parts = append(parts, img.SHA256)
	}
	t.key = NewKey(parts...).String()
	p.starts = append(p.starts, func() error {
		if _, _, err := t.start(); err != nil {
			return fmt.Errorf("training on %s: %w", strings.Join(panel.Train, ", "), err)
		}
		return nil
	})
	return t
}

// start cuts the patches anew for each caller: that takes milliseconds, and keeping them megabytes.
func (t Training) start() (*sparse.Signals, *sparse.Dictionary, error) {
	cut := datasets.TrainingPatches
	if t.panel.DC == spec.DCKept {
		cut = datasets.TrainingPatchesWithMeans
	}
	patches, err := cut(t.images, t.panel.Patch, t.panel.Patches, uint64(t.panel.Seed))
	if err != nil {
		return nil, nil, err
	}
	initial, err := learners.Initial(patches, t.panel.Atoms, uint64(t.panel.Seed))
	return patches, initial, err
}

// learned is the result of a training cell.
type learned struct {
	N      int
	Atoms  []float64
	Rounds []sparse.Round
}

// A Dictionary is a training cell. Its ID stands for its content, since training is deterministic.
type Dictionary struct {
	*work.Task[learned]
	ID work.Key

	// Once the cell is done, these give every caller the same dictionary and the same cache of its DᵀD.
	Atoms func() (*sparse.Dictionary, error)
	gram  func() *gram.Cache
}

// maxSharedAtoms bounds the dictionaries whose DᵀD is kept for the whole run: 32 MiB each.
const maxSharedAtoms = 2048

// shared returns a context under which coders compute DᵀD once between them. It is not for timed work.
func (d *Dictionary) shared(ctx context.Context) (context.Context, error) {
	atoms, err := d.Atoms()
	if err != nil || atoms.M() > maxSharedAtoms {
		return ctx, err
	}
	return gram.WithCache(ctx, d.gram()), nil
}

// Dictionary returns the cell for a method's dictionary, which other methods may share.
func (p *Plan) Dictionary(t Training, m spec.Method) (*Dictionary, error) {
	var given *sparse.Dictionary
	var recipe, name string
	if file := m.Dictionary.File; file != "" {
		var err error
		if given, err = readDictionary(file, t.panel.Patch*t.panel.Patch, t.panel.Atoms); err != nil {
			return nil, m.At.Errorf("%w", err)
		}
		content, _ := binary.Append(nil, binary.LittleEndian, given.Atoms()) // a []float64 cannot fail
		recipe, name = fmt.Sprintf("%x", sha256.Sum256(content)), filepath.Base(file)
		addTool(&p.Programs, "dictionary "+name, recipe)
	} else {
		recipe, name = p.LearnerRecipe(m.Dictionary)
	}
	key := NewKey("dictionary", t.key, strconv.Itoa(t.panel.Atoms), recipe, atomOrder)
	if d, ok := p.dictionaries[key]; ok {
		return d, nil
	}
	cell := work.Cell{
		Stage: work.Train, Name: cellName(fmt.Sprintf("%d atoms", t.panel.Atoms), name), Group: len(p.dictionaries),
		Cost: float64(t.panel.Atoms) * float64(t.panel.Patches), Key: work.Fixed(key), Threaded: true,
	}
	d := &Dictionary{ID: key, Task: work.New(cell, func(ctx context.Context) (learned, error) {
		return t.learn(ctx, m.Dictionary, given)
	})}
	d.Atoms = sync.OnceValues(func() (*sparse.Dictionary, error) { return sparse.NewDictionary(d.Result.N, d.Result.Atoms) })
	d.gram = sync.OnceValue(func() *gram.Cache {
		atoms, _ := d.Atoms() // shared has seen the error
		return gram.NewCache(atoms)
	})
	p.dictionaries[key] = d
	p.Collect(func(o *Outcome) {
		if atoms, err := d.Atoms(); err == nil {
			o.Pictures = append(o.Pictures, Picture{Kind: Atoms, Label: cell.Name, Image: plots.Atoms(atoms)})
		}
	})
	return d, nil
}

// LearnerRecipe returns a learner's part of a key, and its description.
func (p *Plan) LearnerRecipe(d spec.Dictionary) (recipe, name string) {
	recipe, name = p.Use(d.Learner, " (learner)"), joined(" ", d.Learner.Method().Name, d.Learner.String())
	if d.Stage != nil {
		recipe += " with " + p.Use(d.Stage.Values, "")
		name = joined(" ", name, "with", d.Stage.Values.Method().Name, d.Stage.Setting)
	}
	return recipe, name
}

// Use lists a method in the manifest, and returns its part of a key.
func (p *Plan) Use(v registry.Values, suffix string) string {
	addTool(&p.Methods, v.Method().Name+suffix, strconv.Itoa(v.Method().Version))
	return v.Key()
}

func readDictionary(file string, n, atoms int) (*sparse.Dictionary, error) {
	matrix, err := matrixfile.Read(file)
	if err != nil {
		return nil, err
	}
	if matrix.Rows != n || matrix.Cols != atoms {
		hint := fmt.Sprintf("set gamma to %g", float64(matrix.Cols)/float64(n))
		if matrix.Cols == n && matrix.Rows != n {
			hint = "it seems to be transposed"
		} else if matrix.Rows != n {
			hint = "set patch to the side of its atoms"
		}
		return nil, fmt.Errorf("%s is %d×%d, but patch and gamma ask for %d×%d; %s", file, matrix.Rows, matrix.Cols, n, atoms, hint)
	}
	d, err := sparse.NewDictionary(n, matrix.Data)
	if err != nil && matrix.RoundedFromUnitColumns() {
		d, err = sparse.NormalisedDictionary(n, matrix.Data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return d, nil
}

// learn trains a dictionary, unless one is given, and puts its smoothest atoms first.
func (t Training) learn(ctx context.Context, recipe spec.Dictionary, d *sparse.Dictionary) (result learned, err error) {
	if d == nil {
		d, result.Rounds, err = t.Learn(ctx, recipe)
	}
	if err != nil {
		return result, err
	}
	result.N, result.Atoms = d.N(), codec.SortByRoughness(d).Atoms()
	return result, nil
}

// Learn runs a learner, without the cache.
func (t Training) Learn(ctx context.Context, recipe spec.Dictionary) (*sparse.Dictionary, []sparse.Round, error) {
	patches, initial, err := t.start()
	if err != nil {
		return nil, nil, err
	}
	learner, err := recipe.Build()
	if err != nil {
		return nil, nil, err
	}
	var rounds []sparse.Round
	d, err := learner.Learn(ctx, initial, patches, func(r sparse.Round) { rounds = append(rounds, r) })
	return d, rounds, err
}
