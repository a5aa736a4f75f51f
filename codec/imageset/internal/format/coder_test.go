package format

import (
	"gvcsr/codec/imageset/internal/dsp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestTablesFollowTheLogistic(t *testing.T) {
	for i, p := range probabilities {
		want := 65536 / (1 + math.Exp2(float64(evenOdds-i)/logitGrain))
		bits := -math.Log2(float64(p) / 65536)
		if math.Abs(float64(p)-want) > 1.01 || math.Abs(float64(prices[i])-OneBit*bits) > 0.51 {
			t.Fatalf("entry %d is %d at a price of %d, want %.1f", i, p, prices[i], want)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOf(rapid.IntRange(-1023, 1023)).Draw(t, "values")
		start := ContextModel(rapid.SliceOfN(rapid.Int32Range(-2*maxLogit, 2*maxLogit), 20, 20).Draw(t, "model"))
		code := func(c *Coder, in []int) (out []int) {
			for _, v := range in {
				out = append(out, c.Signed(v, 10, 0, 10), c.Unary(v&7, 7, 3), c.Raw(v, 3))
			}
			return out
		}
		writer := NewWriter(slices.Clone(start))
		want := code(writer, values)
		reader := NewReader(slices.Clone(start), writer.Finish())
		got := code(reader, make([]int, len(values)))
		if !slices.Equal(got, want) || reader.Unread() != 0 || !slices.Equal(reader.Model, writer.Model) {
			t.Fatalf("read %v with %d bytes left, want %v", got, reader.Unread(), want)
		}
		for i, v := range values {
			if got[3*i] != v || got[3*i+1] != v&7 || got[3*i+2] != v&7 {
				t.Fatalf("%d came back as %v", v, got[3*i:3*i+3])
			}
		}
	})
}

// The source's log-odds are a sum over two contexts, which the model must find.
func TestLengthNearsTheEntropy(t *testing.T) {
	random, planted := rand.New(rand.NewPCG(1, 1)), []float64{-3, 0, 2, -2, 1}
	model := make(ContextModel, len(planted))
	writer, counter := NewWriter(model), NewCounter(model)
	ideal := 0.0
	for range 100000 {
		a, b := random.IntN(3), 3+random.IntN(2)
		p := 1 / (1 + math.Exp2(-planted[a]-planted[b]))
		bit := random.Float64() < p
		ideal -= math.Log2([]float64{1 - p, p}[dsp.Int(bit)])
		counter.Bit(bit, Context(a), Context(b))
		writer.Bit(bit, Context(a), Context(b))
	}
	written, counted := float64(8*len(writer.Finish())), float64(counter.Spent())/OneBit
	if written > 1.04*ideal || math.Abs(written/counted-1) > 0.002 {
		t.Errorf("wrote %.0f bits and counted %.0f; the entropy is %.0f", written, counted, ideal)
	}
}
