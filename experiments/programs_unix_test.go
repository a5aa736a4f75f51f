//go:build unix

package experiments_test

import (
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/experiments"
	"gvcsr/internal/manifest"
	"gvcsr/internal/matrixfile"
	"gvcsr/internal/testkit"
	"gvcsr/results"
)

const oneCurve = `train: sample-train
test: ./photos
gamma: 1
patches: 300
dictionary: {params: {sparsity: 3, iterations: 3}}
tuning: {mosaic: 64, steps: [12, 40], rates: [0.4, 1]}
`

// A programKind is a spec in which the shell script tool.sh is one kind of outside program.
type programKind struct {
	name string // that a message must give
	spec string // with KEYS for the program's further keys
	good string // a script that works
	bad  map[string]string
}

var programKinds = map[string]programKind{
	"coder": {
		name: "mine",
		spec: oneCurve + `methods: {mine: {program: {command: [sh, tool.sh, "{dict}", "{signals}", "{codes}"]KEYS}}}`,
		good: `cp "$2" "$3"`,
		bad:  map[string]string{"3×2": `cp small.npy "$3"`, "without writing its codes": ""},
	},
	"learner": {
		name: "mine",
		spec: oneCurve + `methods:
  mine:
    coder: omp-l
    dictionary: {program: {command: [sh, tool.sh, "{signals}", "{start}", "{dict}"]KEYS}}`,
		good: `cp "$2" "$3"`,
		bad:  map[string]string{"is 3×2; want 64×64": `cp small.npy "$3"`, "without writing its dictionary": ""},
	},
	"encoder": {
		name: "mine",
		spec: `{kind: sets, test: ./photos, methods: {mine: {settings: 1, program: {
  encode: [sh, tool.sh, "{image}", "{stream}", "{setting}"], decode: [cp, "{stream}", "{image}"]KEYS}}}}`,
		good: `cp other.png "$2"`,
		bad:  map[string]string{"its stream is empty": `: > "$2"`, "without writing its stream": ""},
	},
	"decoder": {
		name: "mine",
		spec: oneCurve + `methods: {mine: {settings: 1, program: {
  encode: [sh, -c, 'echo {setting} > "{stream}"', "{image}"], decode: [sh, tool.sh, "{stream}", "{image}"]KEYS}}}`,
		good: `cp other.png "$2"`,
		bad:  map[string]string{"at 5×4; want 61×43": `cp small.png "$2"`, "without writing 0001.png": ""},
	},
	"metric": {
		name: "metric mine",
		spec: oneCurve + `methods: {omp-l: {}}
metrics: [{name: mine, better: lower, program: {command: [sh, tool.sh, "{original}", "{decoded}"]KEYS}}]`,
		good: `echo loading; echo 0.5`,
		bad:  map[string]string{"2 numbers": `echo 1; echo 2`, "no number": `echo 0,5`, "printed NaN": `echo nan`},
	},
}

func programLab(t *testing.T, kind programKind, keys, script string) *lab {
	l := newLab(t)
	l.write("own.yaml", []byte(strings.Replace(kind.spec, "KEYS", keys, 1)))
	l.write("tool.sh", []byte(script))
	l.must(matrixfile.Write(l.path("small.npy"), 3, 2, []float64{1, 2, 3, 4, 5, 6}))
	l.photo("../small.png", image.NewGray(image.Rect(0, 0, 5, 4)))
	l.photo("../other.png", image.NewGray(image.Rect(0, 0, 61, 43)))
	return l
}

func (l *lab) fails(err error, parts ...string) {
	l.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			l.Errorf("got %v; want an error with %q", err, part)
		}
	}
}

func TestAFailingProgramFailsTheRunWithItsNameAndItsMessage(t *testing.T) {
	for role, kind := range programKinds {
		scripts := map[string]string{"time limit of 1s": "sleep 60", "exit status 3": "exit 3", "signal": "kill -9 $$"}
		for cause, script := range kind.bad {
			scripts[cause] = script
		}
		for cause, script := range scripts {
			t.Run(role+"/"+cause, func(t *testing.T) {
				keys := ""
				if strings.HasPrefix(script, "sleep") {
					keys = ", timeout: 1s"
				}
				l := programLab(t, kind, keys, "echo its own words >&2\n"+script)
				l.fails(l.open("own.yaml", l.options()).Run(t.Context()), kind.name, cause, "its own words")
			})
		}
	}
}

func TestEveryKindOfProgramKeepsToTheCachesRule(t *testing.T) {
	for role, kind := range programKinds {
		counted := "echo >> calls\n" + kind.good
		t.Run(role+"/without deps", func(t *testing.T) {
			l := programLab(t, kind, "", counted)
			l.points("own.yaml", l.options())
			first := l.read("calls")
			l.points("own.yaml", l.options())
			if l.read("calls") != first+first {
				t.Errorf("the runs made %d calls, and then %d in all", len(first), len(l.read("calls")))
			}
			e := l.open("own.yaml", l.options())
			l.fails(e.Compute(t.Context(), experiments.AllStages, experiments.Shard{}), "only if it has deps", kind.name)
		})
		t.Run(role+"/with deps", func(t *testing.T) {
			l := programLab(t, kind, "", counted)
			l.write("lib/a", nil)
			keys := fmt.Sprintf(", deps: [%q]", l.path("lib"))
			script := fmt.Sprintf("%q", l.path("tool.sh"))
			text := strings.NewReplacer("KEYS", keys, "tool.sh", script).Replace(kind.spec)
			l.write("own.yaml", []byte(text))
			want := l.points("own.yaml", l.options())
			if strings.Contains(l.read("out/manifest.json"), l.dir) {
				t.Errorf("the manifest holds an absolute path:\n%s", l.read("out/manifest.json"))
			}
			first := l.read("calls")
			if l.points("own.yaml", l.options()) != want || l.read("calls") != first {
				t.Error("a second run called the program again, or gave other points")
			}
			if l.points("out/manifest.json", l.options()) != want {
				t.Error("the manifest gave other points")
			}
			first = l.read("calls")
			l.write("lib/a", []byte("edited"))
			l.points("own.yaml", l.options())
			if l.read("calls") == first {
				t.Error("an edit of its deps did not run the program again")
			}
		})
		t.Run(role+"/edited meanwhile", func(t *testing.T) {
			l := programLab(t, kind, ", deps: [lib]", "echo >> lib/a\n"+kind.good)
			l.write("lib/a", nil)
			l.fails(l.open("own.yaml", l.options()).Run(t.Context()), "changed during the run")
		})
		t.Run(role+"/not installed", func(t *testing.T) {
			l := programLab(t, kind, ", package: tools", "")
			l.write("own.yaml", []byte(strings.ReplaceAll(l.read("own.yaml"), "[sh, tool", "[no-such-program, tool")))
			_, err := experiments.Open(t.Context(), l.path("own.yaml"), l.options())
			l.fails(err, "own.yaml:", kind.name, `cannot run "no-such-program"`, "package tools")
		})
	}
}

func TestNothingIsReusedOfALearnerWithoutDeps(t *testing.T) {
	kind := programKinds["learner"]
	l := programLab(t, kind, "", kind.good)
	l.points("own.yaml", l.options())
	l.notices = nil
	l.points("own.yaml", l.options())
	if !l.said("reused 0 of") {
		t.Errorf("the second run said %q", l.notices)
	}
}

// The learner here gives another dictionary once the file "later" exists, which it does not list.
func TestCurvesFollowTheDictionaryThatALearnerGave(t *testing.T) {
	l := programLab(t, programKinds["learner"], ", deps: []", `cp "$2" "$3"; test ! -e later || cp later "$3"`)
	l.must(l.open("own.yaml", l.options()).Compute(t.Context(), experiments.Train, experiments.Shard{}))
	dictionaries, _ := filepath.Glob(l.path("cache/*/*"))
	before := l.points("own.yaml", l.options())
	for _, path := range dictionaries {
		l.must(os.RemoveAll(path))
	}
	l.must(matrixfile.Write(l.path("later"), 64, 64, testkit.Dictionary(t, 64, 64, 1).Atoms()))
	if l.points("own.yaml", l.options()) == before {
		t.Error("the new dictionary got the old one's points")
	}
}

func TestALearnerGetsEachSeed(t *testing.T) {
	kind := programKinds["learner"]
	kind.spec = strings.Replace(kind.spec, `"{dict}"`, `"{dict}", "{seed}"`, 1) + "\nseeds: [4, 7]"
	l := programLab(t, kind, "", kind.good+`; cp "$1" "patches-$4"`)
	l.points("own.yaml", l.options())
	if l.read("patches-4") == l.read("patches-7") {
		t.Error("two seeds gave the same patches")
	}
}

func modInPython(t *testing.T) string {
	script, err := filepath.Abs("testdata/mod.py")
	if err != nil {
		t.Fatal(err)
	}
	const words = `"{sparsity}", "{iterations}", "{signals}", "{start}", "{dict}", "{rounds}"`
	return fmt.Sprintf("{program: {command: [%q, %q, %s]}}", testkit.NeedPython(t, "numpy"), script, words)
}

// twins runs a spec, and returns the records of its methods mod and twin.
func (l *lab) twins(text string) (builtIn, outside []results.Record) {
	l.Helper()
	_, out := l.runSpec(text)
	run, err := results.Load(out)
	l.must(err)
	builtIn, outside = results.Select(run.Records, "γ = 1", "mod"), results.Select(run.Records, "γ = 1", "twin")
	if len(builtIn) == 0 || len(builtIn) != len(outside) {
		l.Fatalf("mod has %d records, and its twin %d", len(builtIn), len(outside))
	}
	return builtIn, outside
}

func TestALearnerInPythonGivesTheCurveOfTheBuiltInOne(t *testing.T) {
	l := newLab(t)
	builtIn, outside := l.twins(oneCurve + `seeds: [1, 2]
methods:
  mod: {coder: omp-l, sweep: {sparsity: [2, 5]}, dictionary: {learner: mod}}
  twin: {coder: omp-l, sweep: {sparsity: [2, 5]}, dictionary: ` + modInPython(t) + "}")
	for i, want := range builtIn {
		got := outside[i]
		if !(math.Abs(got.PSNR-want.PSNR) <= 0.01 && math.Abs(got.BPP/want.BPP-1) <= 0.001) { // a check's tolerance
			t.Errorf("%v: %g dB at %g bpp; want %g dB at %g bpp", got.Key, got.PSNR, got.BPP, want.PSNR, want.BPP)
		}
	}
}

func TestALearnersRoundsAreShownAndTimed(t *testing.T) {
	l := newLab(t)
	const common = "train: sample-train\ngamma: 1\npatches: 300\ndictionary: {params: {sparsity: 3, iterations: 3}}\n"
	methods := "methods: {mod: {}, twin: {dictionary: " + modInPython(t) + "}}\n"
	builtIn, outside := l.twins(common + methods + "kind: learning")
	for i, want := range builtIn {
		if got := outside[i]; got.X != want.X || !(math.Abs(got.Y/want.Y-1) < 1e-4) {
			t.Errorf("round %g has the objective %g; want %g", got.X, got.Y, want.Y)
		}
	}
	_, out := l.runSpec(common + methods + "kind: timing\nrepeats: 1")
	run, err := results.Load(out)
	l.must(err)
	if seconds := results.RepeatTotals(run.Timings, "γ = 1", "twin", nil); len(seconds) != 1 || !(seconds[0] > 0) {
		t.Errorf("the program's times are %v", seconds)
	}
}

func TestAFileIsNotSaidToBeTrainedUnderEachSeed(t *testing.T) {
	l := newLab(t)
	l.must(matrixfile.Write(l.path("d.npy"), 64, 80, testkit.Dictionary(t, 64, 80, 1).Atoms()))
	_, out := l.runSpec(oneCurve + `seeds: [1, 2, 3]
methods: {omp-l: {}, mine: {coder: omp-l, dictionary: {file: d.npy}}, small: {coder: omp-l, dictionary: {gamma: 0.5}}}
claims: [{text: It wins, method: mine, against: omp-l}]`)
	l.dir = out
	for file, want := range map[string][]string{
		"claims-details.csv": {"mine has a fixed dictionary"},
		"seeds.md":           {"mine has a fixed dictionary"},
		"colour.svg":         {"“mine” has 80 atoms", "“small” has 32 atoms", "is one file"},
		"manifest.json":      {`"80 atoms / d.npy"`, `"32 atoms / ksvd`},
	} {
		for _, text := range want {
			if !strings.Contains(l.read(file), text) {
				t.Errorf("%s does not say %q", file, text)
			}
		}
	}
}

// The metric counts the bytes in which two files differ.
func TestAMetricInWhichLowerIsBetter(t *testing.T) {
	testkit.NeedProgram(t, "cjpeg")
	l := newLab(t)
	for i := range 6 {
		l.photo(fmt.Sprintf("../six/%d.png", i), testkit.Scene(uint64(i), 32, 32))
	}
	l.write("bytes.sh", []byte(`cmp -l "$1" "$2" | wc -l | awk '{print $1 * '"$(cat scale)"'}'`))
	l.write("scale", []byte("1"))
	l.write("own.yaml", []byte(`kind: sets
stills: true
test: ./six
metrics: [{name: wrong, better: lower, program: {command: [sh, bytes.sh, "{original}", "{decoded}"]}}]
plots: [rate-wrong]
methods:
  3d-spiht: {settings: [1, 2, 4, 6]}
  jpeg: {settings: [20, 50, 80, 95]}
claims:
  - {text: Fewer are wrong, method: 3d-spiht, metric: wrong}
  - {text: The reverse, method: jpeg, metric: wrong}`))
	o := l.options()
	o.Stdout = io.Discard
	l.must(l.open("own.yaml", o).Update(t.Context()))
	l.must(l.open("own.yaml", o).Check(t.Context()))
	l.write("scale", []byte("2"))
	l.fails(l.open("own.yaml", o).Check(t.Context()), "")
	if !strings.Contains(l.read("out/check.md"), "wrong") {
		t.Errorf("the check does not name the metric:\n%s", l.read("out/check.md"))
	}
	l.must(os.Remove(l.path("bytes.sh")))
	header, _, _ := strings.Cut(l.read("out/points.csv"), ",wrong\n")
	for column := range strings.SplitSeq(header, ",") {
		l.write("taken.yaml", []byte(strings.Replace(l.read("own.yaml"), "name: wrong", "name: "+column, 1)))
		_, err := experiments.Open(t.Context(), l.path("taken.yaml"), o)
		l.fails(err, column+" already names")
	}
	l.must(experiments.Replot(t.Context(), l.path("out"), experiments.Options{Stdout: io.Discard}))
	for line := range strings.Lines(l.read("out/claims.csv")) {
		if strings.Contains(line, "Fewer") != strings.Contains(line, "holds,") ||
			strings.Contains(line, "reverse") != strings.Contains(line, "does not hold,") {
			t.Errorf("the verdict is wrong: %s", line)
		}
	}
	for file, want := range map[string]string{
		"points.csv": ",wrong\n", "bd-wrong.md": "A lower wrong is better",
		"claims.md": "BD-wrong", "own.svg": "wrong",
	} {
		if !strings.Contains(l.read("out/"+file), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
}

func TestFaultsOfProgramsAreRefusedBeforeAnyWork(t *testing.T) {
	l := newLab(t)
	const (
		encode  = `encode: [cp, "{image}", "{stream}", "{setting}"]`
		learner = `program: {command: [cp, "{signals}", "{dict}"]}`
	)
	codec := func(program, more string) string {
		return "{kind: sets, test: ./photos, methods: {mine: {program: {" + program + "}" + more + "}}}"
	}
	metric := func(name string) string {
		const item = `better: lower, program: {command: [cat, "{original}", "{decoded}"]}`
		return oneCurve + "methods: {omp-l: {}}\nmetrics: [{name: " + name + ", " + item + "}]"
	}
	dictionary := func(keys string) string { return oneCurve + "methods: {omp-l: {dictionary: {" + keys + "}}}" }
	for text, want := range map[string]string{
		codec(encode, ", settings: 1"):                                                      `lacks the key "decode"`,
		codec(encode+`, decode: [cp, "{stream}", "{image}"]`, ""):                           "needs settings",
		codec(encode+`, decode: [cp, "{stream}"]`, ", settings: 1"):                         "decode lacks {image}",
		codec(encode+`, decode: [cp, "{stream}", "{images}"]`, ", settings: 1"):             "not both",
		codec(encode+`, decode: [cp, "{stream}", "{image}", "{setting}"]`, ", settings: 1"): "decode cannot have",
		codec("command: [cp]", ", settings: 1"):                                             "encode and decode",

		metric("bpp"): "already names", metric("Seed"): "already names", metric("ms_ssim"): "already names",
		metric("worst"): "already names", metric("a-distortion"): "already names", metric("a/b"): "want a letter",
		metric(strings.Repeat("a", 41)): "up to 39 letters",

		dictionary(learner + ", learner: mod"):           "a program or a learner",
		dictionary(learner + ", params: {alpha: 1}"):     "no {alpha}",
		dictionary(`program: {command: [cp, "{dict}"]}`): "lacks {signals}",
		dictionary("atoms: 400"):                         "more atoms (400) than training patches",
		dictionary("gamma: 0.3"):                         "19.2 atoms",

		"{kind: learning, train: sample-train, methods: {a: {dictionary: {" + learner + "}}}}": "needs {rounds}",
	} {
		l.write("own.yaml", []byte(text))
		_, err := experiments.Open(t.Context(), l.path("own.yaml"), l.options())
		l.fails(err, "own.yaml:", want)
	}
}

// The spec of a bundled run's manifest has no folder for its programs.
func TestABundledSpecsCodecIsMissingWhereItIsNotInstalled(t *testing.T) {
	l := newLab(t)
	l.write("own.yaml", []byte(`{kind: sets, test: sample-views, crop: 32, methods: {3d-spiht: {}}}`))
	l.must(l.open("own.yaml", l.options()).Freeze(l.path("plan.json")))
	const codec = `mine: {settings: 1, program: {encode: [no-such-codec, '{image}', '{stream}', '{setting}'], ` +
		`decode: [cp, '{stream}', '{image}'], package: tools}}`
	m, err := manifest.Read(l.path("plan.json"))
	l.must(err)
	m.Spec = "{name: own, kind: sets, test: sample-views, crop: 32, methods: {3d-spiht: {}, " + codec + "}}"
	l.must(m.Write(l.path("plan.json")))
	l.points("plan.json", l.options())
	if !l.said(`the curve mine is missing: cannot run "no-such-codec"`) || !l.said("package tools") {
		t.Errorf("it said %q", l.notices)
	}
	l.notices = nil
	l.points("out/manifest.json", l.options())
	if !l.said("the curve mine is missing") {
		t.Errorf("the repeat said %q", l.notices)
	}
}

func TestTheExampleOfJPEGXLAndAVIF(t *testing.T) {
	testkit.NeedProgram(t, "cjxl", "djxl", "avifenc", "avifdec")
	l := colourLab(t)
	o := l.options("test="+l.path("tinted"), "images=1")
	e, err := experiments.Open(t.Context(), "../examples/codecs/stills.yaml", o)
	l.must(err)
	l.must(e.Run(t.Context()))
	run, err := results.Load(l.path("out"))
	l.must(err)
	for _, panel := range []string{"Grey", "Colour"} {
		for _, method := range []string{"jxl", "avif"} {
			curve := results.Select(run.Records, panel, method)
			if len(curve) != 4 {
				t.Fatalf("%s, %s has %d points", panel, method, len(curve))
			}
			fine, coarse := curve[0], curve[3]
			if !(fine.PSNR > max(28, coarse.PSNR) && fine.Value("ssim") > coarse.Value("ssim")) {
				t.Errorf("%s, %s: %+v", panel, method, curve)
			}
		}
	}
	l.must(exec.CommandContext(t.Context(), "cjxl", l.path("tinted/0.png"), l.path("0.jxl"), "-d", "1").Run())
	got, want := results.Select(run.Records, "Colour", "jxl")[0].BPP, 8*float64(len(l.read("0.jxl")))/(61*43)
	if math.Abs(got-want) > 1e-6 {
		t.Errorf("the rate is %g bpp, but cjxl's own file has %g", got, want)
	}
}

func TestTheExamplesInPython(t *testing.T) {
	python := testkit.NeedPython(t, "sklearn", "PIL")
	t.Setenv("PATH", filepath.Dir(python)+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, source := range []string{"codecs/sets", "sklearn/learner"} {
		o := experiments.Options{Out: t.TempDir(), Quick: true, Stdout: io.Discard}
		e, err := experiments.Open(t.Context(), "../examples/"+source+".yaml", o)
		if err == nil {
			err = e.Run(t.Context())
		}
		if err != nil {
			t.Fatal(err)
		}
		run, err := results.Load(o.Out)
		if err != nil || len(results.Methods(run.Records, run.Records[0].Panel)) != 2 {
			t.Fatalf("%s: %v; want two curves", source, err)
		}
		for _, r := range run.Records {
			if !(r.PSNR > 20 && r.BPP > 0) {
				t.Errorf("%s: %v has %g dB at %g bpp", source, r.Key, r.PSNR, r.BPP)
			}
		}
	}
}
