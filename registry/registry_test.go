package registry

import (
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gvcsr/baselines/codecs"
	"gvcsr/baselines/coders"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

var registered int

// fresh returns a name that no test has used, also under -count.
func fresh() Info {
	registered++
	return Info{Name: fmt.Sprint("test-", registered), Version: 1}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v; want an error with %q", err, part)
		}
	}
}

func omp(*Params) sparse.Coder { return coders.OMPL{Sparsity: 2} }

func register(t *testing.T, info Info, build func(*Params) sparse.Coder) Values {
	t.Helper()
	if err := AddCoder(info, build); err != nil {
		t.Fatal(err)
	}
	m, _ := Coder(info.Name)
	return m.Values()
}

func TestWrongRegistrationsAreRefused(t *testing.T) {
	for want, info := range map[string]Info{
		"small letter": {Name: "My coder", Version: 1},
		"up to 39":     {Name: strings.Repeat("a", 41), Version: 1},
		"one line":     {Name: "mine", Version: 1, Title: "a\nb"},
		"is taken":     {Name: "gvcsr", Version: 1},
	} {
		wantError(t, AddCoder(info, omp), want, info.Name)
	}
	for want, declare := range map[string]func(*Params){
		`the default of x is 0; want a number > 0`: func(p *Params) { p.Number("x", 0, Above(0), "") },
		`the default of x is NaN`:                  func(p *Params) { p.Number("x", math.NaN(), AtLeast(0), "") },
		"already has a parameter x":                func(p *Params) { p.Switch("x", true, ""); p.Count("x", 1, AtLeast(0), "") },
		`parameter "a=b"`:                          func(p *Params) { p.Switch("a=b", true, "") },
		"only a learner":                           func(p *Params) { p.CodingStage(nil) },
		"panicked: oh":                             func(*Params) { panic("oh") },
	} {
		info := fresh()
		wantError(t, AddCoder(info, func(p *Params) sparse.Coder { declare(p); return omp(p) }), want)
		if _, err := Coder(info.Name); err == nil {
			t.Errorf("%s: the coder was added all the same", want)
		}
	}
	wantError(t, AddCoder(fresh(), nil), "is nil")
	wantError(t, AddLearner(fresh(), nil), "is nil")
	wantError(t, AddCoder(fresh(), func(*Params) sparse.Coder { return nil }), "returned nil")
	wantError(t, AddCoder(fresh(), func(*Params) sparse.Coder { return coders.OMPL{} }), "sparsity is 0")
	for name, want := range map[string]string{"jpeg": "is taken", "set-predictive": "gvcsr's own"} {
		wantError(t, AddSetCodec(Info{Name: name, Version: 1}, step, []float64{1}, func(*Params) SetCodec { return &fakeCodec{} }), want)
	}
}

func TestValuesReachTheMethodAndItsKey(t *testing.T) {
	var got string
	info := fresh()
	info.Version = 7
	v := register(t, info, func(p *Params) sparse.Coder {
		got = fmt.Sprint(p.Count("n", -3, Between(-5, 5), ""), p.Number("x", 1e-3, Above(0), ""), p.Switch("on", false, ""))
		if strings.HasPrefix(got, "5") {
			p.Switch("sometimes", false, "")
		}
		return coders.NewRDOMP(4)
	})
	v, _ = v.With("x", "2.50")
	v, _ = v.With("on", "True")
	if _, err := v.Coder(); err != nil || got != "-3 2.5 true" || !v.Method().Quantises() {
		t.Errorf("got %q, %v; want the values, and a quantiser", got, err)
	}
	executable, _ := os.ReadFile(os.Args[0])
	if want := fmt.Sprintf("coder %s v7 of %x n=-3 x=2.5 on=true", info.Name, sha256.Sum256(executable)); v.Key() != want {
		t.Errorf("got the key %q; want %q", v.Key(), want)
	}
	v, _ = v.With("n", "5")
	_, err := v.Coder()
	wantError(t, err, info.Name, "the same parameters")
}

// spoilt is RDOMP with a fault.
type spoilt struct {
	coders.RDOMP
	fault func(*sparse.Dictionary, *sparse.Signals, **sparse.Codes)
}

func (c spoilt) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	codes, err := c.RDOMP.Code(ctx, d, s)
	c.fault(d, s, &codes)
	return codes, err
}

func TestMisbehavingCoders(t *testing.T) {
	d, s := testkit.Dictionary(t, 8, 16, 1), testkit.Noise(8, 5, 10, 2)
	inputs := slices.Concat(d.Atoms(), s.Data)
	for want, fault := range map[string]func(*sparse.Dictionary, *sparse.Signals, **sparse.Codes){
		"no codes":       func(_ *sparse.Dictionary, _ *sparse.Signals, c **sparse.Codes) { *c = nil },
		"want 16×5":      func(_ *sparse.Dictionary, _ *sparse.Signals, c **sparse.Codes) { (*c).Append(nil, nil) },
		"out of range":   func(_ *sparse.Dictionary, _ *sparse.Signals, c **sparse.Codes) { (*c).Index[0] = 16 },
		"is NaN":         func(_ *sparse.Dictionary, _ *sparse.Signals, c **sparse.Codes) { (*c).Value[0] = math.NaN() },
		"hold a zero":    func(_ *sparse.Dictionary, _ *sparse.Signals, c **sparse.Codes) { (*c).Value[0] = 0 },
		"not a multiple": func(_ *sparse.Dictionary, _ *sparse.Signals, c **sparse.Codes) { (*c).Value[0] = 5 },
		"changed the":    func(d *sparse.Dictionary, _ *sparse.Signals, _ **sparse.Codes) { d.Atom(3)[0]++ },
		"or the signals": func(_ *sparse.Dictionary, s *sparse.Signals, _ **sparse.Codes) { s.Data[0]++ },
		"panicked":       func(_ *sparse.Dictionary, s *sparse.Signals, _ **sparse.Codes) { s.At(9) },
	} {
		info := fresh()
		coder, err := register(t, info, func(*Params) sparse.Coder { return spoilt{coders.NewRDOMP(4), fault} }).Coder()
		if err != nil {
			t.Fatal(err)
		}
		_, err = coder.Code(t.Context(), d, s)
		wantError(t, err, "coder "+info.Name, want)
	}
	if !slices.Equal(inputs, slices.Concat(d.Atoms(), s.Data)) {
		t.Error("a coder reached the originals")
	}
}

type fakeLearner struct {
	result *sparse.Dictionary
	rounds []sparse.Round
}

func (l fakeLearner) Learn(_ context.Context, _ *sparse.Dictionary, _ *sparse.Signals, observe func(sparse.Round)) (*sparse.Dictionary, error) {
	for _, r := range l.rounds {
		observe(r)
	}
	return l.result, nil
}

func TestMisbehavingLearners(t *testing.T) {
	d, s, one := testkit.Dictionary(t, 8, 16, 1), testkit.Noise(8, 5, 10, 2), []sparse.Round{{Number: 1}}
	stretched := testkit.Dictionary(t, 8, 16, 1)
	stretched.Atom(2)[0] = 3
	for want, fake := range map[string]fakeLearner{
		"no dictionary":   {nil, one},
		"want 8×16":       {testkit.Dictionary(t, 8, 15, 1), one},
		"atom 2 has norm": {stretched, one},
		"no round":        {d, nil},
		"counted from 1":  {d, []sparse.Round{{}}},
		"finite":          {d, []sparse.Round{{Number: 1, Objective: math.NaN()}}},
	} {
		info := fresh()
		if err := AddLearner(info, func(*Params, uint64) sparse.Learner { return fake }); err != nil {
			t.Fatal(err)
		}
		m, _ := Learner(info.Name)
		learner, err := m.Values().Learner(nil)
		if err != nil {
			t.Fatal(err)
		}
		_, err = learner.Learn(t.Context(), d, s, nil)
		wantError(t, err, "learner "+info.Name, want)
	}
}

var step = codecs.Setting{Name: "step", Min: 1, Max: 9}

// fakeCodec tries to hand its images to the decoder, unless it has others to return.
type fakeCodec struct {
	parts  [][]byte
	images []*image.Gray
}

func (c *fakeCodec) Encode(_ context.Context, images []*image.Gray, _ float64) ([][]byte, error) {
	if images[0].Pix[0] = 9; c.images == nil {
		c.images = images
	}
	return c.parts, nil
}

func (c *fakeCodec) Decode(context.Context, [][]byte) ([]*image.Gray, error) { return c.images, nil }

func TestSetCodecs(t *testing.T) {
	images := []*image.Gray{image.NewGray(image.Rect(0, 0, 2, 2)), image.NewGray(image.Rect(0, 0, 4, 2))}
	code := func(fake fakeCodec) ([]codecs.Coded, error) {
		if err := AddSetCodec(fresh(), step, []float64{1}, func(*Params) SetCodec { return new(fake) }); err != nil {
			t.Fatal(err)
		}
		all := Codecs()
		return all[len(all)-1].Code(t.Context(), []sparse.Picture{{Gray: images[0]}, {Gray: images[1]}}, 1)
	}
	whole := [][]byte{make([]byte, 10)}
	result, err := code(fakeCodec{whole, images})
	if err != nil || result[0].Bytes != 3 || result[1].Bytes != 7 || images[0].Pix[0] != 0 {
		t.Errorf("got %+v, %v; want 3 and 7 bytes, and the originals untouched", result, err)
	}
	for want, fake := range map[string]fakeCodec{
		"in 0 parts":       {nil, images},
		"empty part":       {[][]byte{{1}, nil}, images},
		"decoded 0 images": {whole, nil},
		"image 2 at":       {whole, []*image.Gray{images[0], images[0]}},
		"image 1 at":       {whole, []*image.Gray{nil, nil}},
	} {
		_, err := code(fake)
		wantError(t, err, "set codec test-", want)
	}
}

// rawCodec stores the pixels of one 2×1 picture, and loses their alpha.
type rawCodec struct{ fakeCodec }

func (*rawCodec) EncodeColour(_ context.Context, images []*image.RGBA, _ float64) ([][]byte, error) {
	defer clear(images[0].Pix)
	return [][]byte{slices.Clone(images[0].Pix)}, nil
}

func (*rawCodec) DecodeColour(_ context.Context, parts [][]byte) ([]*image.RGBA, error) {
	parts[0][3] = 0
	return []*image.RGBA{{Pix: parts[0], Stride: 8, Rect: image.Rect(0, 0, 2, 1)}}, nil
}

func TestSetCodecsInColour(t *testing.T) {
	for _, codec := range []SetCodec{new(fakeCodec), new(rawCodec)} {
		if err := AddSetCodec(fresh(), step, []float64{1}, func(*Params) SetCodec { return codec }); err != nil {
			t.Fatal(err)
		}
	}
	all := Codecs()
	grey, colour := all[len(all)-2], all[len(all)-1]
	if grey.Info().Colour || !colour.Info().Colour {
		t.Errorf("got %+v and %+v; want only the second in colour", grey.Info(), colour.Info())
	}
	want := []byte{1, 2, 3, 255, 4, 5, 6, 255}
	original := &image.RGBA{Pix: slices.Clone(want), Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	coded, err := colour.Code(t.Context(), []sparse.Picture{{RGB: original}}, 1)
	if err != nil || coded[0].Bytes != 8 || !slices.Equal(coded[0].RGB.Pix, want) || !slices.Equal(original.Pix, want) {
		t.Errorf("got %+v, %v; want an opaque copy in 8 bytes, and the original untouched", coded, err)
	}
}
