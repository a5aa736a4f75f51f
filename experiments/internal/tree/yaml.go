package tree

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"testing/iotest"
	"unicode"
	"unicode/utf8"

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
	r := reader{origin: origin, text: string(text)}
	if len(text) > MaxBytes {
		return nil, r.at(0).Errorf("larger than the limit of %d KiB", MaxBytes>>10)
	}
	// Fed byte by byte, the library stops reading just past a fault.
	unread := bytes.NewReader(text)
	decoder := yaml.NewDecoder(iotest.OneByteReader(unread))
	var document, next yaml.Node
	err := decoder.Decode(&document)
	if errors.Is(err, io.EOF) {
		return &Node{Place: r.at(0)}, nil
	}
	if err == nil {
		err = decoder.Decode(&next)
	}
	switch {
	case err == nil && next.Content[0].ShortTag() != "!!null":
		return nil, r.at(next.Line).Errorf("a second YAML document starts here; keep one to a file")
	case err != nil && !errors.Is(err, io.EOF):
		return nil, r.syntax(err, len(text)-unread.Len())
	}
	return r.node(document.Content[0], 0)
}

type reader struct {
	origin Place
	text   string
	lines  []string // of text, once needed

	// What has been read, with aliases expanded.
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

// plain reports a scalar without quotes, in which invisible characters are slips.
func plain(y *yaml.Node) bool { return y.Style&^yaml.TaggedStyle == 0 }

// scalar drops the invisible characters around a plain value, unless they hid some syntax.
func scalar(n *Node, y *yaml.Node) error {
	n.Kind, n.Text = Scalar, y.Value
	n.quoted = !plain(y) || y.Style != 0 && y.Tag == "!!str"
	if !plain(y) {
		return nil
	}
	n.Text = strings.TrimFunc(y.Value, isBlank)
	start, _ := utf8.DecodeRuneInString(y.Value)
	if invisible(start) && (n.Text == "" || strings.ContainsAny(n.Text[:1], `[{"'&*|>#`)) {
		return n.Errorf("the value starts with %s", firstLookalike(string(start)))
	}
	return nil
}

// key refuses the slips that leave a text valid YAML, but with another meaning.
func (r *reader) key(in, key, value *yaml.Node) (string, error) {
	at, name := r.at(key.Line), strings.TrimFunc(key.Value, isBlank)
	aloneInBraces := in.Style&yaml.FlowStyle != 0 && value.ShortTag() == "!!null" && value.Value == ""
	switch {
	case key.Kind != yaml.ScalarNode:
		return "", at.Errorf("a key must be plain text; quote text that holds { or [")
	case !plain(key):
		return key.Value, nil
	case strings.ContainsFunc(key.Value[:strings.Index(key.Value, name)], unicode.IsSpace):
		return "", at.Errorf("this line is indented with %s", firstLookalike(key.Value))
	case aloneInBraces && !strings.Contains(r.line(key.Line), key.Value+":"):
		cure := cmp.Or(slip(key.Value), "; quote text that holds a comma, and write numbers with a decimal point")
		return "", at.Errorf("%q has no colon and no value%s", key.Value, cure)
	case runOnKey.MatchString(name):
		return "", at.Errorf("%q reads as one key; a key ends with a colon and a space after it", name)
	case strings.ContainsFunc(name, invisible) && strings.Contains(name, ":"):
		return "", at.Errorf("the key %q holds %s", key.Value, firstLookalike(name))
	}
	return name, nil
}

// line returns the text of a line, counted from 1.
func (r *reader) line(number int) string {
	if r.lines == nil {
		r.lines = strings.Split(r.text, "\n")
	}
	return r.lines[min(number, len(r.lines))-1]
}

func (r *reader) node(y *yaml.Node, depth int) (*Node, error) {
	n := &Node{Place: r.at(y.Line)}
	r.values, r.bytes = r.values+1, r.bytes+len(y.Value)
	switch {
	case depth > MaxDepth:
		return nil, n.Errorf("nested deeper than the limit of %d", MaxDepth)
	case r.values > MaxValues || r.bytes > 2*MaxBytes:
		return nil, n.Errorf("with its aliases expanded, the file exceeds the limit of %d values or %d KiB",
			MaxValues, 2*MaxBytes>>10)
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
		return n, scalar(n, y)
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
		name, err := r.key(y, key, pair[1])
		if err != nil {
			return nil, err
		}
		if line, seen := first[name]; seen {
			return nil, at.Errorf("the key %q is repeated (first on line %d)", name, line)
		}
		first[name] = key.Line
		r.bytes += len(key.Value)
		value, err := r.node(pair[1], depth+1)
		switch {
		case err != nil:
			return nil, err
		case key.ShortTag() != "!!merge":
			n.Fields = append(n.Fields, Field{at, name, value})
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
