package spec

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gvcsr/experiments/internal/tree"
	"gvcsr/metrics"
	"gvcsr/registry"
)

// A shape is what may stand under a key: as JSON Schema, and in words for the reference.
type shape struct {
	*schema
	words string
}

// A spec's reader takes any single value for text, such as the label 4.
func textShape(words string) shape {
	return shape{&schema{Type: []string{"string", "number", "boolean"}}, words}
}

func patternShape(pattern, words string) shape {
	return shape{&schema{Type: []string{"string", "number"}, Pattern: pattern}, words}
}

func choiceShape(choices []string) shape {
	last := len(choices) - 1
	return shape{&schema{Enum: choices}, "`" + strings.Join(choices[:last], "`, `") + "` or `" + choices[last] + "`"}
}

func nameShape(names []string, words string) shape { return shape{&schema{Enum: names}, words} }

// listShape lets one value stand for a list of one, as the reader does.
func listShape(item shape) shape {
	return shape{oneOrMore(item.schema), item.words + ", or a list of such"}
}

func mapShape(entry shape) shape {
	s := &schema{Type: []string{"object"}, Others: orNull(entry.schema)}
	return shape{s, "a map; each entry is " + entry.words}
}

func sectionShape(s *section) shape {
	anchor := strings.NewReplacer(" ", "-", "'", "").Replace(strings.ToLower(s.Title))
	return shape{reference(s.name), fmt.Sprintf("[%s](#%s)", strings.ToLower(s.Title[:1])+s.Title[1:], anchor)}
}

// gridOf takes one value, a list of them, or a range.
func gridOf(value *schema) *schema { return byType("object", reference("range"), oneOrMore(value)) }

func gridShape() shape { return shape{gridOf(&schema{Type: []string{"number"}}), "[a grid](#a-grid)"} }

// namedShapes are those that keys.yaml can name beside its sections.
func (t keyTable) namedShapes() map[string]shape {
	var kinds, codecs []string
	for _, kind := range Kinds() {
		kinds = append(kinds, kind.Form().Name)
	}
	for _, codec := range registry.Codecs() {
		codecs = append(codecs, codec.Info().Name)
	}
	plots := []string{string(RateDistortion), string(SparsityDistortion), string(QualityTime), string(SizeTime)}
	for _, m := range metrics.All() {
		plots = append(plots, string(RatePlot(m)))
	}
	plot := &schema{AnyOf: []*schema{{Enum: plots}, {Type: []string{"string"}, Pattern: "^rate-"}}}
	metric := byType("object", reference("metric"), &schema{Enum: metricNames(metrics.All())})
	anyValue := textShape("").schema
	return map[string]shape{
		"text":           textShape("text"),
		"grid":           gridShape(),
		"kind":           choiceShape(kinds),
		"marker":         choiceShape(slices.Sorted(maps.Keys(markers))),
		"dash":           choiceShape(slices.Sorted(maps.Keys(dashes))),
		"coder":          nameShape(rowNames(registry.Coders()), "a coder's name"),
		"learner":        nameShape(rowNames(registry.Learners()), "a learner's name"),
		"codec":          nameShape(codecs, "a codec's name"),
		"plot":           {plot, "a plot's name"},
		"metric or name": {metric, "a name or " + sectionShape(t.named("metric")).words},
		"methods":        {reference("methods"), mapShape(sectionShape(t.named("method"))).words},
		"params":         {mapShape(shape{schema: oneOrMore(anyValue)}).schema, "a map of values"},
		"sweep":          {oneOrMore(mapShape(shape{schema: gridOf(anyValue)}).schema), "a map of [grids](#a-grid)"},
	}
}

func rowNames(rows []*registry.Method) (names []string) {
	for _, row := range rows {
		names = append(names, row.Name)
	}
	return names
}

// shapeOf returns what may stand under a key.
func (t keyTable) shapeOf(k keyRow) (s shape, err error) {
	if k.Holds != "" {
		s, err = t.held(k.Holds)
	} else {
		s, err = t.typeShape(k.field.Type, k.field.Tag)
	}
	if err != nil {
		return s, fmt.Errorf("keys.yaml, at the key %s: %w", k.name, err)
	}
	return s, nil
}

func (t keyTable) held(holds string) (shape, error) {
	for prefix, wrap := range map[string]func(shape) shape{"list of ": listShape, "map of ": mapShape} {
		if inner, ok := strings.CutPrefix(holds, prefix); ok {
			s, err := t.held(inner)
			return wrap(s), err
		}
	}
	if s := t.named(holds); s != nil {
		return sectionShape(s), nil
	}
	if s, ok := t.namedShapes()[holds]; ok {
		return s, nil
	}
	return textShape(""), fmt.Errorf("%q is neither a section nor a named shape", holds)
}

// typeShape follows tree.Decode.
func (t keyTable) typeShape(typ reflect.Type, tag reflect.StructTag) (shape, error) {
	switch typ {
	case reflect.TypeFor[*tree.Node]():
		return textShape(""), fmt.Errorf("say what the %v holds", typ)
	case reflect.TypeFor[Numbers](), reflect.TypeFor[Ladder]():
		return gridShape(), nil
	case reflect.TypeFor[Path]():
		return textShape("a path"), nil
	case reflect.TypeFor[ink]():
		return textShape("a name from CSS, or a code"), nil
	case reflect.TypeFor[duration]():
		return patternShape(`^([0-9.]+(ns|us|µs|ms|s|m|h)?)+$`, "a time such as `90s` or `5m`"), nil
	case reflect.TypeFor[percent]():
		return patternShape(`^(0|[0-9.eE+-]+ *%)$`, "a percentage such as `0.1%`"), nil
	case reflect.TypeFor[axisRange](), reflect.TypeFor[RateRange]():
		ends := &schema{Type: []string{"array", "string"}, Items: &schema{Type: []string{"number"}}}
		return shape{ends, "two numbers, as in `[0.2, 1]`"}, nil
	}
	switch choices := strings.Fields(tag.Get("oneof")); typ.Kind() {
	case reflect.Pointer:
		return t.typeShape(typ.Elem(), tag)
	case reflect.Slice:
		item, err := t.typeShape(typ.Elem(), tag)
		return listShape(item), err
	case reflect.Struct:
		s := t.find(func(s *section) bool { return len(s.structs) == 1 && s.structs[0].Type() == typ })
		if s == nil {
			return textShape(""), fmt.Errorf("%v needs a section, and a row in sectionStructs", typ)
		}
		return sectionShape(s), nil
	case reflect.Bool:
		return shape{&schema{Type: []string{"boolean"}}, "`true` or `false`"}, nil
	case reflect.String:
		if len(choices) > 0 {
			return choiceShape(choices), nil
		}
		return textShape("text"), nil
	default:
		return numberShape(typ.Kind() != reflect.Float64, tag.Get("range")), nil
	}
}

func numberShape(whole bool, bounds string) shape {
	s := shape{&schema{Type: []string{"number"}}, "a number"}
	if whole {
		s = shape{&schema{Type: []string{"integer"}}, "a whole number"}
	}
	if from, to, ok := strings.Cut(bounds, ".."); ok {
		lo, _ := strconv.ParseFloat(from, 64) // tags are constants
		hi, _ := strconv.ParseFloat(to, 64)
		s.Minimum, s.Maximum = &lo, &hi
		s.words += " from " + from + " to " + to
	}
	return s
}
