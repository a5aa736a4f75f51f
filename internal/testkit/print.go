package testkit

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Typeset compiles a document as paper.tex in dir, and returns the path of its PDF.
func Typeset(t *testing.T, dir, document string) string {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(document), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), NeedProgram(t, "pdflatex"), "-halt-on-error", "paper.tex")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out[max(0, len(out)-1500):])
	}
	return filepath.Join(dir, "paper.pdf")
}

var overflow = regexp.MustCompile(`(?m)^(Overfull .*|LaTeX Warning: Float too large.*)$`)

// Overflows returns what the log beside a PDF says of boxes that are too wide, and floats that are too high.
func Overflows(t *testing.T, pdf string) []string {
	t.Helper()
	log, err := os.ReadFile(strings.TrimSuffix(pdf, ".pdf") + ".log")
	if err != nil {
		t.Fatal(err)
	}
	return overflow.FindAllString(string(log), -1)
}

// A Phrase is text in a PDF, with its size on the page in points, to the nearest third.
type Phrase struct {
	Text string
	Size float64
}

// Phrases returns all text in a PDF, as Poppler reads it.
func Phrases(t *testing.T, pdf string) []Phrase {
	t.Helper()
	const zoom = 3 // the most that it takes; it gives sizes as whole numbers
	program := NeedProgram(t, "pdftohtml")
	out, err := exec.CommandContext(t.Context(), program, "-xml", "-i", "-q", "-stdout", "-zoom", "3", pdf).Output()
	if err != nil {
		t.Fatal(err)
	}
	var document struct {
		Fonts []struct {
			ID   string  `xml:"id,attr"`
			Size float64 `xml:"size,attr"`
		} `xml:"page>fontspec"`
		Texts []struct {
			Font string `xml:"font,attr"`
			Text string `xml:",chardata"`
		} `xml:"page>text"`
	}
	if err := xml.Unmarshal(typeTags.ReplaceAll(out, nil), &document); err != nil {
		t.Fatal(err)
	}
	sizes := map[string]float64{}
	for _, font := range document.Fonts {
		sizes[font.ID] = font.Size / zoom
	}
	var phrases []Phrase
	for _, text := range document.Texts {
		phrases = append(phrases, Phrase{text.Text, sizes[text.Font]})
	}
	if len(phrases) == 0 {
		t.Fatalf("%s has no text", pdf)
	}
	return phrases
}

// typeTags are those for bold and italic type, and the control characters that stand for some glyphs of TeX.
var typeTags = regexp.MustCompile(`</?[bi]>|[\x00-\x08\x0b\x0c\x0e-\x1f]`)

// FitForPrint fails if a typeset PDF overflows or has text under 7 pt. It returns the text.
func FitForPrint(t *testing.T, pdf string) string {
	t.Helper()
	for _, line := range Overflows(t, pdf) {
		t.Error(line)
	}
	var all []string
	for _, phrase := range Phrases(t, pdf) {
		if phrase.Size < 7 {
			t.Errorf("%q has %g pt", phrase.Text, phrase.Size)
		}
		all = append(all, phrase.Text)
	}
	return strings.Join(strings.Fields(strings.Join(all, " ")), " ")
}
