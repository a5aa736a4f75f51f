package registry

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"gvcsr/baselines/learners"
	"gvcsr/internal/param"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

// Powers of two change no significand, so results must be equal but for GISA's powers.
var scales = []float64{0x1p-30, 0x1p20}

// pixelLike returns signals of the size that the defaults suit, among them some that are flat.
func pixelLike() *sparse.Signals {
	s := testkit.Noise(16, 96, 25, 1)
	for k := range s.K {
		for i := range s.At(k) {
			s.At(k)[i] *= float64(k%8) / 4
		}
	}
	for i := range s.N {
		s.At(1)[i], s.At(2)[i] = 77.7, s.At(2)[i]*1e-15
	}
	return s
}

// scaled returns the signals times c, and the values that suit them.
func scaled(t *testing.T, v Values, s *sparse.Signals, c float64) (Values, *sparse.Signals) {
	t.Helper()
	for _, p := range v.Scaled() {
		var err error
		if v, err = v.With(p.Name, strconv.FormatFloat(v.Number(p.Name)*math.Pow(c, p.Power), 'g', -1, 64)); err != nil {
			t.Fatal(err)
		}
	}
	out := sparse.NewSignals(s.N, s.K)
	for i, x := range s.Data {
		out.Data[i] = c * x
	}
	return v, out
}

// settingsOf returns the defaults, and each switch and each limit that is off by default turned on.
func settingsOf(t *testing.T, m *Method) []Values {
	t.Helper()
	base := m.Values()
	if fewer, err := base.With("sparsity", "3"); err == nil {
		base = fewer
	}
	if m.learner != nil {
		base, _ = base.With("iterations", "2")
	}
	all := []Values{base}
	for _, p := range m.Params() {
		text := map[string]string{"error": "3000", "beta_k": "0.02", "grow_below": "0.01", "tolerance": "0.01"}[p.Name]
		if p.Kind == param.Switch && p.Name != "as_printed" { // the penalty (26) is itself in the data's units
			text = another(p)
		}
		if text != "" {
			v, err := base.With(p.Name, text)
			if err != nil {
				t.Fatal(err)
			}
			all = append(all, v)
		}
	}
	return all
}

func TestCodesScaleWithTheSignals(t *testing.T) {
	d, s := testkit.Dictionary(t, 16, 32, 2), pixelLike().Slice(0, 40)
	for _, m := range builtIn(Coders()) {
		for _, v := range settingsOf(t, m) {
			code := func(c float64) *sparse.Codes {
				v, s := scaled(t, v, s, c)
				coder, err := v.Coder()
				if err != nil {
					t.Fatalf("%s at scale %g: %v", v.Key(), c, err)
				}
				codes, err := coder.Code(t.Context(), d, s)
				if err != nil {
					t.Fatalf("%s at scale %g: %v", v.Key(), c, err)
				}
				return codes
			}
			want := code(1)
			for _, c := range scales {
				got := code(c)
				near := func(a, b float64) bool { return a == b*c || m.Name == "gisa" && math.Abs(a/c-b) < 1e-9 }
				if want.Nonzeros() == 0 || !slices.Equal(got.Index, want.Index) || !slices.EqualFunc(got.Value, want.Value, near) {
					t.Errorf("%s %s: other codes at scale %g (%d nonzeros, against %d)", m.Name, v, c, got.Nonzeros(), want.Nonzeros())
				}
			}
		}
	}
}

func TestDictionariesIgnoreTheSignalsScale(t *testing.T) {
	for _, m := range builtIn(Learners()) {
		for _, v := range settingsOf(t, m) {
			learn := func(c float64) []float64 {
				v, s := scaled(t, v, pixelLike(), c)
				learner, err := v.Learner(nil)
				var d *sparse.Dictionary
				if err == nil {
					d, err = learners.Initial(s, 20, 1)
				}
				if err == nil {
					d, err = learner.Learn(t.Context(), d, s, nil)
				}
				if err != nil {
					t.Fatalf("%s at scale %g: %v", v.Key(), c, err)
				}
				return d.Atoms()
			}
			want := learn(1)
			for _, c := range scales {
				if !slices.Equal(learn(c), want) {
					t.Errorf("%s %s: another dictionary at scale %g", m.Name, v, c)
				}
			}
		}
	}
}
