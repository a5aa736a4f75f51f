//go:build unix

package command

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"gvcsr/results"
)

// newSmallStudy is newStudy with one method, which is enough where only the files matter.
func newSmallStudy(t *testing.T) *lab {
	l := newStudy(t)
	l.write("tiny.yaml", l.read("tiny.yaml")+"only: omp-e\nquick: {images: 1}\n")
	return l
}

func (l *lab) load(dir string) results.Run { return must(results.Load(l.path(dir)))(l) }

// files returns the content of every file under a folder.
func (l *lab) files(dir string) map[string]string {
	all := map[string]string{}
	check(l, fs.WalkDir(os.DirFS(l.path(dir)), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all[name] = l.read(filepath.Join(dir, name))
		}
		return err
	}))
	return all
}

func TestTrialsLeaveTheFullRunAlone(t *testing.T) {
	l := newSmallStudy(t)
	l.run("-exp", "tiny.yaml")
	full := l.files("out/tiny")
	l.run("-exp", "tiny.yaml", "-quick")
	l.run("-exp", "tiny.yaml", "-update")
	l.run("-exp", "tiny.yaml", "-check")
	if !maps.Equal(l.files("out/tiny"), full) {
		t.Error("the full run has changed")
	}
	for _, name := range []string{"out/tiny-quick/bd.tex", "out/tiny-update/bd.tex", "out/tiny-check/check.md"} {
		l.read(name)
	}
}

func TestARunReplacesOnlyARun(t *testing.T) {
	l := newSmallStudy(t)
	for _, name := range []string{"tiny.png", "bd.tex", "manifest.json", "curves/omp-e_gamma-2.json", "pictures/crop-02.png", "curves"} {
		l.write("mine/"+name, "mine")
		l.tiny("mine").exits(2, name, "no run wrote")
		if l.read("mine/"+name) != "mine" || len(l.glob("cache")) > 0 {
			t.Errorf("%s is gone, or was noticed only after the work", name)
		}
		check(t, os.RemoveAll(l.path("mine")))
	}
	l.tiny("test", "-force").exits(2, "holds the run's images")
	l.tiny("tiny.yaml/out").exits(2, "cannot write")
	check(t, os.Symlink("unmounted/disk", l.path("scratch")))
	l.tiny("scratch/out").exits(2, "scratch is a link to unmounted/disk, which does not exist")
	check(t, os.MkdirAll(l.path("theirs/.gvcsr-files"), 0o777)) // which not even root can write
	l.tiny("theirs").exits(2, "cannot write into theirs")

	l.write("out/notes.md", "mine")
	l.write("out/bd.tex", "mine")
	l.tiny("out", "-force", "-set", "claims=[{text: A, method: omp-e, kind: falls}]").exits(0)
	l.read("out/claims.tex")
	check(t, os.Chmod(l.path("out/points.csv"), 0o600))
	l.tiny("out", "-set", "name=other").exits(0)
	if stale := l.glob("out/[ct][li][an]*"); len(stale) > 0 || l.read("out/notes.md") != "mine" {
		t.Errorf("another spec left %q, or lost the notes", stale)
	}
	if mode := must(os.Stat(l.path("out/points.csv")))(t).Mode(); mode != 0o600 {
		t.Errorf("the private points.csv has the mode %v", mode)
	}

	l.write("out/bd.tex", l.read("out/bd.tex")+"% mine")
	l.tiny("out").exits(2, "bd.tex has been edited")
	l.command("replot", "out").exits(2, "bd.tex has been edited")
	l.run("replot", "out", "-force")

	// A run whose folder has no ledger, as those of earlier releases, is known by its manifest.
	check(t, os.Remove(l.path("out/.gvcsr-files")))
	l.tiny("out").exits(0)
	if stale := l.glob("out/other*"); len(stale) > 0 || l.read("out/notes.md") != "mine" {
		t.Errorf("the rerun left %q, or lost the notes", stale)
	}
}

func TestAFolderHoldsOneWholeRun(t *testing.T) {
	for name, shared := range map[string]bool{"its own": false, "shared": true} {
		t.Run(name, func(t *testing.T) {
			l := newLab(t)
			l.write("noise.yaml", "{kind: huffman, variances: [4, 40, 400], samples: 100}")
			if shared {
				l.write("out/notes.md", "mine")
			}
			var runs []*process
			for _, name := range []string{"a", "b", "c"} {
				runs = append(runs, l.command("-exp", "noise.yaml", "-out", "out", "-set", "name="+name))
				check(t, runs[len(runs)-1].Start())
			}
			for _, p := range runs {
				p.exits(0)
			}
			name := l.load("out").Records[0].Experiment
			if figures := l.glob("out/*.svg"); len(figures) != 1 || figures[0] != "out/"+name+".svg" || !strings.Contains(l.read("out/series.md"), name) {
				t.Errorf("the points of %s lie beside %q", name, figures)
			}

			// The limit lets the points through, and stops the figures.
			before := l.files("out")
			l.program = "sh"
			l.command("-c", "ulimit -f 8; gvcsr -exp noise.yaml -out out -set seed=2").exits(1, "too large")
			if litter := l.glob(".*"); !maps.Equal(l.files("out"), before) || len(litter) > 0 {
				t.Errorf("the failed run changed the folder, or left %q", litter)
			}
		})
	}
}

func TestNoOutputHoldsAnAbsolutePath(t *testing.T) {
	l := newSmallStudy(t)
	l.run("train", "-method", "ksvd", "-patch", "4", "-atoms", "32", "-set", "sparsity=2", "-set", "iterations=1", "-o", "atoms/D.npy", "train")
	l.write("coder.sh", `exec gvcsr code -method omp-l -set sparsity=2 -dict "$1" "$2" -o "$3"`)
	l.write("peer.json", `{"name": "Peer", "results": {"bpp": [0.1, 1, 3], "psnr-y": [20, 30, 40]}}`)
	mine := "methods.mine={program: {command: [sh, " + l.path("coder.sh") + "], deps: [" + l.path("coder.sh") + "]}}"
	l.run("-exp", l.path("tiny.yaml"), "-out", l.path("out"), "-set", "test="+l.path("test"), "-set", "only=omp-e,mine",
		"-set", "dictionary.file="+l.path("atoms/D.npy"), "-set", "overlays.file=peer.json", "-set", mine)
	for name, content := range l.files("out") {
		if strings.Contains(content, filepath.Dir(l.dir)) {
			t.Errorf("%s names the study's folder", name)
		}
	}

	// So the study can move, and the manifest too.
	moved := filepath.Join(t.TempDir(), "moved")
	check(t, os.CopyFS(moved, os.DirFS(l.dir)))
	check(t, os.Rename(l.path("test"), l.path("gone")))
	l.command("-exp", filepath.Join(moved, "out/manifest.json"), "-out", "again").exits(0)
	check(t, os.Rename(l.path("gone"), l.path("test")))
	l.write("kept/far/away/run.json", l.read("out/manifest.json"))
	if said := l.run("-exp", "kept/far/away/run.json", "-out", "third").stderr.String(); strings.Contains(said, "Changed") {
		t.Errorf("nothing has changed, but it said\n%s", said)
	}
	l.same("out/points.csv", "again/points.csv", "third/points.csv")
}

func TestPathsInParametersAndScriptsMoveWithTheStudy(t *testing.T) {
	l := newSmallStudy(t)
	l.write("my lib/coder.sh", `exec gvcsr code -method omp-l -set sparsity=$(cat "$1") -dict "$2" "$3" -o "$4"`)
	l.write("few/atoms", "1")
	l.write("many/atoms", "3")
	spec, _, _ := strings.Cut(l.read("tiny.yaml"), "methods:")
	l.write("tiny.yaml", spec+strings.ReplaceAll(`images: 1
methods:
  mine:
    program:
      command: [/bin/sh, -c, 'cd HERE/few; sh "HERE/my lib/coder.sh" {atoms} {dict} {signals} {codes} 2>{log}']
    params: {log: HERE/log.txt}
    sweep: {atoms: [HERE/few/atoms, HERE/many/atoms]}
`, "HERE", l.dir))
	l.tiny("out").exits(0)
	for name, content := range l.files("out") {
		if strings.Contains(content, filepath.Dir(l.dir)) {
			t.Errorf("%s names the study's folder", name)
		}
	}
	if points := l.read("out/points.csv"); !strings.Contains(points, "atoms=./many/atoms") {
		t.Errorf("the settings do not tell the files apart:\n%s", points)
	}

	moved := filepath.Join(t.TempDir(), "much/deeper")
	check(t, os.CopyFS(moved, os.DirFS(l.dir)))
	check(t, os.RemoveAll(l.path("few")))
	l.run("-exp", filepath.Join(moved, "out/manifest.json"), "-out", "again")
	l.same("out/points.csv", "again/points.csv")
}

func TestAReplotOfVersion1HoldsNoAbsolutePath(t *testing.T) {
	l := newSmallStudy(t)
	l.run("train", "-method", "ksvd", "-patch", "4", "-atoms", "32", "-set", "iterations=1", "-o", "D.npy", "train")
	l.tiny("out", "-set", "dictionary.file=D.npy").exits(0)
	asThen := strings.NewReplacer(`"version": 2`, `"version": 1`, "./", l.dir+"/", "../", l.dir,
		" / D.npy", " / "+l.path("D.npy"), "dictionary D.npy", "dictionary "+l.path("D.npy"))
	l.write("out/manifest.json", asThen.Replace(l.read("out/manifest.json")))
	check(t, os.Remove(l.path("out/.gvcsr-files")))
	l.run("replot", "out", "-out", "copy")
	l.run("replot", "out")
	for _, name := range []string{"copy/manifest.json", "copy/report.html", "out/report.html"} {
		if strings.Contains(l.read(name), l.dir) {
			t.Errorf("%s names the study's folder", name)
		}
	}
}

func TestARerunKeepsWhoMayReadTheFolder(t *testing.T) {
	l := newSmallStudy(t)
	l.tiny("out").exits(0)
	check(t, os.Chmod(l.path("out/pictures"), 0o700))
	const lab = 4321
	if err := os.Chown(l.path("out"), -1, lab); err != nil {
		t.Skip("this user cannot give a folder to another group:", err)
	}
	check(t, os.Chmod(l.path("out"), 0o770|os.ModeSetgid))
	l.tiny("out").exits(0)
	for _, name := range []string{"out", "out/points.csv"} {
		if group := must(os.Stat(l.path(name)))(t).Sys().(*syscall.Stat_t).Gid; group != lab {
			t.Errorf("%s has passed from the group %d to %d", name, lab, group)
		}
	}
	if mode := must(os.Stat(l.path("out/pictures")))(t).Mode().Perm(); mode != 0o700 {
		t.Errorf("the private pictures have the mode %v", mode)
	}
}

func TestASetInTheSpecsOwnFolderKeepsItsName(t *testing.T) {
	l := newStudy(t)
	l.write("test/set.yaml", "{kind: sets, test: ., crop: 16, methods: {set-predictive: {settings: [20, 60]}}}")
	l.run("-exp", "test/set.yaml", "-out", "out")
	l.run("-exp", "out/manifest.json", "-out", "again")
	l.same("out/points.csv", "again/points.csv")
	if !strings.Contains(l.read("out/means.csv"), "\ntest,") {
		t.Errorf("the table lacks the panel:\n%s", l.read("out/means.csv"))
	}
}

func TestACheckThatComparesNothingFails(t *testing.T) {
	l := newTwins(t, "")
	l.run("-exp", "tiny.yaml", "-update")
	failed := func(code int, cause string, flags ...string) {
		t.Helper()
		l.run("-exp", "tiny.yaml", "-check")
		l.command(append([]string{"-exp", "tiny.yaml", "-check"}, flags...)...).exits(code, cause)
		md, xml := l.read("out/tiny-check/check.md"), l.read("out/tiny-check/check.xml")
		if !strings.Contains(md, "FAILED") || !strings.Contains(xml, "<failure") || !strings.Contains(xml, cause) || strings.Contains(md+xml, l.dir) {
			t.Errorf("%s: the check's files say\n%s%s", cause, md, xml)
		}
	}
	failed(1, "exit status 3", "-set", `methods.new.program.command=[sh, -c, "pwd; exit 3"]`)
	failed(2, "no-such-program", "-set", "methods.new.program.command=[no-such-program]")
	failed(1, "does not exist", "-golden", "none.csv")
}

func TestAnAbsentCodecFailsACheckAndAnUpdate(t *testing.T) {
	l := newStudy(t)
	l.write("sets.yaml", "{kind: sets, test: ./test, methods: {jpeg: {}}}")
	l.write("golden/sets.csv", "gvcsr-golden,1\nexperiment,sets\n")
	l.env = []string{"PATH=" + l.path("data")}
	l.command("-exp", "sets.yaml", "-check").exits(1, "cannot run jpeg")
	l.command("-exp", "sets.yaml", "-update").exits(2, "cannot run jpeg")
	if md := l.read("out/sets-check/check.md"); !strings.Contains(md, "FAILED") {
		t.Errorf("check.md says\n%s", md)
	}
}

func TestACheckNamesItsFallback(t *testing.T) {
	l := newSmallStudy(t)
	l.write("absent.yaml", "extends: tiny.yaml\ntest: kodak\nfallback: {test: sample-test, crop: 16}")
	l.run("-exp", "absent.yaml", "-update")
	l.run("-exp", "absent.yaml", "-check")
	if md := l.read("out/absent-check/check.md"); !strings.Contains(md, "passed") || !strings.Contains(md, "Fallback") {
		t.Errorf("check.md says\n%s", md)
	}
}

func TestAPartialRunDoesNotShrinkTheGoldenFile(t *testing.T) {
	l := newStudy(t)
	l.write("tiny.yaml", l.read("tiny.yaml")+"only: [omp-e, gvcsr]\n")
	l.tiny("out", "-update").exits(0)
	whole := l.read("golden/tiny.csv")
	l.tiny("out", "-update", "-set", "only=omp-e").exits(2, "points of gvcsr", "-golden")
	l.tiny("out", "-update", "-set", "images=1").exits(2, "two.png")
	l.tiny("out", "-update", "-set", "tuning.rates=1.4").exits(1, "partial run")
	if l.read("golden/tiny.csv") != whole {
		t.Error("the golden file has changed")
	}

	// What the spec itself no longer has may go.
	l.write("tiny.yaml", strings.Replace(l.read("tiny.yaml"), "[omp-e, gvcsr]", "omp-e", 1))
	l.tiny("out", "-update").exits(0)
	if strings.Contains(l.read("golden/tiny.csv"), ",gvcsr,") {
		t.Error("the golden file still has gvcsr")
	}
}
