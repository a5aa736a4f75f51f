package results_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
	"gvcsr/results"
)

func TestAnyLabelCompilesAndKeepsItsMeaning(t *testing.T) {
	pdflatex := testkit.NeedProgram(t, "pdflatex")
	table := results.Table{Name: "t", Title: "Метод [漢] ω", Header: []string{"Method"}}
	table.Notes = []string{"🙂 \x1b\x7f\xff"}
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

// awkwardTables each need some step of the layout.
func awkwardTables() []results.Table {
	const prose = "The tuned coder beats every baseline in rate and distortion at every γ, with ℓ₁ or ℓ₂²"
	deltas := results.Table{
		Title:  "Deltas against My method",
		Header: []string{"Panel", "Method", "Mean curves", "95% interval", "Mean over images", "95% interval", "Time"},
		Notes:  []string{prose, strings.Repeat("/a-long-path", 20)}, Mark: "Quick run",
		Accents: map[results.TableCell]results.Accent{{Row: 1, Column: 2}: {Best: true, Signs: "†§"}},
	}
	deltas.Names = map[string]string{"My method": `\textbf{Mine} ($\lambda=1$)`}
	for i := range 60 {
		name := []string{"My method", prose, strings.Repeat("W", 60), "漢字"}[i%4]
		row := []string{fmt.Sprint("γ = ", i/12), name, "-188.3", "[-170.8, +107.5]", "+122.1", "[n/a]", "0.0169"}
		deltas.Rows = append(deltas.Rows, row)
	}
	claims := results.Table{Title: "Verdicts", Header: []string{"Claim", "Verdict", "Effect", "Needed", "Decided by"}}
	claim := []string{prose, "does not hold", "change in BD-PSNR -2.13 dB [-2.44, -1.82]", "> 0 dB", prose}
	claims.Rows = slices.Repeat([][]string{claim}, 14)
	wide := results.Table{Title: "Wide", Header: []string{"Method"}, Rows: [][]string{{"A name of some length"}}}
	for i := range 10 {
		wide.Header = append(wide.Header, strings.Repeat("Unbroken", 1+i%5))
		wide.Rows[0] = append(wide.Rows[0], fmt.Sprint(1000+i))
	}
	spanning := deltas
	spanning.Width = 7
	return []results.Table{deltas, claims, wide, spanning, {Title: "Empty", Header: []string{"Nothing"}}}
}

func TestTablesFitAColumnWithoutShrinking(t *testing.T) {
	for _, class := range []string{"{IEEEtran}", "[twocolumn]{article}"} {
		document := `\documentclass` + class + `\usepackage{booktabs,graphicx}\begin{document}`
		for _, table := range awkwardTables() {
			document += table.LaTeX() + `\clearpage`
			table.Rows, table.Width = table.Rows[:min(4, len(table.Rows))], 0
			document += `\begin{table}\centering` + table.Tabular() + `\end{table}\clearpage`
		}
		text := testkit.FitForPrint(t, testkit.Typeset(t, t.TempDir(), document+`\end{document}`))
		for cell, want := range map[string]int{"+122.1": 60 + 4 + 60 + 4, "> 0 dB": 14 + 4, "1009": 2} {
			if got := strings.Count(text, cell); got != want {
				t.Errorf("in %s, %q stands %d times, want %d", class, cell, got, want)
			}
		}
	}
}

func TestCaptionLabelAndNames(t *testing.T) {
	table := results.Table{Title: "Gain against L1 (γ = 2)", Mark: "Quick", Header: []string{"Method"}}
	table.Rows = [][]string{{"L1"}, {"L1 $x$"}}
	table.Label, table.Names = "tab:gain", map[string]string{"L1": `$\ell_1$`, "L1 $x$": ""}
	expect := func(text string, wanted ...string) {
		t.Helper()
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("no %s in\n%s", want, text)
			}
		}
	}
	expect(table.LaTeX(), `against {$\ell_1$} ($\gamma$ = 2). Quick.}}`+"\n"+`\label{tab:gain}`)
	expect(table.LaTeX(), "\n"+`{$\ell_1$} \\`, `L1 \$x\$`)
	expect(table.Markdown(), "| L1 |")
	expect(table.Tabular(), "\\bottomrule\n"+`\multicolumn{1}{@{}l@{}}{Quick}`)
	if bare := table.Tabular(); strings.Contains(bare, "{table}") || strings.Contains(bare, `\caption`) {
		t.Errorf("not bare:\n%s", bare)
	}
	table.Caption, table.HideMark = "50% of $x$", true
	expect(table.LaTeX(), `{50\% of \$x\$}}`)
	table.CaptionLaTeX, table.Width = `As in~\cite{a}`, 7
	expect(table.LaTeX(), `{As in~\cite{a}}}`, `\begin{table*}`)
}
