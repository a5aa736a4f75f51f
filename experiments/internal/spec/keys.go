package spec

import (
	_ "embed" // for keys.yaml
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"gvcsr/experiments/internal/tree"
)

//go:embed keys.yaml
var keysText []byte

// kindsSection describes the values of the key kind, and not keys.
const kindsSection = "kinds"

// sectionStructs returns, for each section of keys.yaml, the structs that read its keys, at their defaults.
func sectionStructs() map[string][]reflect.Value {
	f := defaults()
	all := map[string][]reflect.Value{
		"spec":       {reflect.ValueOf(f)},
		"conditions": {reflect.ValueOf(f.panelKeys)},
		"tuning":     {reflect.ValueOf(f.Tuning)},
		"tolerance":  {reflect.ValueOf(f.Tolerance)},
		"method":     {reflect.ValueOf(methodFile{})},
		"dictionary": {reflect.ValueOf(dictionaryFile{})},
		"stage":      {reflect.Zero(reflect.TypeOf(dictionaryFile{}.Coder).Elem())},
		"range":      {reflect.ValueOf(geometric{})},
		"program":    {reflect.ValueOf(programFile{})},
		"metric":     {reflect.ValueOf(defaultMetric())},
		"claim":      {reflect.ValueOf(claimFile{})},
		"panel":      {reflect.ValueOf(panelFile{})},
		"swept":      {reflect.ValueOf(Swept{})},
		"figure":     {reflect.ValueOf(viewFile{})},
		"style":      {reflect.ValueOf(styleFile{})},
		"pen":        {reflect.ValueOf(penFile{})},
		"table":      {reflect.ValueOf(tableFile{})},
		"overlay":    {reflect.ValueOf(Overlay{})},
	}
	for _, kind := range Kinds() {
		all["own"] = append(all["own"], reflect.Indirect(reflect.ValueOf(kind)))
	}
	return all
}

// A section is one sort of map in a spec, such as a method or a claim.
type section struct {
	Title    string     `key:"title" required:"true"`
	About    string     `key:"about"`
	Includes []string   `key:"includes"` // sections whose keys it has too
	Unmerged bool       `key:"unmerged"` // it stands in a list, so no other layer can supply a required key
	Rows     *tree.Node `key:"keys" required:"true"`

	name    string
	structs []reflect.Value
	keys    []keyRow
}

// A keyRow is a row of keys.yaml, with the field that reads the key.
type keyRow struct {
	About   string `key:"about" required:"true"`
	Default string `key:"default"`
	Holds   string `key:"holds"`

	name  string
	field reflect.StructField
	value reflect.Value
}

// A keyTable is keys.yaml joined with the structs.
type keyTable []*section

// readKeyTable fails if a struct reads a key that the text does not describe, or the reverse.
func readKeyTable(text []byte) (keyTable, error) {
	root, err := tree.Parse(tree.Place{Source: "keys.yaml", Line: 1}, text)
	if err != nil {
		return nil, err
	}
	var table keyTable
	structs := sectionStructs()
	for _, entry := range root.Fields {
		s := &section{name: entry.Key, structs: structs[entry.Key]}
		if err := tree.Decode(entry.Value, entry.Key, s); err != nil {
			return nil, err
		}
		for _, row := range s.Rows.Fields {
			k := keyRow{name: row.Key}
			if err := tree.Decode(row.Value, row.Key, &k); err != nil {
				return nil, err
			}
			s.keys = append(s.keys, k)
		}
		table = append(table, s)
	}
	var faults []error
	for _, s := range table {
		faults = append(faults, table.join(s))
	}
	return table, errors.Join(faults...)
}

// join gives each of a section's rows its field.
func (t keyTable) join(s *section) error {
	var faults []error
	for _, holder := range s.structs {
		for _, field := range reflect.VisibleFields(holder.Type()) {
			name := field.Tag.Get("key")
			isIt := func(k keyRow) bool { return k.name == name }
			if i := slices.IndexFunc(s.keys, isIt); i >= 0 {
				s.keys[i].field, s.keys[i].value = field, holder.FieldByIndex(field.Index)
			} else if name != "" && !slices.ContainsFunc(t.allKeys(s), isIt) {
				faults = append(faults, fmt.Errorf("keys.yaml does not describe the key %s of %s", name, s.name))
			}
		}
	}
	for _, k := range s.keys {
		if !k.value.IsValid() && s.name != kindsSection {
			faults = append(faults, fmt.Errorf("keys.yaml describes %s in %s, which nothing reads", k.name, s.name))
		}
	}
	return errors.Join(faults...)
}

func (t keyTable) find(matches func(*section) bool) *section {
	if i := slices.IndexFunc(t, matches); i >= 0 {
		return t[i]
	}
	return nil
}

func (t keyTable) named(name string) *section {
	return t.find(func(s *section) bool { return s.name == name })
}

// allKeys returns a section's own keys, and those that it includes.
func (t keyTable) allKeys(s *section) []keyRow {
	keys := slices.Clone(s.keys)
	for _, name := range s.Includes {
		keys = append(keys, t.named(name).keys...)
	}
	return keys
}

func (k keyRow) required() bool { return k.field.Tag.Get("required") != "" }

// defaultText gives the key's default in Markdown, or nothing if it has none.
func (k keyRow) defaultText() string {
	kind := k.value.Kind()
	switch {
	case k.Default != "":
		return k.Default
	case kind == reflect.Struct, kind != reflect.Bool && k.value.IsZero():
		return ""
	case k.field.Type == reflect.TypeFor[percent]():
		return fmt.Sprintf("`%g%%`", 100*k.value.Float())
	}
	return "`" + strings.ReplaceAll(fmt.Sprint(k.value), " ", ", ") + "`"
}

func (k keyRow) mayBeNull() bool { return k.field.Type.Kind() == reflect.Pointer }

func (t keyTable) isIncluded(s *section) bool {
	return t.find(func(other *section) bool { return slices.Contains(other.Includes, s.name) }) != nil
}
