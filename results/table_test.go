package results_test

import (
	"slices"
	"strings"
	"testing"

	"gvcsr/results"
)

func TestLongLaTeXTableIsSplit(t *testing.T) {
	text := results.Table{Title: "T", Header: []string{"head"}, Rows: slices.Repeat([][]string{{"row"}}, 80), Notes: []string{"remark"}}.LaTeX()
	for part, want := range map[string]int{"head": 3, "row": 80, "remark": 1, "T (3 of 3)": 1} {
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
		table.Text():              {"γ_1\n100% synthetic\n", "BD-rate (%)", `=<b>"$_|`, "     -1.50 │", "[x] ", "a & b"},
		readFile(t, dir, "t.md"):  {`**γ\_1**`, "> 100% synthetic", "| --- | ---: |", `| =&lt;b&gt;"\$\_\| | -1.50 |`, "| short |  |"},
		readFile(t, dir, "t.csv"): {"Method,BD-rate (%),Mark\n", `"'=<b>""$_|",-1.50,100% synthetic`, "\n'-2+3,0.25,"},
		readFile(t, dir, "t.tex"): {
			`\caption{$\gamma$\_1. 100\% synthetic.}`, `\begin{tabular}{lr}`, `Method & BD-rate (\%) \\` + "\n" + `\midrule`, "\n{[}x{]}",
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
