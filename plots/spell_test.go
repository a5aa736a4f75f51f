package plots

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"gvcsr/results"
)

func TestLabelsBeyondTheFontStayApart(t *testing.T) {
	saved := func(label, extension string) []byte {
		series := Series{Name: label, Points: []results.Point{{X: 1, Y: 30}, {X: 2, Y: 33}}}
		dir := t.TempDir()
		if err := (Figure{Name: "f", Panels: []Panel{{Series: []Series{series}}}}).Save(dir); err != nil {
			t.Fatal(err)
		}
		data, err := os.ReadFile(filepath.Join(dir, "f"+extension))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	for _, extension := range []string{".png", ".pdf"} {
		if bytes.Equal(saved("漢", extension), saved("🙂", extension)) {
			t.Errorf("two labels look alike in %s", extension)
		}
	}
	if !bytes.Contains(saved("漢", ".svg"), []byte(">漢<")) {
		t.Error("the SVG lacks the label")
	}
	var s speller
	if got, want := s.spell("ω ≠ Я 漢字!🙂"), "ω ≠ Я [U+6F22 U+5B57]![U+1F642]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
