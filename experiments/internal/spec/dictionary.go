package spec

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gvcsr/baselines/learners"
	"gvcsr/experiments/internal/external"
	"gvcsr/experiments/internal/tree"
	"gvcsr/registry"
	"gvcsr/sparse"
)

// A Dictionary is a Basis, or else is read from File, or else is learned by Program, or else by Learner.
type Dictionary struct {
	Basis   Basis
	File    string
	Program *external.Learner
	Learner registry.Values
	Stage   *Coder // replaces the Learner's own coding stage
	Start   learners.Start
	Patches int // to train on, if not as many as the panel has
	Order   Order

	Setting string // the parameters of the Program or the Learner, in words
	Atoms   int    // 0 for a method's own File, which may have any number
}

// An Order is that of a dictionary's atoms, on which rates depend.
type Order string

// The orders. The empty one stands for Smoothest.
const (
	Smoothest Order = "smoothest"
	Given     Order = "given" // by the learner, the file or the basis
)

// A Basis is a dictionary that is fixed by a formula.
type Basis string

// The bases. Where the means are coded apart, they go without their flat atom.
const (
	DCT             Basis = "dct"
	OvercompleteDCT Basis = "overcomplete-dct"
)

// IsLearned reports whether the dictionary comes from the training patches.
func (d Dictionary) IsLearned() bool { return d.Basis == "" && d.File == "" }

// Frequencies returns how many a Basis has along each side of a patch.
func (d Dictionary) Frequencies() int { return int(math.Round(math.Sqrt(float64(d.Atoms)))) }

type dictionaryFile struct {
	Basis   Basis        `key:"basis" oneof:"dct overcomplete-dct"`
	File    Path         `key:"file"`
	Program *programFile `key:"program"`
	Learner *tree.Node   `key:"learner"`
	Params  *tree.Node   `key:"params"`
	Coder   *struct {
		Name   *tree.Node `key:"name" required:"true"`
		Params *tree.Node `key:"params"`
	} `key:"coder"`
	Start   learners.Start `key:"start" oneof:"patches gaussian overcomplete-dct"`
	Order   Order          `key:"order" oneof:"smoothest given"`
	Patches int            `key:"patches" range:"1..4000000"`
	Atoms   int            `key:"atoms" range:"1..1e9"`
	Gamma   float64        `key:"gamma" range:"0.001..4096"`
}

// Unusual names the start, the number of patches and the order, where they are not the defaults.
func (d Dictionary) Unusual() string {
	var settings []string
	if d.IsLearned() && d.Start != learners.FromPatches {
		settings = append(settings, "start="+string(d.Start))
	}
	if d.IsLearned() && d.Patches != 0 {
		settings = append(settings, "patches="+strconv.Itoa(d.Patches))
	}
	if d.Order == Given {
		settings = append(settings, "order="+string(d.Order))
	}
	return strings.Join(settings, " ")
}

// Build returns the learner, with its coding stage.
func (d Dictionary) Build() (sparse.Learner, error) {
	if d.Program != nil {
		return d.Program, nil
	}
	if d.Stage == nil {
		return d.Learner.Learner(nil)
	}
	stage, err := d.Stage.Build()
	if err != nil {
		return nil, err
	}
	return d.Learner.Learner(stage)
}

// dictionary lays a method's own dictionary over the one that its panel shares. Either may be nil.
func (p Panel) dictionary(shared, own, defaultLearner *tree.Node) (d Dictionary, err error) {
	for _, key := range []string{"atoms", "gamma"} {
		if gives(shared, key) {
			return d, shared.Get(key).Errorf("%s can stand only in a method's own dictionary; "+
				"the size of the shared dictionary is set by the spec's gamma", key)
		}
	}
	if gives(shared, "patches") {
		return d, shared.Get("patches").Errorf("patches can stand only in a method's own dictionary; " +
			"the shared one is trained on the spec's patches")
	}
	var f dictionaryFile
	merged := tree.Merge(inherited(shared, own), own)
	if merged != nil {
		if err := tree.Decode(merged, "dictionary", &f); err != nil {
			return d, err
		}
	}
	if p.Patches != 0 { // or else the method does not run in this panel
		p.Patches = cmp.Or(f.Patches, p.Patches)
	}
	atoms, err := p.ownSize(f, own)
	if err != nil {
		return d, err
	}
	p.Atoms = cmp.Or(atoms, p.Atoms)
	switch {
	case f.Basis != "":
		d, err = p.basis(f.Basis, merged, atoms != 0)
		d.Order = f.Order
		return d, err
	case f.Program != nil:
		d, err = p.outsideLearner(f, merged, shared)
	case f.File != "" && atoms == 0 && gives(own, "file"):
		return Dictionary{File: string(f.File), Order: f.Order}, nil
	case f.File != "":
		d.File = string(f.File)
	default:
		d, err = p.learner(f, cmp.Or(f.Learner, defaultLearner))
	}
	d.Atoms, d.Start = p.Atoms, cmp.Or(f.Start, learners.FromPatches)
	d.Patches, d.Order = f.Patches, f.Order
	return d, err
}

// gives reports whether a map, which may be nil, has a key that null has not struck out.
func gives(n *tree.Node, key string) bool {
	return slices.ContainsFunc(n.Entries(), func(f tree.Field) bool { return f.Key == key })
}

// inherited takes out of the shared dictionary what a method's own replaces.
// Otherwise a curve would bear the name of a learner that never ran.
func inherited(shared, own *tree.Node) *tree.Node {
	if namesOtherSource(own) {
		shared = shared.Without("basis")
	}
	switch {
	case gives(own, "basis"):
		return nil
	case gives(own, "program"):
		return shared.Without("file").Without("learner").Without("coder")
	case gives(own, "learner"):
		return shared.Without("file").Without("program")
	case gives(own, "file"):
		return shared.Without("program")
	}
	return shared
}

func namesOtherSource(dictionary *tree.Node) bool {
	return gives(dictionary, "program") || gives(dictionary, "learner") || gives(dictionary, "file")
}

// rivalOf returns the path of what cannot stand beside a layer's dictionary, or nil.
func rivalOf(layer *tree.Node) []string {
	switch dictionary := layer.Get("dictionary"); {
	case gives(dictionary, "basis"):
		return []string{"dictionary"}
	case namesOtherSource(dictionary):
		return []string{"dictionary", "basis"}
	}
	return nil
}

// withoutRival takes from a layer what cannot stand beside the dictionary of the layer over it.
func withoutRival(base, over *tree.Node) *tree.Node {
	if rival := rivalOf(over); rival != nil {
		return base.Without(rival...)
	}
	return base
}

// ownSize returns the number of atoms that a dictionary asks for, or 0.
func (p Panel) ownSize(f dictionaryFile, own *tree.Node) (int, error) {
	atoms := cmp.Or(float64(f.Atoms), f.Gamma*float64(p.Patch*p.Patch))
	switch {
	case f.Atoms != 0 && f.Gamma != 0:
		return 0, own.Errorf("a dictionary has atoms or gamma, not both")
	case p.Patches == 0: // the method does not run in this panel
		return 0, nil
	case math.Abs(atoms-math.Round(atoms)) > 1e-6 || atoms > sparse.MaxAtoms:
		return 0, own.Errorf("the dictionary would have %g atoms; want a whole number up to %d", atoms, sparse.MaxAtoms)
	case f.File == "" && f.Basis == "" && cmp.Or(int(atoms), p.Atoms) > p.Patches:
		return 0, own.Errorf("more atoms (%d) than training patches (%d); raise patches",
			cmp.Or(int(atoms), p.Atoms), p.Patches)
	case f.Patches*p.Patch*p.Patch > maxValues:
		return 0, own.Errorf(tooManyPatches, f.Patches, p.Patch*p.Patch, maxValues)
	}
	return int(math.Round(atoms)), nil
}

// basis gives the overcomplete DCT the square number of atoms that is nearest to those asked for.
func (p Panel) basis(name Basis, merged *tree.Node, ownSize bool) (Dictionary, error) {
	for _, key := range []string{"learner", "file", "program", "coder", "patches", "params", "start"} {
		if gives(merged, key) {
			return Dictionary{}, merged.Get(key).Errorf("a dictionary with a basis has no use for %s; "+
				"set one of them to null", key)
		}
	}
	d, n := Dictionary{Basis: name, Atoms: p.Atoms}, p.Patch*p.Patch
	switch {
	case p.Patches == 0: // the method does not run in this panel
		return d, nil
	case name == DCT && ownSize:
		return d, merged.Errorf("the basis %s has an atom for each pixel of a patch; for more, use %s",
			DCT, OvercompleteDCT)
	case name == DCT:
		d.Atoms = n
	case d.Frequencies() <= p.Patch:
		return d, merged.Errorf("the basis %s needs more than %d atoms, not %d; raise gamma",
			name, n+p.Patch, d.Atoms)
	}
	d.Atoms = d.Frequencies() * d.Frequencies()
	if p.DC == DCRemoved {
		d.Atoms--
	}
	return d, nil
}

func (p Panel) outsideLearner(f dictionaryFile, merged, shared *tree.Node) (Dictionary, error) {
	for _, key := range []string{"learner", "file", "coder"} {
		if gives(merged, key) {
			return Dictionary{}, merged.Get(key).Errorf("a dictionary has a program or a %s, not both; "+
				"set one of them to null", key)
		}
	}
	if err := f.Params.Want(tree.Map, "params"); err != nil {
		return Dictionary{}, err
	}
	// Of the parameters that it inherits, a program takes those that its command names.
	params := slices.DeleteFunc(f.Params.Entries(), func(param tree.Field) bool {
		forAnother := merged != shared && shared.Get("params", param.Key) == param.Value
		return forAnother && !f.Program.takes(param.Key)
	})
	program, err := f.Program.single(params)
	learner := &external.Learner{Program: program, Seed: p.Seed}
	return Dictionary{Program: learner, Setting: inWords(params, program.Dir)}, err
}

func (p Panel) learner(f dictionaryFile, name *tree.Node) (d Dictionary, err error) {
	d.Learner, err = p.values(name, registry.Learner, f.Params)
	if err != nil {
		return d, err
	}
	d.Learner = d.Learner.FitTo(p.Patch*p.Patch, p.Atoms)
	if !d.Learner.Given("seed") {
		d.Learner, err = d.Learner.With("seed", strconv.FormatInt(p.Seed, 10))
		if err != nil {
			return d, name.Errorf("%w", err)
		}
	}
	d.Setting = d.Learner.String()
	if f.Coder != nil {
		values, err := p.values(f.Coder.Name, registry.Coder, f.Coder.Params)
		if err != nil {
			return d, err
		}
		stage, err := p.coder(values, nil, f.Coder.Name.Place)
		if err != nil {
			return d, err
		}
		d.Stage = &stage
	}
	_, err = d.Build()
	if err := cmp.Or(err, d.Learner.CheckLength(p.Patch*p.Patch)); err != nil {
		return d, name.Errorf("%w", err)
	}
	return d, p.checkSparsity(d.Learner, name.Place)
}

// checkRounds refuses, in a spec that shows learners' rounds, a dictionary that comes without any.
func (b *builder) checkRounds(m Method) error {
	switch d := m.Dictionary; {
	case !d.IsLearned():
		return m.At.Errorf("a spec of kind %s needs a learner, not a dictionary's file or basis", b.Form.Name)
	case d.Program != nil && !d.Program.ReportsRounds():
		return m.At.Errorf("a spec of kind %s shows a learner's rounds, so the command of %s needs {rounds}, "+
			"the file in which it writes each round's error, nonzeros and objective", b.Form.Name, m.Name)
	}
	return nil
}

// Untrained lists the methods whose dictionary is one file or basis under all of the panel's several seeds.
func (p Panel) Untrained() (names []string) {
	for _, m := range p.Methods {
		if len(p.Replicas) > 1 && !m.Dictionary.IsLearned() {
			names = append(names, m.Name)
		}
	}
	return names
}
