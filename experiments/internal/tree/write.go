package tree

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// YAML returns a document from which Parse gives an Equal node. Readers of
// YAML 1.1, such as PyYAML, and of YAML 1.2 find the same numbers and text in it.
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
		if n.quoted {
			return textNode(n.Text)
		}
		return plainNode(n.Text)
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
			y.Content = append(y.Content, textNode(f.Key), f.Value.yaml())
		}
		return y
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: n.Text, Tag: "!!null"}
	}
}

var (
	// Both versions of YAML read these as Decode does.
	agreed = regexp.MustCompile(`^([-+]?(0|[1-9]\d*)|([-+]?\d+\.\d*|\.\d+)([eE][-+]\d+)?|` +
		`true|True|TRUE|false|False|FALSE)$`)

	groupedInteger = regexp.MustCompile(`^[-+]?[1-9]\d*(_\d+)+$`)
	decimal        = regexp.MustCompile(`^[-+]?[\d_.]+([eE][-+]?\d+)?$`)

	// YAML 1.1 reads these as truth values, as numbers in base 2, 8, 16 or 60, as dates or as a special key.
	typedInYAML11 = regexp.MustCompile(`^((?i:y|n|yes|no|on|off)|=|<<|` +
		`[-+]?(0x[\da-fA-F_]+|0b[01_]+|[\d_.:]+([eE][-+]\d+)?)|` +
		`\d{4}-\d\d?-\d\d?([Tt ].*)?)$`)
)

// plainNode writes a value that may be a number. To YAML 1.1, 1e-2 is text and 010 is eight.
// Such numbers get a tag, and keep their spelling, since a label or a command may hold them.
func plainNode(text string) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	switch _, err := strconv.ParseFloat(text, 64); {
	case agreed.MatchString(text):
	case groupedInteger.MatchString(text):
		y.Tag, y.Style = "!!int", yaml.TaggedStyle
	case decimal.MatchString(text) && err == nil:
		y.Tag, y.Style = "!!float", yaml.TaggedStyle
	default:
		return textNode(text)
	}
	return y
}

// textNode writes a value that every reader takes for text.
func textNode(text string) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if y.ShortTag() != "!!str" || typedInYAML11.MatchString(text) || strings.HasPrefix(text, "?") ||
		strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) || invisible(r) }) {
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}
