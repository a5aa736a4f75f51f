package results_test

import (
	"strings"
	"testing"

	"gvcsr/results"
)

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
