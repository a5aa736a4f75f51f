package report_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/experiments"
	"gvcsr/internal/testkit"
)

func (f *folder) replot(from string, sets ...string) error {
	return experiments.Replot(f.Context(), from, experiments.Options{Out: f.dir, Set: sets, Stdout: io.Discard})
}

func (f *folder) restyle(sets ...string) {
	f.Helper()
	if err := f.replot(f.dir, sets...); err != nil {
		f.Fatal(err)
	}
}

func TestFigure5FitsAnIEEEPaper(t *testing.T) {
	t.Run("as published", func(t *testing.T) { typesetFigure5(t, "../../../results/published/fig5", "DCT") })
	t.Run("with a warning", func(t *testing.T) { typesetFigure5(t, "../../testdata/runs-v1/fig5", "incomplete") })
}

// typesetFigure5 wants the paper to show ownWord beside the words of any run of Figure 5.
func typesetFigure5(t *testing.T, run, ownWord string) {
	t.Helper()
	f := &folder{T: t, dir: t.TempDir()}
	err := f.replot(run, "style.width=3.5", "style.title=none",
		"methods.rdomp.label=Rate-distortion optimised OMP with ℓ₀", `methods.gisa.latex=$\mathcal{G}$-ISA`)
	if err != nil {
		t.Fatal(err)
	}
	f.expect("fig5-ours.svg", "In the paper", "Ours, not the paper’s")
	page := testkit.FitForPrint(t, testkit.Typeset(t, f.dir, `\documentclass{IEEEtran}\usepackage{booktabs,graphicx}
		\begin{document}
		\begin{figure}\includegraphics[width=\columnwidth]{fig5-ours.pdf}\caption{Curves.}\end{figure}
		\input{bd.tex}\input{claims.tex}\clearpage\input{claims-details.tex}\clearpage\input{means.tex}\clearpage
		\input{settings.tex}\clearpage\begin{table}\centering\input{claims-tabular.tex}\end{table}
		\end{document}`))
	for _, want := range []string{"PSNR (dB)", "optimised", "-ISA", "Mean over", "does not hold", ownWord} {
		if !strings.Contains(page, want) {
			t.Errorf("the paper lacks %q", want)
		}
	}
}

func TestStylesOfTheSpecAndItsFigures(t *testing.T) {
	f := run(t, coders+`  mine: {coder: omp-l, origin: ours, label: 'M$1', latex: '$M_1$', sweep: {sparsity: [2, 6]}}
style: {width: 3.5, font: 9, x: [0, 3], footer: My words, methods: {mine: {colour: "#123456", dash: dotted}}}
figures:
  - {}
  - {name: wide, style: {width: 7, height: 2, legend: none, title: Wide, methods: {mine: {color: red}}}}
  - {name: sparse, plot: sparsity-distortion}
tables: {bd: {caption: 50% less, label: "tab:mine"}}
`)
	f.expect("study.svg", `width="252pt"`, `font-size="9"`, "#123456", "M$1", "My words", ">3.0<")
	f.expect("study.svg", "!Training", "!paper")
	f.expect("wide.svg", `width="504pt" height="144pt"`, `font-size="9"`, "#ff0000", "!#123456", "!M$1", ">Wide<")
	f.expect("sparse.svg", "!>0.0<")
	f.expect("bd.tex", `50\% less. Test images are cropped`, `\label{tab:mine}`, "{$M_1$} &")
	f.expect("bd-tabular.tex", "{$M_1$} &", "cropped", `!\caption`)
	f.expect("bd.md", `M\$1`)
	f.expect("means.tex", `\label{tab:study-means}`)
}

func TestReplotsBuildOnEachOther(t *testing.T) {
	f := run(t, coders+`figures: [{}, {name: second, style: {width: 6}}]
panels: [{label: a}, {label: b, methods: {extra: {coder: omp-l, sweep: {sparsity: [2, 6]}}}}]
`)
	points, _ := os.ReadFile(filepath.Join(f.dir, "points.csv"))
	f.restyle("style.width=3.5", "methods.extra.label=Extra curve", "style.footer=none")
	f.restyle("style.font=7", "figures.second.style.legend=none", "style.panels.a=First")
	f.expect("study.svg", `width="252pt"`, `font-size="7"`, "Extra curve", "(a) First", "cropped", "!Training")
	f.expect("second.svg", `width="252pt"`, "!Extra curve")
	f.expect("manifest.json", "Extra curve")
	f.expect("points.csv", string(points))
	f.restyle("style.width=null")
	f.restyle()
	f.expect("study.svg", `width="516pt"`, `font-size="7"`)

	manifest, _ := os.ReadFile(filepath.Join(f.dir, "manifest.json"))
	for set, want := range map[string]string{
		"methods.ormpp.label=x":           `did you mean "ormp"`,
		"methods.ormp.params.sparsity=2":  "computes nothing",
		`methods.ormp.latex=$x`:           "$ signs",
		"style.methods.ormpp.colour=red":  `did you mean "ormp"`,
		"style.methods.ormp.colour=reddy": "a name from CSS",
		"style.methods.ormp.marker=sqare": `did you mean "square"`,
		"style.height=0.6":                "a height of 0.60 in is too little",
		"style.y=[90, 99]":                "misses the curves",
		"style.x=2,1":                     "must end above its start",
		"tables.db.caption=x":             `no table "db"`,
		"tables.bd.label=a}b":             "want up to 100 letters",

		"tables.bd.label=" + strings.Repeat("a", 101): "want up to 100 letters",
	} {
		if err := f.replot(f.dir, set); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", set, err, want)
		}
	}
	f.expect("manifest.json", string(manifest))
}

func TestAStyleThatCannotFitIsRefusedBeforeTheRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "spec.yaml")
	if err := os.WriteFile(path, []byte(coders+"style: {width: 1, font: 20}"), 0o666); err != nil {
		t.Fatal(err)
	}
	e, err := experiments.Open(t.Context(), path, experiments.Options{Out: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	if err := e.Writable(); err == nil || !strings.Contains(err.Error(), "a width of 1.00 in") {
		t.Errorf("got %v", err)
	}
}
