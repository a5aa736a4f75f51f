package results_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
	"gvcsr/results"
)

func TestAnyLabelCompilesAndKeepsItsMeaning(t *testing.T) {
	pdflatex := testkit.NeedProgram(t, "pdflatex")
	table := results.Table{Name: "t", Title: "Метод [漢] ω", Header: []string{"Method"}, Notes: []string{"🙂 \x1b\x7f\xff"}}
	for _, label := range []string{"ω ≠ 1", "Съёмка", "漢字", "❤️", "Dąbrowa, Việt, e\u0301", "a---b \\end{table} %"} {
		table.Rows = append(table.Rows, []string{label})
	}
	var all []rune // the Latin, Greek and Cyrillic letters, and the signs
	for _, block := range [][2]rune{{0, 0x500}, {0x1d40, 0x1d70}, {0x2000, 0x2310}} {
		for r := block[0]; r < block[1]; r++ {
			all = append(all, r, ' ')
		}
	}
	dir := t.TempDir()
	document := `\documentclass{article}\usepackage{booktabs}\begin{document}\listoftables` +
		table.LaTeX() + results.Table{Header: []string{string(all)}}.LaTeX() + `\end{document}`
	if err := os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(document), 0o666); err != nil {
		t.Fatal(err)
	}
	for range 2 { // the second run reads the list of tables
		cmd := exec.CommandContext(t.Context(), pdflatex, "-halt-on-error", "-draftmode", "paper.tex")
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out[max(0, len(out)-1000):])
		}
	}
	log := readFile(t, dir, "paper.log")
	if strings.Contains(log, "Missing character") || !strings.Contains(log, "No font has U+6F22") {
		t.Error("a character is lost without a warning")
	}
	for _, want := range []string{`$\omega$ $\ne$ 1`, `\gvcsrCyrillic{83}{С}\gvcsrCyrillic{127}{ъ}`, "a-{}-{}-b"} {
		if !strings.Contains(document, want) {
			t.Errorf("no %s in\n%s", want, table.LaTeX())
		}
	}
}
