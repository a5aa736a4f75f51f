package spec

import (
	"math"
	"strings"

	"gvcsr/internal/param"
	"gvcsr/registry"
)

// parameterDefinitions has, for each coder, learner and codec, what a map that names it may hold.
func parameterDefinitions() map[string]*schema {
	all := map[string]*schema{}
	for _, m := range registry.Coders() {
		all["coder-"+m.Name] = withParams(m.Title, m.Params())
		sweep := paramsSchema(m.Params(), gridOf)
		all["sweep-"+m.Name] = sweep
		all["coder-"+m.Name].Properties["sweep"] = orNull(oneOrMore(reference("sweep-" + m.Name)))
	}
	for _, m := range registry.Learners() {
		all["learner-"+m.Name] = withParams(m.Title, m.Params())
	}
	for _, codec := range registry.Codecs() {
		all["codec-"+codec.Info().Name] = withParams(codec.Info().Title, registry.CodecParams(codec))
	}
	return all
}

func withParams(title string, params []registry.Param) *schema {
	fixed := paramsSchema(params, func(value *schema) *schema { return value })
	return &schema{Description: title, Properties: map[string]*schema{"params": orNull(fixed)}}
}

func paramsSchema(params []registry.Param, wrap func(*schema) *schema) *schema {
	object := closedMap()
	// Null may strike out the inherited parameter of another method.
	object.Others = &schema{Type: []string{"null"}, Message: "The method has no parameter of this name."}
	for _, p := range params {
		object.Properties[p.Name] = described(orNull(wrap(valueSchema(p))), p.Help, p.Default)
	}
	return object
}

func valueSchema(p registry.Param) *schema {
	s := &schema{Type: []string{"number"}}
	switch p.Kind {
	case param.Switch:
		return &schema{Type: []string{"boolean"}}
	case param.Word:
		return &schema{Enum: strings.Fields(p.Choices)}
	case param.Words:
		return oneOrMore(&schema{Enum: strings.Fields(p.Choices)})
	case param.Count:
		s.Type = []string{"integer"}
	case param.Number:
	}
	lo, hi, open := p.Range.Bounds()
	switch {
	case open:
		s.Above = &lo
	case !math.IsInf(lo, 0):
		s.Minimum = &lo
	}
	if !math.IsInf(hi, 0) {
		s.Maximum = &hi
	}
	return s
}

// tieParameters makes a map that names a coder, a learner or a codec take only the parameters of that one.
// If it names none, another layer may, so any parameter passes.
func tieParameters(definitions map[string]*schema) {
	tie := func(section, key, role, name string) {
		names := &schema{Required: []string{key}, Properties: map[string]*schema{key: {Enum: []string{name}}}}
		rule := &schema{If: names, Then: reference(role + "-" + name)}
		definitions[section].AllOf = append(definitions[section].AllOf, rule)
	}
	for _, m := range registry.Coders() {
		tie("method", "coder", "coder", m.Name)
		tie("stage", "name", "coder", m.Name)
	}
	for _, m := range registry.Learners() {
		tie("dictionary", "learner", "learner", m.Name)
	}
	for _, codec := range registry.Codecs() {
		tie("method", "codec", "codec", codec.Info().Name)
	}
}

// methodsSchema takes a method under the name of a coder or a codec to be that one, unless it names another.
func methodsSchema() *schema {
	s := &schema{Type: []string{"object"}, Properties: map[string]*schema{}, Others: orNull(reference("method"))}
	namesAnother := &schema{AnyOf: []*schema{
		{Required: []string{"coder"}}, {Required: []string{"codec"}}, {Required: []string{"program"}},
	}}
	add := func(role, name, title string) {
		own := &schema{If: namesAnother, Else: reference(role + "-" + name)}
		s.Properties[name] = &schema{Description: title, AllOf: []*schema{s.Others, own}}
	}
	for _, m := range registry.Coders() {
		add("coder", m.Name, m.Title)
	}
	for _, codec := range registry.Codecs() {
		add("codec", codec.Info().Name, codec.Info().Title)
	}
	return s
}
