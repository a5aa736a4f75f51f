package command

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this binary on the PATH as gvcsr, so that the tests drive the real command line.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"gvcsr": Main})
}

// inRepository returns the absolute path of a file of the repository.
func inRepository(t testing.TB, path string) string {
	t.Helper()
	return must(filepath.Abs(filepath.Join("..", path)))(t)
}

// must passes a value on, and fails the test on an error: must(f())(t).
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A lab is a user's working directory, with a home of its own and no datasets.
type lab struct {
	*testing.T
	dir     string
	program string
	env     []string
}

func newLab(t *testing.T) *lab {
	t.Parallel()
	l := &lab{T: t, dir: t.TempDir(), program: "gvcsr"}
	check(t, os.Mkdir(l.path("data"), 0o777))
	return l
}

func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

func (l *lab) read(name string) string {
	l.Helper()
	return string(must(os.ReadFile(l.path(name)))(l))
}

func (l *lab) write(name, content string) {
	l.Helper()
	check(l, os.MkdirAll(filepath.Dir(l.path(name)), 0o777))
	check(l, os.WriteFile(l.path(name), []byte(content), 0o666))
}

// photo writes a seeded picture of waves and noise.
func (l *lab) photo(name string, width, height int, seed uint64) {
	l.Helper()
	r := rand.New(rand.NewPCG(seed, 0))
	img := image.NewGray(image.Rect(0, 0, width, height))
	a, b := 0.1+0.3*r.Float64(), 0.1+0.3*r.Float64()
	for i := range img.Pix {
		x, y := float64(i%width), float64(i/width)
		img.Pix[i] = uint8(128 + 50*math.Sin(a*x+y*y/200) + 40*math.Cos(b*y-x*y/150) + 12*r.Float64())
	}
	l.image(name, img)
}

func (l *lab) image(name string, img image.Image) {
	l.Helper()
	var b bytes.Buffer
	check(l, png.Encode(&b, img))
	l.write(name, b.String())
}

// A process is one call of gvcsr.
type process struct {
	*exec.Cmd
	lab            *lab
	stdout, stderr bytes.Buffer
}

func (l *lab) command(args ...string) *process {
	p := &process{Cmd: exec.CommandContext(l.Context(), l.program, args...), lab: l}
	p.Dir, p.Stdout, p.Stderr = l.dir, &p.stdout, &p.stderr
	p.Env = append(append(os.Environ(), "GVCSR_DATA="+l.path("data"), "GVCSR_CACHE="+l.path("cache"), "TMPDIR="+l.dir), l.env...)
	return p
}

// exits waits for the process, and checks its exit code and that its output holds the given texts.
func (p *process) exits(code int, texts ...string) *process {
	p.lab.Helper()
	if p.Process == nil {
		check(p.lab, p.Start())
	}
	if err := p.Wait(); !errors.As(err, new(*exec.ExitError)) {
		check(p.lab, err)
	}
	said := p.stdout.String() + p.stderr.String()
	if got := p.ProcessState.ExitCode(); got != code || strings.Contains(said, "goroutine ") {
		p.lab.Fatalf("%q exited with %d; want %d\n%s", p.Args, got, code, said)
	}
	for _, text := range texts {
		if !strings.Contains(said, text) {
			p.lab.Errorf("%q did not say %q:\n%s", p.Args, text, said)
		}
	}
	return p
}

// run calls gvcsr, which must succeed.
func (l *lab) run(args ...string) *process {
	l.Helper()
	return l.command(args...).exits(0)
}

func (l *lab) same(want string, others ...string) {
	l.Helper()
	for _, other := range others {
		if l.read(other) != l.read(want) {
			l.Errorf("%s differs from %s", other, want)
		}
	}
}
