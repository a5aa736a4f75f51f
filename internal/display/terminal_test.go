package display

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestWrapKeepsEveryLetterWithinTheWidth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune("ab γ漢"))).Draw(t, "text")
		width := rapid.IntRange(2, 12).Draw(t, "width")
		lines := Wrap(text, width)
		for _, line := range lines {
			if len([]rune(line))+strings.Count(line, "漢") > width {
				t.Fatalf("%q is too wide", line)
			}
		}
		if strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(text, " ", "") {
			t.Fatalf("got %q", lines)
		}
	})
}

func TestFoldHangsUnderTheLastColumn(t *testing.T) {
	got := Fold("TOPIC\n  name  one two three four five\n", 22)
	if want := "TOPIC\n  name  one two three\n        four five\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestColumnsVariableSetsTheWidth(t *testing.T) {
	for value, want := range map[string]int{"80": 80, "3": leastWidth} {
		t.Setenv("COLUMNS", value)
		if got := Width(); got != want {
			t.Errorf("COLUMNS=%s gives %d", value, got)
		}
	}
}
