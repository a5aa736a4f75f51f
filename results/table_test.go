package results_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/results"
)

func TestLongLaTeXTableIsSplit(t *testing.T) {
	rows := slices.Repeat([][]string{{"row"}}, 100)
	text := results.Table{Title: "T", Header: []string{"head"}, Rows: rows, Notes: []string{"remark"}}.LaTeX()
	for part, want := range map[string]int{"head": 3, "row": 100, "remark": 1, "{T (3 of 3).}}": 1} {
		if got := strings.Count(text, part); got != want {
			t.Errorf("%q stands %d times, want %d", part, got, want)
		}
	}
}

func TestTableFormatsKeepTextAsText(t *testing.T) {
	table := results.Table{
		Name: "t", Title: "γ_1", Mark: "100% synthetic", Notes: []string{"a & b"},
		Header: []string{"Method", "BD-rate (%)"},
		Rows:   [][]string{{`=<b>"$_|`, "-1.50"}, {"[x]\x1b", "n/a"}, {"-2+3", "+0.25"}, {"short"}},
	}
	dir := t.TempDir()
	if err := table.Save(dir); err != nil {
		t.Fatal(err)
	}
	for text, wanted := range map[string][]string{
		table.Text(): {"γ_1\n100% synthetic\n", "BD-rate (%)", `=<b>"$_|`, "     -1.50\n",
			"[x] ", "a & b"},
		readFile(t, dir, "t.md"): {`**γ\_1**`, "> 100% synthetic", "| --- | ---: |",
			`| =&lt;b&gt;"\$\_\| | -1.50 |`, "| short |  |"},
		readFile(t, dir, "t.csv"): {"Method,BD-rate (%),Mark\n", `"'=<b>""$_|",-1.50,100% synthetic`, "\n'-2+3,0.25,"},
		readFile(t, dir, "t.tex"): {
			`{$\gamma$\_1. 100\% synthetic.}}`, `}r@{}}`, `Method & BD-rate (\%) \\` + "\n" + `\midrule`, "\n{[}x{]}",
			`=\textless{}b\textgreater{}\texttt{\char34}\$\_\textbar{} & $-$1.50 \\`, `a \& b`,
		},
	} {
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("no %q in\n%s", want, text)
			}
		}
	}
}

func TestPrintedTablesReplaceAllButTheCSV(t *testing.T) {
	table := results.Table{Header: []string{"long"}, Rows: [][]string{{"form"}}, Mark: "Quick"}
	table.Notes = []string{"† Small."}
	table.Printed = []results.Table{{
		Title: "Gain", Header: []string{"Method", "γ = 4", "Mean"},
		Rows:    [][]string{{"A", "-1.5", "2.0"}, {"Bee", "+10.5", "n/a"}},
		Accents: map[results.TableCell]results.Accent{{Row: 0, Column: 1}: {Best: true, Signs: "†"}},
	}}
	const text = `Gain
Quick
─────────────────────
Method  γ = 4    Mean
─────────────────────
A        -1.5*†   2.0
Bee     +10.5     n/a
─────────────────────
* The best.
† Small.
`
	for _, c := range []struct{ got, want string }{
		{table.TextWithin(80), text},
		{table.Markdown(), "| A | **-1.5**† | 2.0 |"},
		{table.LaTeX(), `A & {\bfseries\boldmath $-$1.5}\rlap{\dag{}} & 2.0`},
		{table.CSV(), "long,Mark\nform,Quick\n"},
	} {
		if !strings.Contains(c.got, c.want) {
			t.Errorf("no\n%s\nin\n%s", c.want, c.got)
		}
	}
}

func TestEveryTableFitsTheTerminalAndLosesNothing(t *testing.T) {
	cell := rapid.OneOf(rapid.StringMatching(`[a γ漢]{0,90}`), rapid.StringMatching(`-?[0-9]{1,6}`))
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.SampledFrom([]int{40, 80, 100}).Draw(t, "width")
		row := rapid.SliceOfN(cell, 0, 14)
		table := results.Table{Title: cell.Draw(t, "title"), Header: row.Draw(t, "header")}
		table.Rows = rapid.SliceOfN(row, 0, 3).Draw(t, "rows")
		table.Accents = map[results.TableCell]results.Accent{{Row: 0, Column: 1}: {Best: true, Signs: "†"}}
		text := table.TextWithin(width)
		for line := range strings.SplitSeq(text, "\n") {
			if len([]rune(line))+strings.Count(line, "漢") > width {
				t.Fatalf("%q is too wide in\n%s", line, text)
			}
		}
		if strings.Count(text, "γ") < strings.Count(table.CSV(), "γ") {
			t.Fatalf("text is lost from\n%s", text)
		}
	})
}
