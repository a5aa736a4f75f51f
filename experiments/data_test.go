package experiments_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gvcsr/datasets"
	"gvcsr/experiments"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
	"gvcsr/internal/testkit"
)

func TestFetchAllGetsWhatTheBundledSpecsName(t *testing.T) {
	for _, name := range experiments.Bundled() {
		document, err := spec.ReadBundled(name, os.DirFS("."))
		if err != nil {
			t.Fatal(err)
		}
		var unpinned []string
		locate := func(dataset, _ string) (string, error) {
			isAtHand := func(info datasets.Info) bool { return info.Name == dataset && (info.Pinned() || info.Bundled) }
			if !slices.ContainsFunc(datasets.Catalogue(), isAtHand) && !slices.Contains(unpinned, dataset) {
				unpinned = append(unpinned, dataset)
			}
			return dataset, nil
		}
		for _, quick := range []bool{false, true} {
			if _, err := document.Resolve(spec.Variant{Quick: quick, Locate: locate}); err != nil {
				t.Fatal(err)
			}
		}
		want := []string{datasets.CSIQFull}
		if slices.Contains(experiments.All(), name) {
			want = nil
		}
		if !slices.Equal(unpinned, want) {
			t.Errorf("%s names the unpinned datasets %q; want %q", name, unpinned, want)
		}
	}
}

func TestOneCommandGetsAllThatARunLacks(t *testing.T) {
	l := newLab(t)
	o := l.options()
	o.Quick = true
	command := "gvcsr fetch -data " + l.dir
	_, err := experiments.Open(t.Context(), "fig5.yaml", o)
	if l.must(err); !l.said(command + " csiq gb82 kodak") {
		t.Errorf("a run on the fallback said %q", l.notices)
	}
	_, err = experiments.Open(t.Context(), "csiq30-fig5.yaml", o)
	if err == nil || !strings.HasSuffix(err.Error(), command+" csiq-full kodak") {
		t.Errorf("the paper's protocol without its images gave %v", err)
	}
}

func TestAManifestReadsTheImagesThatItLists(t *testing.T) {
	l := newLab(t)
	l.write("csiq/1600.png", []byte(l.read("photos/a.png")))
	l.write("csiq/other.png", []byte(l.read("photos/b.png")))
	want := l.points("small.yaml", l.options("test=csiq", "only=omp-l"))
	if !l.said("csiq differs from the copy") || !l.said("gvcsr fetch") {
		t.Errorf("other images under a pinned name gave the notices %q", l.notices)
	}
	l.write("manifest.json", []byte(l.read("out/manifest.json")))

	// As after a fetch: the folder has gained a pinned name, and a listed file has been set aside.
	l.write("csiq/swarm.png", []byte(l.read("photos/a.png")))
	l.must(os.Rename(l.path("csiq/other.png"), l.path("csiq/other.png.old")))
	l.write("csiq/other.png", []byte(l.read("photos/a.png")))
	if got := l.points("manifest.json", l.options()); got != want {
		t.Errorf("the repeat gave\n%s\nwant\n%s", got, want)
	}
	got := l.points("small.yaml", l.options("test=csiq", "only=omp-l"))
	if regexp.MustCompile(`1600|other`).MatchString(got) || !l.said("2 more in its folder are not used") {
		t.Errorf("the spec said %q, and gave\n%s", l.notices, got)
	}

	l.must(os.Remove(l.path("csiq/other.png.old")))
	_, err := experiments.Open(t.Context(), l.path("manifest.json"), l.options())
	if err == nil || !strings.HasSuffix(err.Error(), "other.png in dataset csiq has changed") {
		t.Errorf("got %v; want a refusal that does not suggest a fetch", err)
	}
}

func TestTheSevenOfCSIQAreWholeWhateverLiesBeside(t *testing.T) {
	l := newLab(t)
	l.must(os.CopyFS(l.path("csiq"), os.DirFS(testkit.NeedData(t, "csiq")+"/csiq")))
	l.write("csiq/1600.png", []byte(l.read("photos/a.png")))
	l.must(l.open("small.yaml", l.options("train=csiq")).Freeze(l.path("manifest.json")))
	m, err := manifest.Read(l.path("manifest.json"))
	if l.must(err); len(m.Datasets[0].Images) != 7 || len(m.Marks) > 0 {
		t.Errorf("%d images, and the marks %q", len(m.Datasets[0].Images), m.Marks)
	}

	l.must(os.Remove(l.path("csiq/swarm.png")))
	_, err = experiments.Open(t.Context(), l.path("manifest.json"), l.options())
	if err == nil || !strings.Contains(err.Error(), "no longer has swarm.png; get the data with: gvcsr fetch") {
		t.Errorf("without one of them: %v", err)
	}
}
