// Package tree holds a YAML document as immutable nodes that remember where they were
// written, so that documents can be layered and a fault still be reported at its line.
// Start at Parse; Merge lays one document over another, and Decode fills a struct.
package tree

import (
	"fmt"
	"slices"
)

// Kind is the shape of a Node.
type Kind int

// The shapes of a Node.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// A Place is a line of a file, or a source without lines such as a flag.
type Place struct {
	Source string
	Line   int
	Dir    string // the folder from which relative paths start
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.Source
	}
	return fmt.Sprintf("%s:%d", p.Source, p.Line)
}

// Errorf returns an error that begins with the place.
func (p Place) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", p, fmt.Errorf(format, args...))
}

// A Node is a value of a document.
type Node struct {
	Place
	Kind   Kind
	Text   string  // of a Scalar; of a Null, "null" if that was written out
	Items  []*Node // of a List
	Fields []Field // of a Map, in the order written

	quoted bool // so that other readers of [Node.YAML] take it for text
}

// A Field is an entry of a Map.
type Field struct {
	Place
	Key   string
	Value *Node
}

// Word returns a Scalar that holds text.
func (p Place) Word(text string) *Node { return &Node{Place: p, Kind: Scalar, Text: text} }

// Get returns the value at a path of keys, or nil. The receiver may be nil.
func (n *Node) Get(path ...string) *Node {
	if n == nil || len(path) == 0 {
		return n
	}
	if i := n.index(path[0]); i >= 0 {
		return n.Fields[i].Value.Get(path[1:]...)
	}
	return nil
}

func (n *Node) index(key string) int {
	return slices.IndexFunc(n.Fields, func(f Field) bool { return f.Key == key })
}

// Entries returns the fields of a Map that null has not struck out. The receiver may be nil.
func (n *Node) Entries() []Field {
	if n == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(n.Fields), func(f Field) bool { return f.Value.Kind == Null })
}

// With returns a Map like n in which value stands at path. The receiver may be nil.
func (n *Node) With(value *Node, path ...string) *Node {
	if len(path) == 0 {
		return value
	}
	out := &Node{Place: value.Place, Kind: Map}
	if n != nil && n.Kind == Map {
		out.Place, out.Fields = n.Place, slices.Clone(n.Fields)
	}
	if i := out.index(path[0]); i >= 0 {
		out.Fields[i].Value = out.Fields[i].Value.With(value, path[1:]...)
	} else {
		out.Fields = append(out.Fields, Field{value.Place, path[0], (*Node)(nil).With(value, path[1:]...)})
	}
	return out
}

// Without returns a node like n that has nothing at path.
func (n *Node) Without(path ...string) *Node {
	if n.Get(path...) == nil {
		return n
	}
	if len(path) > 1 {
		return n.With(n.Get(path[0]).Without(path[1:]...), path[0])
	}
	i := n.index(path[0])
	return &Node{Place: n.Place, Kind: Map, Fields: slices.Concat(n.Fields[:i], n.Fields[i+1:])}
}

// Merge lays over on base. Maps merge key by key; anything else replaces. Either may be nil.
func Merge(base, over *Node) *Node {
	if over == nil {
		return base
	}
	if base == nil || base.Kind != Map || over.Kind != Map {
		return over
	}
	out := &Node{Place: over.Place, Kind: Map, Fields: slices.Clone(base.Fields)}
	position := make(map[string]int, len(base.Fields))
	for i, f := range base.Fields {
		position[f.Key] = i
	}
	for _, f := range over.Fields {
		if i, ok := position[f.Key]; ok {
			out.Fields[i] = Field{f.Place, f.Key, Merge(out.Fields[i].Value, f.Value)}
		} else {
			out.Fields = append(out.Fields, f)
		}
	}
	return out
}

// Equal reports whether two nodes hold the same, wherever they were written.
func Equal(a, b *Node) bool {
	return a.Kind == b.Kind && a.Text == b.Text && slices.EqualFunc(a.Items, b.Items, Equal) &&
		slices.EqualFunc(a.Fields, b.Fields, func(f, g Field) bool { return f.Key == g.Key && Equal(f.Value, g.Value) })
}
