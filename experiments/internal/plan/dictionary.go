package plan

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"gvcsr/baselines/learners"
	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/display"
	"gvcsr/internal/gram"
	"gvcsr/internal/matrixfile"
	"gvcsr/internal/process"
	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/sparse"
)

// atomOrder is part of a dictionary's key, since the cell holds the atoms in that order unless its recipe differs.
const atomOrder = "smoothest first"

// A training is what a learner starts from.
type training struct {
	panel  spec.Panel
	cut    codec.Cut
	images []datasets.Image
	key    string
}

// training returns a method's patches and first atoms, which are cut and drawn when its learner needs them.
func (p *Plan) training(panel spec.Panel, m spec.Method) training {
	panel.Patches = cmp.Or(m.Dictionary.Patches, panel.Patches)
	t := training{panel: panel, cut: panel.Cut(m), images: p.Corpus.Training(panel)}
	parts := []string{"patches", fmt.Sprint(panel.Patch, panel.Patches, panel.Seed), string(panel.DC), string(m.Domain)}
	for _, img := range t.images {
		parts = append(parts, img.SHA256)
	}
	t.key = NewKey(parts...).String()
	if m.Dictionary.IsLearned() {
		p.expect(t, m.Dictionary.Atoms)
	}
	return t
}

// A demand is the most atoms that are drawn from one training's patches.
type demand struct {
	training
	atoms int
}

func (p *Plan) expect(t training, atoms int) {
	i := slices.IndexFunc(p.demands, func(d demand) bool { return d.key == t.key })
	if i < 0 {
		p.demands = append(p.demands, demand{t, atoms})
		return
	}
	p.demands[i].atoms = max(p.demands[i].atoms, atoms)
}

// CheckTraining refuses training images that are too few or too flat for their dictionaries.
func (p *Plan) CheckTraining() error {
	for _, d := range p.demands {
		if _, _, err := d.start(learners.FromPatches, d.atoms); err != nil {
			return fmt.Errorf("training on %s: %w", strings.Join(d.panel.Train, ", "), err)
		}
	}
	return nil
}

// start cuts the patches anew for each caller, which is far quicker than any training and frees their memory.
func (t training) start(from learners.Start, atoms int) (*sparse.Signals, *sparse.Dictionary, error) {
	patches, err := datasets.CutTraining(t.images, t.cut, t.panel.Patches, uint64(t.panel.Seed))
	if err != nil {
		return nil, nil, err
	}
	initial, err := from.Dictionary(patches, atoms, uint64(t.panel.Seed))
	return patches, initial, err
}

// Learned is the result of a training cell.
type Learned struct {
	N       int
	Atoms   []float64
	Rounds  []sparse.Round
	Seconds float64 // that the learner took
}

// A Dictionary is a training cell.
type Dictionary struct {
	*work.Task[Learned]

	// ID stands for the atoms. For an outside learner, which may give others each time, it needs the cell to be done.
	ID func() string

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
func (p *Plan) Dictionary(panel spec.Panel, m spec.Method) (*Dictionary, error) {
	t := p.training(panel, m)
	from, err := p.source(panel, m)
	if err != nil {
		return nil, err
	}
	key := NewKey("dictionary", t.key, strconv.Itoa(from.atoms), from.recipe, atomOrder)
	if d, ok := p.dictionaries[key]; ok {
		return d, nil
	}
	cell := work.Cell{
		Stage: work.Train, Name: cellName(fmt.Sprintf("%d atoms", from.atoms), from.name), Group: len(p.dictionaries),
		Method: from.name, Key: work.Fixed(key), Threaded: true,
	}
	if m.Dictionary.IsLearned() {
		cell.Cost = trainingCost(t.panel, m.Dictionary)
	}
	d := &Dictionary{ID: key.String}
	if program := m.Dictionary.Program; program != nil {
		p.watch(&cell, program)
		d.ID = sync.OnceValue(func() string { return key.String() + hashOf(d.Result.Atoms) })
	}
	d.Task = work.New(cell, func(ctx context.Context) (Learned, error) {
		return t.learn(ctx, m.Dictionary, from.given)
	})
	d.Atoms = sync.OnceValues(func() (*sparse.Dictionary, error) {
		return sparse.NewDictionary(d.Result.N, d.Result.Atoms)
	})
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

// A source is where a dictionary comes from.
type source struct {
	recipe, name string // its part of a key, and its description
	atoms        int
	given        *sparse.Dictionary // of a file or a basis
}

// source lists the method's file or learner in the manifest, with a note if its size is not the panel's.
func (p *Plan) source(panel spec.Panel, m spec.Method) (from source, err error) {
	d, n := m.Dictionary, panel.Patch*panel.Patch
	from.atoms = d.Atoms
	switch {
	case d.Basis != "":
		from.given, err = basis(d, panel.Patch)
		if err != nil {
			return from, m.At.Errorf("%w", err)
		}
		from.recipe, from.name = hashOf(from.given.Atoms()), string(d.Basis)
	case d.File != "":
		from.given, err = readDictionary(d.File, n, d.Atoms)
		if err != nil {
			return from, m.At.Errorf("%w", err)
		}
		from.recipe, from.name, from.atoms = hashOf(from.given.Atoms()), filepath.Base(d.File), from.given.M()
		addTool(&p.Programs, "dictionary "+from.name, from.recipe)
	case d.Program != nil:
		from.recipe, err = p.identify("the learner of "+m.Name, d.Setting, d.Program)
		if err != nil {
			return from, m.At.Errorf("%w", err)
		}
		from.name = display.Joined(" ", "the learner of", m.Name, d.Setting)
	default:
		from.recipe, from.name = p.Use(d.Learner, " (learner)"), display.Joined(" ", d.Learner.Method().Name, d.Setting)
		if d.Stage != nil {
			from.recipe += " with " + p.Use(d.Stage.Values, "")
			from.name = display.Joined(" ", from.name, "with", d.Stage.Values.Method().Name, d.Stage.Setting)
		}
	}
	from.recipe = display.Joined(" ", from.recipe, d.Unusual())
	from.name = display.Joined(" ", from.name, d.Unusual(), domainSetting(m))
	if m.Domain == codec.Wavelet && d.File != "" {
		p.note("%s does not say in which domain it was trained, and is used in the wavelet domain.",
			filepath.Base(d.File))
	}
	if from.atoms != panel.Atoms && d.Basis == "" {
		p.note("“%s” has %d atoms (γ = %.3g) in place of the %d of the panel “%s”.",
			label(m), from.atoms, float64(from.atoms)/float64(n), panel.Atoms, panel.Label)
	}
	if d.IsLearned() && d.Patches != 0 && d.Patches != panel.Patches {
		p.note("“%s” is trained on %d patches in place of the %d of the panel “%s”.",
			label(m), d.Patches, panel.Patches, panel.Label)
	}
	if d.File != "" && panel.SeedName != "" {
		p.note("The dictionary of %s is one file, so the seeds affect only the method's tuning.", label(m))
	}
	return from, nil
}

// basis leaves out the first atom, which is flat, if the dictionary has no room for it.
func basis(d spec.Dictionary, side int) (*sparse.Dictionary, error) {
	whole, err := learners.DCT(side)
	if d.Basis == spec.OvercompleteDCT {
		whole, err = learners.OvercompleteDCT(side, d.Frequencies())
	}
	if err != nil {
		return nil, err
	}
	return sparse.NewDictionary(whole.N(), whole.Atoms()[(whole.M()-d.Atoms)*whole.N():])
}

// domainSetting names a method's domain among its settings, unless that is the usual one.
func domainSetting(m spec.Method) string {
	if m.Domain == codec.Pixel {
		return ""
	}
	return "domain=" + string(m.Domain)
}

// Timed returns a cell in which a method's learner runs alone, never from the cache.
func (p *Plan) Timed(panel spec.Panel, m spec.Method, name string) (*work.Task[Learned], error) {
	t := p.training(panel, m)
	if _, err := p.source(panel, m); err != nil {
		return nil, err
	}
	cell := p.NewCell(work.Time, panel, m.Name, name)
	cell.Method, cell.Cost = m.Name, trainingCost(t.panel, m.Dictionary)
	if program := m.Dictionary.Program; program != nil {
		p.watch(&cell, program)
	}
	return work.New(cell, func(ctx context.Context) (Learned, error) { return t.learn(ctx, m.Dictionary, nil) }), nil
}

func hashOf(atoms []float64) string {
	content, _ := binary.Append(nil, binary.LittleEndian, atoms) // a []float64 cannot fail
	return fmt.Sprintf("%x", sha256.Sum256(content))
}

// Use lists a method in the manifest, and returns its part of a key.
func (p *Plan) Use(v registry.Values, suffix string) string {
	addTool(&p.Methods, v.Method().Name+suffix, strconv.Itoa(v.Method().Version))
	return v.Key()
}

// readDictionary takes any number of atoms if atoms is 0.
func readDictionary(file string, n, atoms int) (*sparse.Dictionary, error) {
	matrix, err := matrixfile.Read(file)
	if err != nil {
		return nil, err
	}
	if atoms == 0 && matrix.Rows != n {
		const fault = "%s is %d×%d, but a patch has %d pixels; want a row for each pixel, and a column for each atom"
		return nil, fmt.Errorf(fault, file, matrix.Rows, matrix.Cols, n)
	}
	atoms = cmp.Or(atoms, matrix.Cols)
	if matrix.Rows != n || matrix.Cols != atoms {
		hint := fmt.Sprintf("set gamma to %g", float64(matrix.Cols)/float64(n))
		if matrix.Cols == n && matrix.Rows != n {
			hint = "it seems to be transposed"
		} else if matrix.Rows != n {
			hint = "set patch to the side of its atoms"
		}
		const fault = "%s is %d×%d, but patch and gamma ask for %d×%d; %s"
		return nil, fmt.Errorf(fault, file, matrix.Rows, matrix.Cols, n, atoms, hint)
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

// learn trains a dictionary, unless one is given, and puts its atoms in order.
func (t training) learn(ctx context.Context, recipe spec.Dictionary, d *sparse.Dictionary) (result Learned, err error) {
	if d == nil {
		d, err = t.train(ctx, recipe, &result)
	}
	if err != nil {
		return result, err
	}
	if recipe.Order != spec.Given {
		d = codec.SortByRoughness(d)
	}
	result.N, result.Atoms = d.N(), d.Atoms()
	return result, nil
}

// train runs a learner, and notes its rounds and its time in result.
func (t training) train(ctx context.Context, recipe spec.Dictionary, result *Learned) (*sparse.Dictionary, error) {
	patches, initial, err := t.start(recipe.Start, recipe.Atoms)
	if err != nil {
		return nil, err
	}
	learner, err := recipe.Build()
	if err != nil {
		return nil, err
	}
	var d *sparse.Dictionary
	ends := roundEnds(t.panel, recipe)
	// A learner in Go times its own rounds. A program's rounds have no times, so its processor time counts.
	elapsed := process.Metered(ctx, func(ctx context.Context) {
		d, err = learner.Learn(ctx, initial, patches, func(r sparse.Round) {
			result.Rounds = append(result.Rounds, r)
			work.Advance(ctx, ends[min(len(result.Rounds), len(ends))-1]/ends[len(ends)-1])
		})
	})
	for _, round := range result.Rounds {
		elapsed += round.Coding + round.Update
	}
	result.Seconds = elapsed.Seconds()
	return d, err
}
