package command

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gvcsr/datasets"
	"gvcsr/results"
)

// newStudy returns a lab that holds tiny.yaml and its images.
func newStudy(t *testing.T) *lab {
	l := newLab(t)
	l.write("tiny.yaml", string(must(os.ReadFile(filepath.Join("testdata", "tiny.yaml")))(t)))
	for i, name := range []string{"train/a.png", "train/b.png", "test/one.png", "test/two.png"} {
		l.photo(name, 64-i, 64-3*i, uint64(i))
	}
	return l
}

// tiny is a call that runs tiny.yaml into the folder out.
func (l *lab) tiny(out string, flags ...string) *process {
	return l.command(append([]string{"-exp", "tiny.yaml", "-out", out}, flags...)...)
}

// cells returns the lines of a dry run, for the cached cells and for the others.
func (l *lab) cells(flags ...string) (cached, toDo []string) {
	l.Helper()
	for line := range strings.Lines(l.tiny("dry", append(flags, "-dry-run")...).exits(0).stdout.String()) {
		if strings.HasPrefix(line, "cached") {
			cached = append(cached, line)
		} else if strings.HasPrefix(line, "to do") {
			toDo = append(toDo, line)
		}
	}
	return cached, toDo
}

func (l *lab) glob(pattern string) []string {
	l.Helper()
	paths := must(filepath.Glob(l.path(pattern)))(l)
	for i := range paths {
		paths[i] = must(filepath.Rel(l.dir, paths[i]))(l)
	}
	return paths
}

func TestPointsAreTheSameHoweverComputed(t *testing.T) {
	l := newStudy(t)
	l.tiny("one", "-jobs", "1", "-cache", "").exits(0, "BD-rate")
	if points := l.read("one/points.csv"); !strings.HasPrefix(points, "experiment,panel,method,setting,image,bpp,psnr,nonzeros") || strings.Count(points, "\n") < 10 {
		t.Fatalf("points.csv is\n%s", points)
	}
	l.tiny("two", "-jobs", "2", "-cache", "").exits(0)

	all := 0
	for shard := range 3 {
		cached, toDo := l.cells()
		if all = len(cached) + len(toDo); len(toDo) == 0 || shard > 0 && len(cached) == 0 {
			t.Errorf("after %d of 3 shards, %d of %d cells are cached", shard, len(cached), all)
		}
		l.tiny("shards", "-shard", fmt.Sprint(shard+1, "/3")).exits(0)
	}
	if cached, _ := l.cells(); len(cached) != all || len(l.glob("shards")) > 0 {
		t.Errorf("the shards cached %d of %d cells, and wrote %q", len(cached), all, l.glob("shards/*"))
	}
	l.tiny("shards").exits(0)

	l.env = []string{"GODEBUG=cpu.avx512f=off"}
	l.tiny("avx2", "-cache", "").exits(0)
	l.env = []string{"GODEBUG=cpu.all=off"}
	l.tiny("plain", "-cache", "").exits(0)
	if !strings.Contains(l.read("plain/manifest.json"), `"kernel": "go"`) {
		t.Error("the manifest does not name the plain kernel")
	}
	l.same("one/points.csv", "two/points.csv", "shards/points.csv", "avx2/points.csv", "plain/points.csv")
}

func TestRepeatAndReplot(t *testing.T) {
	l := newStudy(t)
	l.tiny("first", "-set", "seed=7").exits(0)
	check(t, os.Remove(l.path("tiny.yaml")))
	l.run("-exp", "first/manifest.json", "-out", "again", "-cache", "")
	l.same("first/points.csv", "again/points.csv")

	l.photo("test/two.png", 64, 64, 99)
	l.command("-exp", "first/manifest.json", "-out", "other").exits(2, "cannot be repeated", "two.png")

	for _, dir := range []string{"train", "test", "cache"} {
		check(t, os.RemoveAll(l.path(dir)))
	}
	l.run("replot", "first", "-out", "drawn")
	figures := l.glob("drawn/*.svg")
	if len(figures) == 0 {
		t.Error("replot drew no figure")
	}
	for _, path := range append(figures, "drawn/report.html") {
		l.same(filepath.Join("first", filepath.Base(path)), path)
	}
	l.command("replot", "nowhere").exits(2, "manifest.json")
}

func TestChangedImageInvalidatesJustWhatDependsOnIt(t *testing.T) {
	l := newStudy(t)
	l.tiny("out").exits(0)

	// Its 16-bit twin is the same image.
	gray := must((datasets.ReadOptions{}).Read(datasets.File{Path: l.path("test/one.png")}))(t).Gray
	deep := image.NewGray16(gray.Rect)
	for i, v := range gray.Pix {
		deep.SetGray16(i%gray.Stride, i/gray.Stride, color.Gray16{Y: 257 * uint16(v)})
	}
	l.image("test/one.png", deep)
	l.write("test/.DS_Store", "stray")
	l.write("test/._one.png", "stray")
	if _, toDo := l.cells(); len(toDo) > 0 {
		t.Errorf("the same pixels invalidated %q", toDo)
	}

	l.photo("test/two.png", 61, 55, 99)
	cached, toDo := l.cells()
	aboutTwo := func(line string) bool { return strings.Contains(line, "two.png") }
	if len(toDo) == 0 || slices.ContainsFunc(cached, aboutTwo) || len(slices.DeleteFunc(toDo, aboutTwo)) > 0 {
		t.Errorf("a new two.png left\n%s\ncached, and invalidated\n%s", cached, toDo)
	}

	l.photo("train/a.png", 64, 64, 99)
	if cached, _ := l.cells(); len(cached) > 0 {
		t.Errorf("a new training image left %q cached", cached)
	}
	l.write("test/two.png", l.read("test/two.png")[:300])
	l.tiny("out").exits(2, "two.png")
}

// checkWellFormed parses every output that has a grammar.
func (l *lab) checkWellFormed(dir string) {
	l.Helper()
	for _, path := range l.glob(dir + "/*.*") {
		var err error
		text := l.read(path)
		switch filepath.Ext(path) {
		case ".json":
			err = json.Unmarshal([]byte(text), new(any))
		case ".svg", ".xml":
			for d := xml.NewDecoder(strings.NewReader(text)); err == nil; {
				_, err = d.Token()
			}
			if errors.Is(err, io.EOF) {
				err = nil
			}
			if bad := regexp.MustCompile(`="[^"]*(NaN|[+-]Inf)`).FindString(text); bad != "" && !strings.Contains(bad, "base64") {
				err = errors.New(bad)
			}
		case ".csv":
			r := csv.NewReader(strings.NewReader(text))
			r.FieldsPerRecord = -1
			var rows [][]string
			rows, err = r.ReadAll()
			if slices.ContainsFunc(slices.Concat(rows...), func(cell string) bool { return strings.HasPrefix(cell, "=") }) {
				err = errors.New("a cell is a formula")
			}
		}
		if err != nil {
			l.Errorf("%s: %v", path, err)
		}
	}
}

func TestAwkwardNamesStayText(t *testing.T) {
	const label, file = `=1+1 <em>"x" $5 100%s a_b`, `=é <em> "$x" 5%d_.PNG`
	l := newStudy(t)
	check(t, os.Rename(l.path("test/one.png"), l.path("test/"+file)))
	l.write("tiny.yaml", strings.Replace(l.read("tiny.yaml"), "  gvcsr:\n", "  '"+label+"':\n    coder: gvcsr\n", 1))
	l.tiny("out", "-update").exits(0, label)
	l.tiny("out", "-check", "-set", "seed=2").exits(1, label, file)

	l.checkWellFormed("out")
	run := must(results.Load(l.path("out")))(t)
	if !slices.ContainsFunc(run.Records, func(r results.Record) bool { return r.Method == label && r.Image == file }) {
		t.Errorf("the names do not come back from points.csv:\n%s", l.read("out/points.csv"))
	}
	for pattern, c := range map[string]struct{ want, never string }{
		"*.html": {"&lt;em&gt;", "<em>"},
		"*.svg":  {"&lt;em&gt;", "<em>"},
		"*.md":   {"100%s", " <em>"},
		"*.tex":  {`\$5 100\%s a\_b`, "100%"},
	} {
		var all string
		for _, path := range l.glob("out/" + pattern) {
			all += l.read(path)
		}
		if !strings.Contains(all, c.want) || strings.Contains(all, c.never) || strings.Contains(all, "%!") {
			t.Errorf("%s: want %q and never %q", pattern, c.want, c.never)
		}
	}
}

func TestInfinitePSNRBreaksNothing(t *testing.T) {
	l := newStudy(t)
	check(t, errors.Join(os.Remove(l.path("test/one.png")), os.Remove(l.path("test/two.png"))))
	l.image("test/black.png", image.NewGray(image.Rect(0, 0, 16, 16)))
	l.image("test/dot.png", image.NewGray(image.Rect(0, 0, 1, 1)))
	l.tiny("out", "-update").exits(0)
	l.tiny("out", "-check").exits(0)
	l.checkWellFormed("out")
	if points := strings.ToLower(l.read("out/points.csv")); !strings.Contains(points, "inf") || strings.Contains(points, "nan") {
		t.Errorf("want an infinite PSNR and no NaN in\n%s", points)
	}
}
