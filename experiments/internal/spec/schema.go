package spec

import (
	"encoding/json"
	"regexp"
)

// A schema has the keywords of JSON Schema, draft 7, that a spec needs.
type schema struct {
	Dialect     string `json:"$schema,omitempty"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`
	Message     string `json:"errorMessage,omitempty"` // editors show it in place of their own
	Ref         string `json:"$ref,omitempty"`

	Type    []string `json:"type,omitempty"`
	Enum    []string `json:"enum,omitempty"`
	Pattern string   `json:"pattern,omitempty"`
	Minimum *float64 `json:"minimum,omitempty"`
	Above   *float64 `json:"exclusiveMinimum,omitempty"`
	Maximum *float64 `json:"maximum,omitempty"`

	Items      *schema            `json:"items,omitempty"`
	Properties map[string]*schema `json:"properties,omitempty"`
	Others     *schema            `json:"additionalProperties,omitempty"`
	Required   []string           `json:"required,omitempty"`

	AllOf []*schema `json:"allOf,omitempty"`
	AnyOf []*schema `json:"anyOf,omitempty"`
	If    *schema   `json:"if,omitempty"`
	Then  *schema   `json:"then,omitempty"`
	Else  *schema   `json:"else,omitempty"`

	Definitions map[string]*schema `json:"definitions,omitempty"`

	never bool // nothing matches it
}

// MarshalJSON writes the schema that nothing matches as false, for which editors have their clearest message.
func (s *schema) MarshalJSON() ([]byte, error) {
	if s.never {
		return []byte("false"), nil
	}
	type plain schema
	return json.Marshal((*plain)(s))
}

func reference(name string) *schema { return &schema{Ref: "#/definitions/" + name} }

// byType chooses between two schemas. Unlike anyOf, it lets a validator say what is wrong within the chosen one.
func byType(name string, then, otherwise *schema) *schema {
	return &schema{If: &schema{Type: []string{name}}, Then: then, Else: otherwise}
}

func oneOrMore(item *schema) *schema { return byType("array", &schema{Items: item}, item) }

// orNull also takes the null that strikes out an inherited value.
func orNull(s *schema) *schema {
	if s.Type == nil || s.Enum != nil {
		return byType("null", nil, s)
	}
	out := *s
	out.Type = append([]string{"null"}, s.Type...)
	return &out
}

func closedMap() *schema {
	return &schema{Type: []string{"object"}, Properties: map[string]*schema{}, Others: &schema{never: true}}
}

var markdownLink = regexp.MustCompile(`\[([^]]+)]\([^)]+\)`)

// described returns s with a text for an editor's tooltip.
func described(s *schema, about, defaultText string) *schema {
	out := *s
	if s.Ref != "" { // draft 7 ignores all that stands beside a reference
		out = schema{AllOf: []*schema{s}}
	}
	out.Description = markdownLink.ReplaceAllString(about, "$1")
	if defaultText != "" {
		out.Description += " Default: " + defaultText + "."
	}
	return &out
}

// Schema returns the JSON Schema of a spec, with the parameters of every method that is registered.
// It checks names, types and ranges. What depends on several keys or layers is left to [Document.Resolve].
func Schema() ([]byte, error) {
	table, err := readKeyTable(keysText)
	if err != nil {
		return nil, err
	}
	definitions := parameterDefinitions()
	for _, s := range table {
		if s.name == kindsSection || table.isIncluded(s) {
			continue
		}
		definitions[s.name], err = table.sectionSchema(s)
		if err != nil {
			return nil, err
		}
	}
	definitions["methods"] = methodsSchema()
	tieParameters(definitions)
	text, err := json.MarshalIndent(&schema{
		Dialect: "http://json-schema.org/draft-07/schema#", Title: "An experiment of gvcsr",
		AllOf: []*schema{reference("spec")}, Definitions: definitions,
	}, "", " ")
	return append(text, '\n'), err
}

func (t keyTable) sectionSchema(s *section) (*schema, error) {
	object := closedMap()
	for _, k := range t.allKeys(s) {
		value, err := t.shapeOf(k)
		if err != nil {
			return nil, err
		}
		if k.mayBeNull() {
			value.schema = orNull(value.schema)
		}
		object.Properties[k.name] = described(value.schema, k.About, k.defaultText())
		if k.name == "colour" {
			object.Properties["color"] = object.Properties[k.name]
		}
		if s.Unmerged && k.required() {
			object.Required = append(object.Required, k.name)
		}
	}
	return object, nil
}
