package command

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/yuin/goldmark/ast"

	"gvcsr/internal/matrixfile"
	"gvcsr/internal/testkit"
)

// notForATest matches the commands that need the network, a cluster, the checkout or minutes,
// and the lines of usage, which have words in place of values.
var notForATest = regexp.MustCompile(`fetch|bench|-slurm|/lab/|-exp (all|paper)|examples/|completion|csiq| DIR|\]\.\.\.`)

// TestTheManualsCommandsWork runs each page's commands in their order, in a folder
// that holds the files that they name. The tutorial has a test of its own.
func TestTheManualsCommandsWork(t *testing.T) {
	pages := append(must(filepath.Glob(inRepository(t, "docs/*/*.md")))(t), inRepository(t, "README.md"))
	found := 0
	for _, path := range pages {
		commands := commandsOf(readPage(t, path))
		if len(commands) == 0 {
			continue
		}
		found += len(commands)
		t.Run(filepath.Base(filepath.Dir(path))+"-"+filepath.Base(path), func(t *testing.T) {
			l := newReadersFolder(t)
			for _, command := range commands {
				l.run("-ec", command)
			}
		})
	}
	if found < 20 {
		t.Errorf("found only %d commands", found)
	}
}

func commandsOf(p page) (commands []string) {
	for _, block := range within[*ast.CodeBlock](p.root) {
		for line := range strings.Lines(string(block.Lines().Value(p.source))) {
			line = strings.Replace(line, "go run . ", "gvcsr ", 1)
			if strings.HasPrefix(line, "gvcsr ") && !notForATest.MatchString(line) {
				commands = append(commands, line)
			}
		}
	}
	return commands
}

// smallFig5 takes the bundled spec's place, as a file of its name does.
const smallFig5 = `extends: fig5.yaml
panels: [{gamma: 1}]
only: [omp-l, omp-e, gvcsr]
methods: {gvcsr: {sweep: {alpha: [20, 80, 320], beta_k: [0]}}}
fallback: {images: 1, crop: 32, patches: 1000, tuning: {mosaic: 32, steps: {count: 3}}, dictionary: {params: {iterations: 1}}}
quick: {patches: 1000, tuning: {mosaic: 32}}
`

func newReadersFolder(t *testing.T) *lab {
	l := newStudy(t)
	l.program = testkit.NeedProgram(t, "sh")
	l.env = []string{"PATH=" + filepath.Dir(must(exec.LookPath("gvcsr"))(t)) + string(os.PathListSeparator) + os.Getenv("PATH")}
	l.write("fig5.yaml", smallFig5)
	l.write("study.yaml", l.read("tiny.yaml")+"only: [omp-e, gvcsr]\n")
	l.photo("photos/a.png", 136, 128, 1)
	l.photo("photos/b.png", 128, 136, 2)
	l.photo("more-photos/c.png", 40, 32, 3)

	dictionary := must(matrixfile.Read(oracle(t, "dict.npy")))(t)
	signals := must(matrixfile.Read(oracle(t, "signals.npy")))(t)
	check(t, matrixfile.Write(l.path("D.npy"), dictionary.Rows, dictionary.Cols, dictionary.Data))
	check(t, matrixfile.Write(l.path("S.npy"), signals.Rows, signals.Cols, signals.Data))
	for _, name := range []string{"data.mat", "S.mat", "anchor.csv", "test.csv", "both.csv", "points.csv"} {
		l.write(name, string(must(os.ReadFile(filepath.Join("testdata", "manual", name)))(t)))
	}
	return l
}
