package command

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/internal/matrixfile"
	"gvcsr/internal/testkit"
	"gvcsr/registry"
)

func oracle(t testing.TB, name string) string {
	return inRepository(t, filepath.Join("testdata", "oracle", name))
}

func TestCodeMatchesIndependentImplementations(t *testing.T) {
	l := newLab(t)
	var cases []struct {
		Expected, Method     string
		Set                  map[string]float64
		Nonzeros, Iterations int
	}
	check(t, json.Unmarshal(must(os.ReadFile(oracle(t, "cases.json")))(t), &cases))
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	for _, c := range cases {
		args := []string{"code", "-dict", oracle(t, "dict.npy"), "-method", c.Method, "-o", "a.npy", oracle(t, "signals.npy")}
		for key, value := range c.Set {
			args = append(args, "-set", fmt.Sprint(key, "=", value))
		}
		said := []string{"solve_seconds=", fmt.Sprintf("nonzeros=%d\n", c.Nonzeros)}
		if c.Iterations > 0 {
			said = append(said, fmt.Sprintf("iterations=%d\n", c.Iterations))
		}
		if p := l.command(args...).exits(0, said...); p.stdout.Len() > 0 {
			t.Errorf("%s: notices on standard output: %s", c.Expected, &p.stdout)
		}
		got, want := must(matrixfile.Read(l.path("a.npy")))(t), must(matrixfile.Read(oracle(t, c.Expected)))(t)
		if got.Rows != want.Rows || got.Cols != want.Cols {
			t.Fatalf("%s: the codes are %d×%d", c.Expected, got.Rows, got.Cols)
		}
		for i, v := range want.Data {
			if (v == 0) != (got.Data[i] == 0) || math.Abs(v-got.Data[i]) > 1e-6 {
				t.Fatalf("%s: entry %d is %v; want %v", c.Expected, i, got.Data[i], v)
			}
		}
	}
}

func TestEveryMethodGivesTheSameBitsOnEveryKernel(t *testing.T) {
	l := newLab(t)
	l.photo("photo.png", 96, 96, 1)
	var calls [][]string
	for _, m := range registry.Coders() {
		calls = append(calls, []string{"code", "-dict", oracle(t, "dict.npy"), "-method", m.Name, oracle(t, "signals.npy")})
	}
	for _, m := range registry.Learners() {
		calls = append(calls, []string{"train", "-method", m.Name, "-atoms", "24", "-set", "iterations=2", "photo.png"})
	}
	for _, call := range calls {
		var outputs []string
		for jobs, kernel := range []string{"", "cpu.avx512f=off", "cpu.avx512f=off,cpu.avx2=off"} {
			l.env = []string{"GODEBUG=" + kernel}
			// The pipe also shows that a matrix is all that goes to -o.
			out := l.run(append(call, "-jobs", fmt.Sprint(jobs+1), "-o", "/dev/stdout")...).stdout.String()
			if outputs = append(outputs, out); !strings.HasPrefix(out, "\x93NUMPY") || out != outputs[0] {
				t.Errorf("%q gives other bits with GODEBUG=%s", call, kernel)
			}
		}
	}
}

func TestCodingInBlocksChangesNoBit(t *testing.T) {
	l := newLab(t)
	s := testkit.Noise(64, 1000, 8, 1)
	for i := range s.Data[:64*500] {
		s.Data[i] *= 1.7
	}
	check(t, matrixfile.Write(l.path("s.npy"), s.N, s.K, s.Data))
	for _, method := range []string{"omp-l", "omp-e", "omp-p", "ormp"} {
		for _, single := range []string{"single=false", "single=true"} {
			call := []string{"code", "-dict", oracle(t, "dict.npy"), "-method", method, "-set", single, "-jobs", "1", "s.npy", "-o"}
			l.run(append(call, "blocks.npy")...)
			l.run(append(call, "whole.npz", "-sparse")...)
			if !slices.Equal(must(matrixfile.Read(l.path("blocks.npy")))(t).Data, must(matrixfile.Read(l.path("whole.npz")))(t).Data) {
				t.Errorf("%s %s gives other codes in blocks", method, single)
			}
		}
	}
}

func TestBadMatricesAreNamed(t *testing.T) {
	l := newLab(t)
	d, s := must(matrixfile.Read(oracle(t, "dict.npy")))(t), must(matrixfile.Read(oracle(t, "signals.npy")))(t)
	s.Cols, s.Data = 40, s.Data[:40*s.Rows]
	save := func(name string, m *matrixfile.Matrix, transpose bool, change func([]float64)) {
		rows, cols, data := m.Rows, m.Cols, make([]float64, len(m.Data))
		for i, v := range m.Data {
			if transpose {
				rows, cols, i = m.Cols, m.Rows, i%m.Rows*m.Cols+i/m.Rows
			}
			data[i] = v
		}
		if change != nil {
			change(data)
		}
		check(t, matrixfile.Write(l.path(name), rows, cols, data))
	}
	save("d.npy", d, false, nil)
	save("s.npy", s, false, nil)
	save("dt.npy", d, true, nil)
	save("st.npy", s, true, nil)
	save("long.npy", d, false, func(x []float64) { x[64] += 2 })
	save("zero.npy", d, false, func(x []float64) { clear(x[128:192]) })
	save("nan.npy", s, false, func(x []float64) { x[66] = math.NaN() })
	save("short.npy", &matrixfile.Matrix{Rows: 10, Cols: 3, Data: s.Data[:30]}, false, nil)

	for _, c := range [][]string{
		{"dt.npy", "s.npy", "dt.npy is 128×64 and looks transposed"},
		{"d.npy", "st.npy", "st.npy is 40×64 and looks transposed"},
		{"dt.npy", "st.npy", "dt.npy is 128×64 and looks transposed", "st.npy is 40×64 and looks transposed"},
		{"long.npy", "s.npy", "long.npy", "atom 1 has norm"},
		{"zero.npy", "s.npy", "zero.npy", "atom 2 is zero"},
		{"d.npy", "nan.npy", "nan.npy", "row 2, column 1 is NaN"},
		{"d.npy", "short.npy", "short.npy is 10×3", "same length"},
		{"d.npy", "absent.npy", "absent.npy"},
	} {
		l.command("code", "-method", "omp-l", "-o", "a.npy", "-dict", c[0], c[1]).exits(2, c[2:]...)
	}
	l.command("train", "-method", "ksvd", "-atoms", "50", "-o", "a.npy", "dt.npy").exits(2, "looks transposed", "-force")
	l.run("train", "-method", "ksvd", "-atoms", "50", "-o", "few.npy", "dt.npy", "-set", "iterations=1", "-force")
	if _, err := os.Stat(l.path("a.npy")); err == nil {
		t.Error("a refused call wrote its output")
	}
}

func TestTrainStartsWhereItIsTold(t *testing.T) {
	l := newLab(t)
	l.photo("photo.png", 64, 64, 1)
	train := []string{"train", "-method", "mod", "-atoms", "24", "-set", "iterations=1", "photo.png", "-o"}
	l.run(append(train, "patches.npy")...)
	l.run(append(train, "gaussian.npy", "-start", "gaussian")...)
	if l.read("patches.npy") == l.read("gaussian.npy") {
		t.Error("-start changed nothing")
	}
	l.command(append(train, "D.npy", "-start", "zeros")...).exits(2, "want patches, gaussian or overcomplete-dct")
	l.command(append(train, "D.npy", "-start", "gaussian", "-init", "patches.npy")...).exits(2, "not both")
}
