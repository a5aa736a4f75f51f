package spec

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"gvcsr/codec"
	"gvcsr/experiments/internal/tree"
	"gvcsr/registry"
	"gvcsr/sparse"
)

// maxPatch is the upper end of Conditions.Patch.
const maxPatch = 32

type methodFile struct {
	Label      string          `key:"label"`
	LaTeX      *markup         `key:"latex"`
	Origin     registry.Origin `key:"origin" oneof:"paper baseline control ours"`
	Coder      *tree.Node      `key:"coder"`
	Program    *programFile    `key:"program"`
	Params     *tree.Node      `key:"params"`
	Sweep      *tree.Node      `key:"sweep"`
	Rates      Numbers         `key:"rates"`
	Nonzeros   Numbers         `key:"nonzeros"`
	Domain     codec.Domain    `key:"domain" oneof:"pixel wavelet"`
	Dictionary *tree.Node      `key:"dictionary"`
	Codec      *tree.Node      `key:"codec"`
	Settings   *tree.Node      `key:"settings"`
	Reference  float64         `key:"reference" range:"0..1e9"`
}

func (b *builder) methods(p Panel, keys panelKeys) ([]Method, error) {
	if err := keys.Methods.Want(tree.Map, "methods (each under its name, as in `omp-l: {sweep: ...}`)"); err != nil {
		return nil, err
	}
	var names, only []string
	for _, f := range keys.Methods.Fields {
		names = append(names, f.Key)
		if f.Value.Kind == tree.Null && f.Value.Text == "" {
			return nil, f.Errorf("%s has no value; write {} for a method with no keys, or null to leave it out", f.Key)
		}
	}
	for _, n := range keys.Only.Each() {
		if err := cmp.Or(n.Want(tree.Scalar, "only"), known(n.Place, "method", []string{n.Text}, names)); err != nil {
			return nil, err
		}
		only = append(only, n.Text)
	}
	var list []Method
	for _, f := range keys.Methods.Entries() {
		runs, room := keys.Only == nil || slices.Contains(only, f.Key), p
		if !runs { // it is checked as written, but need not fit this panel's sizes
			room.Patch, room.Atoms, room.Tuning.Budget = maxPatch, sparse.MaxAtoms, maxBudget
			room.Patches = 0
		}
		m, err := b.method(room, f, keys.Dictionary)
		if err != nil {
			return nil, err
		}
		b.swept += max(1, len(m.Sweep.Candidates))
		if b.swept > maxCandidates {
			return nil, f.Errorf("the methods of all panels together exceed the limit of %d candidates", maxCandidates)
		}
		if runs {
			list = append(list, m)
		}
	}
	return list, nil
}

func (b *builder) method(p Panel, entry tree.Field, dictionary *tree.Node) (m Method, err error) {
	var f methodFile
	if err := tree.Decode(entry.Value, "method "+entry.Key, &f); err != nil {
		return m, err
	}
	if !isLabel(entry.Key) || f.Label != "" && !isLabel(f.Label) {
		return m, entry.Errorf("a method's name and label must each be one line of at most 200 bytes")
	}
	allowed := strings.Fields("label latex origin " + b.Form.Method)
	for _, field := range entry.Value.Entries() {
		if !slices.Contains(allowed, field.Key) {
			return m, field.Errorf("a method in a spec of kind %s has no use for %s", b.Form.Name, field.Key)
		}
	}
	m = Method{
		Name: entry.Key, Label: f.Label, Origin: f.Origin, At: entry.Place,
		Rates: f.Rates, Nonzeros: f.Nonzeros, Reference: f.Reference,
	}
	m.LaTeX = string(valueOf(f.LaTeX))
	if len(m.Rates) == 0 {
		m.Rates = p.Tuning.Rates
	}
	ownName := entry.Word(entry.Key)
	switch {
	case b.Form.Sets:
		err = m.setCodec(f, ownName)
	case f.Codec != nil || f.Program.isCodec():
		for _, field := range entry.Value.Entries() {
			if !slices.Contains(strings.Fields("label latex origin codec program params settings"), field.Key) {
				return m, field.Errorf("a method with a codec has no use for %s", field.Key)
			}
		}
		m.Rates = nil
		err = m.setCodec(f, ownName)
	case f.Settings != nil:
		err = f.Settings.Errorf("only a method with a codec can have settings; for a sparse coder, " +
			"list the values under sweep")
	case b.Form.ofLearners():
		m.Dictionary, err = p.dictionary(dictionary, f.Dictionary, ownName)
		err = cmp.Or(err, b.checkRounds(m))
	default:
		m.Dictionary, err = p.dictionary(dictionary, f.Dictionary, entry.Word("ksvd"))
		if err == nil {
			p.Atoms = cmp.Or(m.Dictionary.Atoms, sparse.MaxAtoms)
			m.Sweep, err = p.sweep(f, ownName)
		}
		if m.Label == "" && m.Departs() && m.Name == m.Row().Name {
			m.Label = ChangedLabel
		}
	}
	if err != nil || m.IsCodec() {
		return m, err
	}
	m.Domain = cmp.Or(f.Domain, p.Domain)
	return m, p.checkDomain(m, gives(f.Dictionary, "file"))
}

// checkDomain refuses patches that the method's domain lacks, and a shared file that is meant for the other domain.
func (p Panel) checkDomain(m Method, ownFile bool) error {
	if err := p.Cut(m).Validate(); err != nil {
		return m.At.Errorf("%s: %w", m.Name, err)
	}
	if m.Domain != p.Domain && m.Dictionary.File != "" && !ownFile {
		return m.At.Errorf("%s is in the %s domain, but the dictionary's file is for the %s domain; "+
			"give the method a dictionary of its own", m.Name, m.Domain, p.Domain)
	}
	return nil
}

// values looks a method up and gives it its fixed parameters.
func (p Panel) values(
	name *tree.Node, lookUp func(string) (*registry.Method, error), params *tree.Node,
) (registry.Values, error) {
	if err := cmp.Or(name.Want(tree.Scalar, "a method's name"), params.Want(tree.Map, "params")); err != nil {
		return registry.Values{}, err
	}
	row, err := lookUp(name.Text)
	if err != nil {
		return registry.Values{}, name.Errorf("%w", err)
	}
	values := row.Values()
	for _, f := range params.Entries() {
		values, err = p.with(values, f.Key, f.Value)
		if err != nil {
			return values, err
		}
	}
	return values, nil
}

func (p Panel) with(v registry.Values, key string, n *tree.Node) (registry.Values, error) {
	if err := n.Want(tree.Scalar, key); err != nil {
		return v, errors.Join(err, errors.New("several values of a coder's parameter go under sweep"))
	}
	v, err := v.With(key, n.Text)
	if err != nil {
		return v, n.Errorf("%w", err)
	}
	if key == "sparsity" {
		err = p.checkSparsity(v, n.Place)
	}
	return v, err
}

func (p Panel) checkSparsity(v registry.Values, at tree.Place) error {
	if n, sparsity := p.Patch*p.Patch, v.Number("sparsity"); sparsity > float64(min(n, p.Atoms)) {
		const fault = "%s: a sparsity of %g is above the %d pixels of a patch or the %d atoms"
		return at.Errorf(fault, v.Method().Name, sparsity, n, p.Atoms)
	}
	return nil
}

func (m *Method) setCodec(f methodFile, ownName *tree.Node) error {
	err := f.Params.Want(tree.Map, "params")
	switch {
	case err != nil:
	case f.Program == nil:
		err = m.namedCodec(cmp.Or(f.Codec, ownName), f.Params)
	case f.Codec != nil:
		err = f.Codec.Errorf("a method has a codec or a program, not both")
	default:
		m.Codec, err = f.Program.codec(m.Name, f.Params.Entries())
	}
	if err != nil {
		return err
	}
	return m.setSettings(f.Settings)
}

func (m *Method) namedCodec(name, params *tree.Node) (err error) {
	if err := name.Want(tree.Scalar, "codec"); err != nil {
		return err
	}
	m.Codec, err = registry.Codec(name.Text)
	if err != nil {
		return name.Errorf("%w", err)
	}
	info := m.Codec.Info()
	if m.Label == "" && m.Name == info.Name {
		m.Label = info.Label
	}
	for _, f := range params.Entries() {
		items := []*tree.Node{f.Value}
		if f.Key == registry.Without {
			items = f.Value.Each()
		}
		var words []string
		for _, item := range items {
			if err := item.Want(tree.Scalar, f.Key); err != nil {
				return err
			}
			words = append(words, item.Text)
		}
		m.Codec, err = registry.CodecWith(m.Codec, f.Key, strings.Join(words, ","))
		if err != nil {
			return f.Errorf("%w", err)
		}
	}
	return nil
}

func (m *Method) setSettings(settings *tree.Node) (err error) {
	info := m.Codec.Info()
	m.Settings = info.Defaults
	if settings == nil && len(m.Settings) == 0 {
		return m.At.Errorf("%s needs settings: a list of values for {setting}, one for each point of its curve", m.Name)
	}
	if settings == nil {
		return nil
	}
	m.Settings, err = readNumbers(settings, "settings", info.Setting.Whole)
	if err != nil {
		return err
	}
	for _, setting := range m.Settings {
		if err := info.Check(setting); err != nil {
			return settings.Errorf("settings: %w", err)
		}
	}
	return nil
}
