package command

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/yuin/goldmark/ast"

	"gvcsr/internal/testkit"
)

func TestTutorial(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Python some forty times")
	}
	followTutorial(newLab(t), must(exec.LookPath("gvcsr"))(t))
}

// followTutorial does what docs/tutorial.md tells its reader to, with the given gvcsr.
// The words after a block's opening fence say what it is:
//
//	sh           commands, which must succeed
//	text         lines that the last commands printed; … stands for anything
//	diff FILE    an edit
//	other FILE   a new file
func followTutorial(l *lab, program string) *reader {
	t := l.T
	r := &reader{lab: new(*l)}
	r.program = testkit.NeedProgram(t, "sh")
	testkit.NeedProgram(t, "pdflatex")
	python := must(exec.LookPath(testkit.NeedPython(t, "numpy")))(t)
	path := []string{filepath.Dir(program), filepath.Dir(python), os.Getenv("PATH")}
	r.env = []string{"COLUMNS=100", "PATH=" + strings.Join(path, string(os.PathListSeparator))}

	tutorial := readPage(t, inRepository(t, "docs/tutorial.md"))
	for _, block := range within[*ast.FencedCodeBlock](tutorial.root) {
		if block.Info == nil {
			t.Fatal("a block does not say what it is")
		}
		body := string(block.Lines().Value(tutorial.source))
		switch kind, word, _ := strings.Cut(string(block.Info.Value(tutorial.source)), " "); kind {
		case "sh":
			r.enter(body)
		case "text":
			r.see(body)
		case "diff":
			r.edit(filepath.Join(r.folder, word), body)
		default:
			r.write(filepath.Join(r.folder, word), body)
		}
	}
	page := testkit.FitForPrint(t, r.path(filepath.Join(r.folder, "paper.pdf")))
	for _, want := range []string{
		"Fig. 1 shows the curves, and Table I their deltas.", "Rate (bits per pixel)", "Priced MP",
		"Mean curves", "95% interval", "inconclusive", "cropped",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q:\n%s", want, page)
		}
	}
	return r
}

// A reader sits at a shell.
type reader struct {
	*lab
	folder  string // where the last commands left the shell, within the lab
	printed string // what they printed
}

func (r *reader) enter(commands string) {
	r.Helper()
	p := r.command("-ec", commands+`pwd -P >"$TMPDIR/folder"`)
	p.Dir = r.path(r.folder)
	p.exits(0)
	r.printed = p.stdout.String() + p.stderr.String()
	r.Logf("%s%s", commands, r.printed)
	r.folder = must(filepath.Rel(must(filepath.EvalSymlinks(r.dir))(r), strings.TrimSpace(r.read("folder"))))(r)
}

// see looks for the lines in their order. The widths of columns do not count, since times change them.
func (r *reader) see(lines string) {
	r.Helper()
	rest := r.printed
	for line := range strings.Lines(lines) {
		pattern := strings.Join(strings.Fields(regexp.QuoteMeta(line)), " +")
		at := regexp.MustCompile(strings.ReplaceAll(pattern, "…", ".*")).FindStringIndex(rest)
		if at == nil {
			r.Errorf("the tutorial shows a line that was not printed:\n%s", line)
			continue
		}
		rest = rest[at[1]:]
	}
}

func (r *reader) edit(name, diff string) {
	r.Helper()
	var before, after strings.Builder
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before.WriteString(line[1:])
		}
		if line[0] != '-' {
			after.WriteString(line[1:])
		}
	}
	content := r.read(name)
	if strings.Count(content, before.String()) != 1 {
		r.Fatalf("%s does not hold this exactly once:\n%s", name, before.String())
	}
	r.write(name, strings.Replace(content, before.String(), after.String(), 1))
}
