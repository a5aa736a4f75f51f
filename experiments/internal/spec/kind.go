package spec

import (
	"slices"
	"strings"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/display"
)

// A Kind is a sort of experiment, as far as reading its spec goes.
type Kind interface{ Form() Form }

// Kinds returns a new value of each kind, the default first. Package kinds, which has them, sets it.
var Kinds func() []Kind

// A Form says what a spec of one kind may hold. Its lists of keys have spaces between them.
type Form struct {
	Name   string
	Needs  string // the keys that the spec must have
	May    string // those that it may have, beside the ones of every kind
	Method string // those that a method may have

	// Own lists the keys of Needs and May that no other kind has. Read takes a map of those that are given.
	Own    string
	Read   func(own *tree.Node) error
	Naming string // those of Own that list methods

	Series  []string // the names of its curves, if they are not those of its methods
	Sets    bool     // each test dataset is coded as a whole, in a panel of its own
	Figures string   // what follows the spec's name in the names of its further figures
	Tables  string   // the names of its tables, apart from those that compare curves
}

const commonKeys = "name title description notes kind seed claims tolerance style tables "

func (f Form) allows(key string) bool {
	return slices.Contains(strings.Fields(commonKeys+f.Needs+" "+f.May), key)
}

// Compares reports whether the kind's methods have rate-distortion curves, to be set against each other.
func (f Form) Compares() bool { return f.allows("plots") }

// Codes reports whether the kind has methods, and so does more with its images than show them.
func (f Form) Codes() bool { return f.allows("methods") }

// ofLearners reports whether the kind's methods are learners, and not coders or codecs.
func (f Form) ofLearners() bool {
	keys := strings.Fields(f.Method)
	return slices.Contains(keys, "dictionary") && !slices.Contains(keys, "coder")
}

// kindOf returns the kind that a spec names, or else the default with an error.
func kindOf(root *tree.Node) (Kind, error) {
	kinds, written := Kinds(), root.Get("kind")
	if written == nil {
		return kinds[0], nil
	}
	var names []string
	for _, kind := range kinds {
		if kind.Form().Name == written.Text {
			return kind, nil
		}
		names = append(names, kind.Form().Name)
	}
	return kinds[0], written.Errorf("kind: unknown value %q%s", written.Text, tree.Hint(written.Text, names))
}

// formOf serves the layers, which leave it to build to report an unknown kind.
func formOf(root *tree.Node) Form {
	kind, _ := kindOf(root)
	return kind.Form()
}

// withoutOwnKeys returns the keys of a spec that mean the same in every kind that has them.
func withoutOwnKeys(root *tree.Node) *tree.Node {
	for _, kind := range Kinds() {
		for key := range strings.FieldsSeq(kind.Form().Own) {
			root = root.Without(key)
		}
	}
	return root
}

// readOwn gives the kind its own keys.
func (f Form) readOwn(root *tree.Node) error {
	if f.Read == nil {
		return nil
	}
	keys := strings.Fields(f.Own)
	own := &tree.Node{Place: root.Place, Kind: tree.Map}
	for _, field := range root.Fields {
		// A misspelt one goes along, so that its error can suggest the right one.
		_, near := display.Closest(field.Key, keys)
		if slices.Contains(keys, field.Key) || near && !anyKindAllows(field.Key) {
			own.Fields = append(own.Fields, field)
		}
	}
	return f.Read(own)
}

// checkOwnMethods refuses a name in the kind's own keys that is no method's, or that stands there twice.
func (b *builder) checkOwnMethods(root *tree.Node) error {
	var names []string
	for key := range strings.FieldsSeq(b.Form.Naming) {
		for _, n := range root.Get(key).Each() {
			if slices.Contains(names, n.Text) {
				return n.Errorf("a spec of kind %s lists the method %s twice", b.Form.Name, n.Text)
			}
			if err := known(n.Place, "method", []string{n.Text}, b.written); err != nil {
				return err
			}
			names = append(names, n.Text)
		}
	}
	return nil
}

func anyKindAllows(key string) bool {
	return slices.ContainsFunc(Kinds(), func(kind Kind) bool { return kind.Form().allows(key) })
}
