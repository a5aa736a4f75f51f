package tree

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gvcsr/internal/display"
)

// An Unmarshaler reads itself from the node that stands under the given key.
type Unmarshaler interface {
	UnmarshalTree(n *Node, key string) error
}

// Decode fills the value that target points to, and leaves alone what n does not mention.
// The key names n in errors.
//
// A struct's field is read from the entry that its `key` tag names. The tag `range:"LO..HI"`
// bounds a number, `oneof:"a b"` lists a string's values, and `required:"true"` demands the entry.
// A field of type Place receives the map's place, and one of type *Node the entry itself.
// A single value may stand for a list of one. Null strikes out a pointer, and is otherwise an error.
func Decode[T any](n *Node, key string, target *T) error {
	return decode(n, key, "", reflect.ValueOf(target).Elem())
}

func decode(n *Node, key string, tag reflect.StructTag, v reflect.Value) error {
	if v.Kind() == reflect.Pointer && n.Kind == Null {
		v.SetZero()
		return nil
	}
	if n.Kind == Null {
		return n.Errorf("%s has no value", key)
	}
	switch target := v.Addr().Interface().(type) {
	case **Node:
		*target = n
		return nil
	case Unmarshaler:
		return target.UnmarshalTree(n, key)
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return decode(n, key, tag, v.Elem())
	case reflect.Struct:
		return decodeStruct(n, key, v)
	case reflect.Slice:
		items := n.Each()
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
		for i, item := range items {
			if err := decode(item, key, tag, v.Index(i)); err != nil {
				return err
			}
		}
		return nil
	default:
		return decodeScalar(n, key, tag, v)
	}
}

// Each returns the items of a List, or any other node as a list of one. The receiver may be nil.
func (n *Node) Each() []*Node {
	switch {
	case n == nil:
		return nil
	case n.Kind == List:
		return n.Items
	default:
		return []*Node{n}
	}
}

// Want returns an error unless n, which stands under the given key, is nil or of that kind.
func (n *Node) Want(kind Kind, key string) error {
	if n == nil || n.Kind == kind {
		return nil
	}
	names := [...]string{Null: "nothing", Scalar: "a single value", List: "a list", Map: "a map of keys to values"}
	return n.Errorf("%s: want %s, found %s%s", key, names[kind], names[n.Kind], slip(n.Text))
}

func decodeStruct(n *Node, key string, v reflect.Value) error {
	if err := n.Want(Map, key); err != nil {
		return err
	}
	var keys, required []string
	fields := map[string]reflect.StructField{}
	for _, field := range reflect.VisibleFields(v.Type()) {
		if field.Type == reflect.TypeFor[Place]() {
			v.FieldByIndex(field.Index).Set(reflect.ValueOf(n.Place))
		}
		if name := field.Tag.Get("key"); name != "" {
			keys, fields[name] = append(keys, name), field
			if field.Tag.Get("required") != "" {
				required = append(required, name)
			}
		}
	}
	for _, f := range n.Fields {
		field, known := fields[f.Key]
		if !known {
			return f.Errorf("unknown key %q in %s%s", f.Key, key, Hint(f.Key, keys))
		}
		if err := decode(f.Value, f.Key, field.Tag, v.FieldByIndex(field.Index)); err != nil {
			return err
		}
	}
	for _, name := range required {
		if n.Get(name) == nil {
			return n.Errorf("%s lacks the key %q", key, name)
		}
	}
	return nil
}

func decodeScalar(n *Node, key string, tag reflect.StructTag, v reflect.Value) error {
	if err := n.Want(Scalar, key); err != nil {
		return err
	}
	switch v.Kind() {
	case reflect.String:
		if choices := strings.Fields(tag.Get("oneof")); len(choices) > 0 && !slices.Contains(choices, n.Text) {
			return n.Errorf("%s: unknown value %q%s", key, n.Text, Hint(n.Text, choices))
		}
		v.SetString(n.Text)
	case reflect.Bool:
		text := strings.ToLower(n.Text)
		if text != "true" && text != "false" {
			return n.Errorf("%s: want true or false, found %q%s", key, n.Text, slip(n.Text))
		}
		v.SetBool(text == "true")
	default:
		x, err := number(n, key, tag.Get("range"))
		switch {
		case err != nil:
			return err
		case v.CanFloat():
			v.SetFloat(x)
		case x != math.Trunc(x) || math.Abs(x) > 1<<53:
			return n.Errorf("%s: want a whole number, found %s", key, n.Text)
		default:
			v.SetInt(int64(x))
		}
	}
	return nil
}

func number(n *Node, key, bounds string) (float64, error) {
	x, err := strconv.ParseFloat(n.Text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, n.Errorf("%s: want a finite number such as 12 or 0.5, found %q%s", key, n.Text, slip(n.Text))
	}
	if from, to, ok := strings.Cut(bounds, ".."); ok {
		lo, _ := strconv.ParseFloat(from, 64) // tags are constants
		hi, _ := strconv.ParseFloat(to, 64)
		if x < lo || x > hi {
			return 0, n.Errorf("%s: %s is outside the limits, %s to %s", key, n.Text, from, to)
		}
	}
	return x, nil
}

// Hint ends an error about an unknown word with a slip that it shows, the likeliest choice, or else all of them.
func Hint(word string, choices []string) string {
	if hint := slip(word); hint != "" {
		return hint
	}
	if best, ok := display.Closest(word, choices); ok {
		return "; did you mean " + strconv.Quote(best) + "?"
	}
	return "; want one of " + strings.Join(choices, ", ")
}
