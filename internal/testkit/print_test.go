package testkit

import (
	"slices"
	"testing"
)

func TestSmallTextAndOverflowsAreFound(t *testing.T) {
	pdf := Typeset(t, t.TempDir(), `\documentclass{article}\usepackage{graphicx}\begin{document}
		{\footnotesize note\textsuperscript{raised}}\par \scalebox{0.5}{shrunk}\par \rotatebox{90}{\tiny turned}\par
		\mbox{\hspace{400pt}wide}\end{document}`)
	phrases := Phrases(t, pdf)
	for _, want := range []Phrase{{"note", 8}, {"raised", 6}, {"shrunk", 5}, {"turned", 5}} {
		if !slices.Contains(phrases, want) {
			t.Errorf("no %v in %v", want, phrases)
		}
	}
	if got := Overflows(t, pdf); len(got) != 1 {
		t.Errorf("the overflows are %q", got)
	}
}
