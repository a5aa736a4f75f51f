package tree

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func parse(t *testing.T, source, text string) *Node {
	t.Helper()
	n, err := Parse(Place{Source: source, Line: 1}, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func aliasBomb() string {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		text += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	return text
}

func TestFaultsAreNamedWithTheirLine(t *testing.T) {
	type inner struct {
		Name string `key:"name" required:"true" oneof:"left right"`
	}
	type target struct {
		Count int       `key:"count" range:"1..10"`
		Rates []float64 `key:"rates"`
		On    bool      `key:"on"`
		Inner *inner    `key:"inner"`
	}
	for _, c := range []struct{ text, want string }{
		{"\ncount: 2.7", "f:2: count: want a whole number, found 2.7"},
		{"count: 11", "f:1: count: 11 is outside the limits, 1 to 10"},
		{"count:", "f:1: count has no value"},
		{"count: [1]", "f:1: count: want a single value, found a list"},
		{"rates: [1, .nan]", `f:1: rates: want a finite number such as 12 or 0.5, found ".nan"`},
		{"rates: [inf]", "want a finite number"},
		{"rates: 0,5", "want a finite number"},
		{"rates:\n- 1\n- null", "f:3: a list holds a null"},
		{"on: yes", "want true or false"},
		{"count: 1\ncount: 2", `f:2: the key "count" is repeated (first on line 1)`},
		{"on: true\ncuont: 2", `f:2: unknown key "cuont" in it; did you mean "count"?`},
		{"inner: {name: lefft}", `did you mean "left"?`},
		{"inner: {}", `inner lacks the key "name"`},
		{"count: 1\n---\ncount: 2", "f:2: a second YAML document"},
		{"inner:\n\tname: left", "f:2: not valid YAML"},
		{"<<: {a: 1}\n[x]: 2", "f:2: a key must be plain text"},
		{"<<: 3", "<< merges only maps"},
		{"count: !mine 3", "the tag !mine"},
		{"a: &a [*a]", "nested deeper"},
		{"a: " + strings.Repeat("[", 40) + strings.Repeat("]", 40), "nested deeper"},
		{aliasBomb(), "with its aliases expanded"},
		{strings.Repeat("#", MaxBytes+1), "larger than the limit"},
	} {
		n, err := Parse(Place{Source: "f", Line: 1}, []byte(c.text))
		if err == nil {
			err = Decode(n, "it", new(target))
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestMergeKeepsOrderAndPlaces(t *testing.T) {
	const original = "a: {x: 1, y: 2}\nlist: [1, 2]"
	base := parse(t, "base", original)
	merged := Merge(base, parse(t, "over", "list: [3]\nb: 4\na: {x: 5}"))
	if !Equal(merged, parse(t, "want", "a: {x: 5, y: 2}\nlist: [3]\nb: 4")) {
		t.Errorf("merged = %+v", merged)
	}
	if x, y := merged.Get("a", "x").String(), merged.Get("a", "y").String(); x != "over:3" || y != "base:1" {
		t.Errorf("x is from %s and y from %s", x, y)
	}
	base.With(base.Word("9"), "a", "x").Without("a", "y")
	if !Equal(base, parse(t, "base", original)) {
		t.Error("the base has changed")
	}
}

func TestOwnKeysBeatMergedOnes(t *testing.T) {
	n := parse(t, "f", "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}").Get("b")
	if x, y := n.Get("x").Text, n.Get("y").Text; x != "1" || y != "3" {
		t.Errorf("x = %s, y = %s", x, y)
	}
}

func roundTrip(n *Node) error {
	text, err := n.YAML()
	if err != nil {
		return err
	}
	again, err := Parse(Place{Source: "again", Line: 1}, []byte(text))
	if err == nil && !Equal(n, again) {
		err = fmt.Errorf("%q reads as something else", text)
	}
	return err
}

func TestAnyTextSurvivesYAML(t *testing.T) {
	awkward := rapid.SampledFrom([]string{"", "null", "~", "<<", "=1+1", " a ", "a: b", "#", "{dict}", "true", "1e3", "a\nb\n", "a, b", "- x"})
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(awkward, rapid.String()).Draw(t, "text")
		word := Place{}.Word(text)
		n := (*Node)(nil).With(word, text, "a").With(&Node{Kind: List, Items: []*Node{word}}, text, "b")
		if err := roundTrip(n); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("a: &a {x: [1, 2], y: null, z: }\nb: {<<: *a}")
	f.Add(aliasBomb())
	f.Add(strings.Replace(sound, "]", "", 1))
	f.Add("a: {b, \u00a0c: 1e-2}\r  d: '\u2028- “x”")
	f.Fuzz(func(t *testing.T, text string) {
		if n, err := Parse(Place{Source: "f", Line: 1}, []byte(text)); err == nil && n.Kind == Map {
			if err := roundTrip(n); err != nil {
				t.Fatal(err)
			}
		}
	})
}
