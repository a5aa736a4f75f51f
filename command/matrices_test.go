package command

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gvcsr/internal/kernel"
	"gvcsr/internal/matrixfile"
	"gvcsr/internal/testkit"
)

func sampleMatrix(t *testing.T, name string) string {
	return inRepository(t, filepath.Join("testdata", "matrices", name))
}

// squaredErrors returns ‖s − Da‖² for each signal.
func squaredErrors(t *testing.T, dictionary, signals, codes string) []float64 {
	d, s, a := must(matrixfile.Read(dictionary))(t), must(matrixfile.Read(signals))(t), must(matrixfile.Read(codes))(t)
	var errors []float64
	for k := range s.Cols {
		residual := s.Data[k*s.Rows:][:s.Rows]
		for j, v := range a.Data[k*a.Rows:][:a.Rows] {
			kernel.Axpy(-v, d.Data[j*d.Rows:][:d.Rows], residual)
		}
		errors = append(errors, kernel.Dot(residual, residual))
	}
	return errors
}

func TestStoredFormsGiveTheSameCodes(t *testing.T) {
	l := newLab(t)
	exact, noisy := sampleMatrix(t, "low-rank.npy"), sampleMatrix(t, "noisy.npy")
	d := must(matrixfile.Read(exact))(t)
	for i, v := range d.Data {
		d.Data[i] = math.Round(v*1e5) / 1e5
	}
	check(t, matrixfile.Write(l.path("rounded.npy"), d.Rows, d.Cols, d.Data))
	for _, pair := range [][2]string{{exact, noisy}, {"rounded.npy", noisy}, {exact, sampleMatrix(t, "noisy-v4.mat")}} {
		l.command("code", "-method", "gvcsr", "-o", "a.npy", "-dict", pair[0], pair[1]).
			exits(0, "converged=true", "nonzeros=236\n")
	}
	l.command("code", "-method", "gvcsr", "-set", "mu0=1e6", "-set", "alpha=1e4", "-o", "b.npy", "-dict", exact, noisy).
		exits(1, "converged=false", "worse objective than all zeros")
}

func TestSingleMeetsTheBoundOnSignalsWithAnOffset(t *testing.T) {
	l := newLab(t)
	d, s := sampleMatrix(t, "cosines.npy"), sampleMatrix(t, "offset.npy")
	l.run("code", "-method", "omp-e", "-set", "error=1500", "-set", "single=true", "-o", "a.npy", "-dict", d, s)
	if worst := slices.Max(squaredErrors(t, d, s, l.path("a.npy"))); worst > 1500 {
		t.Errorf("a signal keeps an error of %g", worst)
	}
}

func TestAnotherScaleIsRefusedWithValuesThatWork(t *testing.T) {
	l := newLab(t)
	d, advice := sampleMatrix(t, "low-rank.npy"), regexp.MustCompile(`give -set (\S+)`)
	for _, scale := range []float64{1.0 / 255, 1.0 / 48, 257} {
		s := must(matrixfile.Read(sampleMatrix(t, "noisy.npy")))(t)
		for i := range s.Data {
			s.Data[i] *= scale
		}
		s.Data[0] = 50 // one entry that looks like a pixel must not decide
		check(t, matrixfile.Write(l.path("s.npy"), s.Rows, s.Cols, s.Data))
		for _, method := range []string{"gvcsr", "omp-e", "omp-p", "rdomp", "gisa", "gvcsr-beam", "rd-beam"} {
			call := []string{"code", "-method", method, "-o", "a.npy", "-dict", d, "s.npy"}
			refused := l.command(call...).exits(2, "suit pixels in 0..255")
			l.run(append(call, "-set", advice.FindStringSubmatch(refused.stderr.String())[1])...)
			var left float64
			for _, e := range squaredErrors(t, d, l.path("s.npy"), l.path("a.npy"))[1:] {
				left += e
			}
			if rest := s.Data[s.Rows:]; left > 0.1*kernel.Dot(rest, rest) {
				t.Errorf("%s at scale %g leaves %g of %g", method, scale, left, kernel.Dot(rest, rest))
			}
		}
	}
}

func TestAMatrixBeyondTheMemoryCapIsRefused(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux enforces ulimit -v")
	}
	l := newLab(t)
	for _, c := range []struct {
		signals int64
		method  string
	}{{1 << 23, "omp-l"}, {1 << 19, "gvcsr"}} {
		header := fmt.Sprintf("{'descr': '|u1', 'fortran_order': False, 'shape': (64, %d), }", c.signals)
		check(t, os.WriteFile(l.path("s.npy"), fmt.Appendf(nil, "\x93NUMPY\x01\x00\x76\x00%-117s\n", header), 0o666))
		check(t, os.Truncate(l.path("s.npy"), 128+64*c.signals))
		said, _ := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v 4000000; exec gvcsr "$@"`, "sh",
			"code", "-method", c.method, "-dict", oracle(t, "dict.npy"), "-o", l.path("a.npy"), l.path("s.npy")).CombinedOutput()
		if !strings.Contains(string(said), "over this process's limit") {
			t.Errorf("%s on %d signals: %.300s", c.method, c.signals, said)
		}
	}
}

// Signals this faint pass for pixels, but each is within the default error.
func TestCodesOfNothingAreRefused(t *testing.T) {
	l := newLab(t)
	s := testkit.Noise(36, 1000, 4.5, 1)
	check(t, matrixfile.Write(l.path("s.npy"), s.N, s.K, s.Data))
	call := []string{"code", "-method", "omp-e", "-dict", sampleMatrix(t, "low-rank.npy"), "-o", "a.npz", "s.npy"}
	l.command(call...).exits(2, "got no atom", "-set error=")
	l.command(append(call, "-sparse")...).exits(2, "got no atom", "-set error=")
	if _, err := os.Stat(l.path("a.npz")); err == nil {
		t.Error("a refused call wrote its output")
	}
}

func TestFlatSignalsWithAMeanAreNoSignOfAnotherScale(t *testing.T) {
	l := newLab(t)
	s := must(matrixfile.Read(sampleMatrix(t, "noisy.npy")))(t)
	flat := slices.Repeat([]float64{200}, len(s.Data))
	check(t, matrixfile.Write(l.path("s.npy"), s.Rows, 2*s.Cols, slices.Concat(s.Data, flat)))
	l.run("code", "-method", "omp-p", "-dict", sampleMatrix(t, "low-rank.npy"), "-o", "a.npy", "s.npy")
}
