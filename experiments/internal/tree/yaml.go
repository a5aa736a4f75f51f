package tree

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// Limits on a document. The largest bundled spec is under a twentieth of MaxBytes.
const (
	MaxBytes  = 256 << 10
	MaxDepth  = 32
	MaxValues = 50_000 // with aliases expanded
	MaxKeys   = 1000   // in one map
)

// Parse reads one YAML document that starts at origin. If that has no line, neither have its nodes.
func Parse(origin Place, text []byte) (*Node, error) {
	r := reader{origin: origin}
	if len(text) > MaxBytes {
		return nil, r.at(0).Errorf("larger than the limit of %d KiB", MaxBytes>>10)
	}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var document, next yaml.Node
	switch err := decoder.Decode(&document); {
	case errors.Is(err, io.EOF):
		return &Node{Place: r.at(0)}, nil
	case err != nil:
		return nil, r.syntax(err)
	}
	switch err := decoder.Decode(&next); {
	case err == nil && next.Content[0].ShortTag() != "!!null":
		return nil, r.at(next.Line).Errorf("a second YAML document starts here; keep one to a file")
	case err != nil && !errors.Is(err, io.EOF):
		return nil, r.syntax(err)
	}
	return r.node(document.Content[0], 0)
}

type reader struct {
	origin Place
	values int
	bytes  int
}

func (r *reader) at(line int) Place {
	at := r.origin
	if at.Line > 0 {
		at.Line = line
	}
	return at
}

func (r *reader) syntax(err error) error {
	text, line := strings.TrimPrefix(err.Error(), "yaml: "), 0
	if rest, ok := strings.CutPrefix(text, "line "); ok {
		number, cause, _ := strings.Cut(rest, ": ")
		if n, err := strconv.Atoi(number); err == nil {
			text, line = cause, n
		}
	}
	if strings.Contains(text, "cannot start any token") {
		text += " (indent with spaces, not tabs, and quote text that starts with %, @ or `)"
	}
	return r.at(line).Errorf("not valid YAML: %s", text)
}

func (r *reader) node(y *yaml.Node, depth int) (*Node, error) {
	n := &Node{Place: r.at(y.Line)}
	r.values, r.bytes = r.values+1, r.bytes+len(y.Value)
	switch {
	case depth > MaxDepth:
		return nil, n.Errorf("nested deeper than the limit of %d", MaxDepth)
	case r.values > MaxValues || r.bytes > 2*MaxBytes:
		return nil, n.Errorf("with aliases expanded, past the limit of %d values or %d KiB", MaxValues, 2*MaxBytes>>10)
	case y.Kind == yaml.AliasNode:
		return r.node(y.Alias, depth+1)
	case !strings.HasPrefix(y.ShortTag(), "!!"):
		return nil, n.Errorf("the tag %s has no meaning here; quote text that starts with !", y.Tag)
	case y.Kind == yaml.MappingNode:
		return r.mapping(y, depth)
	case y.Kind == yaml.SequenceNode:
		n.Kind = List
		for _, child := range y.Content {
			item, err := r.node(child, depth+1)
			if err != nil {
				return nil, err
			}
			if item.Kind == Null {
				return nil, item.Errorf("a list holds a null (an empty entry)")
			}
			n.Items = append(n.Items, item)
		}
	case y.ShortTag() != "!!null":
		n.Kind, n.Text = Scalar, y.Value
	case y.Value != "":
		n.Text = "null"
	}
	return n, nil
}

func (r *reader) mapping(y *yaml.Node, depth int) (*Node, error) {
	n := &Node{Place: r.at(y.Line), Kind: Map}
	if len(y.Content) > 2*MaxKeys {
		return nil, n.Errorf("more keys than the limit of %d", MaxKeys)
	}
	var merged []*Node
	first := map[string]int{}
	for pair := range slices.Chunk(y.Content, 2) {
		key, at := pair[0], r.at(pair[0].Line)
		if key.Kind != yaml.ScalarNode {
			return nil, at.Errorf("a key must be plain text; quote text that holds { or [")
		}
		if line, seen := first[key.Value]; seen {
			return nil, at.Errorf("the key %q is repeated (first on line %d)", key.Value, line)
		}
		first[key.Value] = key.Line
		r.bytes += len(key.Value)
		value, err := r.node(pair[1], depth+1)
		switch {
		case err != nil:
			return nil, err
		case key.ShortTag() != "!!merge":
			n.Fields = append(n.Fields, Field{at, key.Value, value})
		case value.Kind == List:
			merged = value.Items
		default:
			merged = []*Node{value}
		}
	}
	for _, other := range merged {
		if other.Kind != Map {
			return nil, other.Errorf("<< merges only maps")
		}
		for _, f := range other.Fields {
			if _, seen := first[f.Key]; !seen {
				first[f.Key] = f.Line
				n.Fields = append(n.Fields, f)
			}
		}
	}
	return n, nil
}

// YAML returns a document from which Parse gives an Equal node.
func (n *Node) YAML() (string, error) {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := errors.Join(encoder.Encode(n.yaml()), encoder.Close()); err != nil {
		return "", fmt.Errorf("writing the spec: %w", err)
	}
	return text.String(), nil
}

func (n *Node) yaml() *yaml.Node {
	switch n.Kind {
	case Scalar:
		return scalar(n.Text)
	case List:
		y := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
		for _, item := range n.Items {
			if item.Kind != Scalar {
				y.Style = 0
			}
			y.Content = append(y.Content, item.yaml())
		}
		return y
	case Map:
		y := &yaml.Node{Kind: yaml.MappingNode}
		for _, f := range n.Fields {
			y.Content = append(y.Content, scalar(f.Key), f.Value.yaml())
		}
		return y
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: n.Text, Tag: "!!null"}
	}
}

func scalar(text string) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if y.ShortTag() == "!!null" || text == "<<" || strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}
