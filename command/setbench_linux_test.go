package command

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"gvcsr/baselines/codecs"
	"gvcsr/datasets"
	"gvcsr/internal/testkit"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

// These benchmarks time whole processes of the set codec, and report ratios within one run.
// They need GNU time, and take long, so pick one with a pattern such as SetTargets/fastest.
// GVCSR_REFERENCE names another build of gvcsr to compare with.
//
//	GVCSR_DATA=DIR GVCSR_REFERENCE=OTHER-GVCSR go test ./command -run - -bench Set -benchtime 1x -timeout 0

var (
	benchSets    = []string{"banana", "beach", "street"}
	benchEfforts = []string{"fastest", "fast", "normal"}
)

func timed(b *testing.B, program string, args ...string) cost {
	cmd := exec.CommandContext(b.Context(), program, args...)
	spent := meter(b, cmd)
	output, err := cmd.CombinedOutput()
	if err != nil {
		b.Fatalf("%s %q: %v\n%s", program, args, err, output)
	}
	return spent()
}

func thisProgram(b *testing.B) string {
	path := filepath.Join(b.TempDir(), "gvcsr")
	timed(b, "go", "build", "-o", path, "gvcsr")
	return path
}

func picturesIn(b *testing.B, dir string) (pictures []sparse.Picture) {
	paths, _ := filepath.Glob(filepath.Join(dir, "*")) // the pattern is well formed
	for _, path := range paths {
		img, err := datasets.ReadOptions{Colour: true}.Read(datasets.File{Name: filepath.Base(path), Path: path})
		if err != nil {
			b.Fatal(err)
		}
		pictures = append(pictures, img.Picture)
	}
	return pictures
}

func developmentSet(b *testing.B, name string) string {
	return filepath.Join(testkit.NeedData(b, name), name)
}

// pooledPSNR is over R, G and B, and takes pictures of one size.
func pooledPSNR(originals, decoded []sparse.Picture) float64 {
	var sum, count float64
	for i, original := range originals {
		for k, v := range original.RGB.Pix {
			if k%4 < 3 {
				sum += math.Pow(float64(v)-float64(decoded[i].RGB.Pix[k]), 2)
				count++
			}
		}
	}
	return metrics.PSNR(sum / count)
}

// A trip is an encode and a decode.
type trip struct {
	encode, decode cost
	results.Point  // bytes and PSNR
}

func roundTrip(b *testing.B, program, photos string, flags ...string) (t trip) {
	dir := b.TempDir()
	set, decoded := filepath.Join(dir, "set.gvs"), filepath.Join(dir, "decoded")
	t.encode = timed(b, program, append(append([]string{"encode", "-colour", "-o", set}, flags...), photos)...)
	t.decode = timed(b, program, "decode", "-o", decoded, set)
	info, err := os.Stat(set)
	if err != nil {
		b.Fatal(err)
	}
	t.Point = results.Point{X: float64(info.Size()), Y: pooledPSNR(picturesIn(b, photos), picturesIn(b, decoded))}
	return t
}

// A sweep is the trips of one effort over several steps.
type sweep struct {
	results.Curve
	encode, decode float64 // processor seconds
}

func (s *sweep) add(t trip) {
	s.Points = append(s.Points, t.Point)
	s.encode += t.encode.processor
	s.decode += t.decode.processor
}

func bdRate(b *testing.B, anchor, test results.Curve) float64 {
	delta, err := results.BDRate(anchor, test, nil)
	if err != nil {
		b.Fatal(err)
	}
	return delta.Value
}

var benchSteps = []string{"18", "32", "56", "98"}

// eachCase runs a benchmark for each effort on each set.
func eachCase(b *testing.B, measure func(b *testing.B, effort, photos string)) {
	for _, effort := range benchEfforts {
		for _, name := range benchSets {
			b.Run(effort+"/"+name, func(b *testing.B) { measure(b, effort, developmentSet(b, name)) })
		}
	}
}

// BenchmarkSetAgainstReference compares each effort with the reference's, and fastest with its fast.
func BenchmarkSetAgainstReference(b *testing.B) {
	reference := os.Getenv("GVCSR_REFERENCE")
	if reference == "" {
		b.Skip("GVCSR_REFERENCE names no program")
	}
	program := thisProgram(b)
	eachCase(b, func(b *testing.B, effort, photos string) {
		var ours, theirs sweep
		for _, step := range benchSteps {
			ours.add(roundTrip(b, program, photos, "-effort", effort, "-q", step))
			theirs.add(roundTrip(b, reference, photos, "-effort", strings.TrimSuffix(effort, "est"), "-q", step))
		}
		b.ReportMetric(theirs.encode/ours.encode, "encode-speedup")
		b.ReportMetric(theirs.decode/ours.decode, "decode-speedup")
		b.ReportMetric(bdRate(b, theirs.Curve, ours.Curve), "%BD-rate")
	})
}

// BenchmarkSetAgainstAV1 reports the BD-rate against the anchor av1.
func BenchmarkSetAgainstAV1(b *testing.B) {
	testkit.NeedProgram(b, "aomenc")
	av1, err := codecs.Find("av1", codecs.All())
	if err != nil {
		b.Fatal(err)
	}
	program := thisProgram(b)
	anchors := map[string]results.Curve{}
	eachCase(b, func(b *testing.B, effort, photos string) {
		if _, known := anchors[photos]; !known {
			anchors[photos] = anchorCurve(b, av1, picturesIn(b, photos))
		}
		var ours sweep
		for _, step := range benchSteps {
			ours.add(roundTrip(b, program, photos, "-effort", effort, "-q", step))
		}
		b.ReportMetric(bdRate(b, anchors[photos], ours.Curve), "%BD-rate")
	})
}

func anchorCurve(b *testing.B, av1 codecs.Codec, originals []sparse.Picture) (curve results.Curve) {
	for _, level := range []float64{24, 36, 48, 58} {
		coded, err := av1.Code(b.Context(), originals, level)
		if err != nil {
			b.Fatal(err)
		}
		var size int
		var decoded []sparse.Picture
		for _, c := range coded {
			size += c.Bytes
			decoded = append(decoded, c.Picture)
		}
		curve.Points = append(curve.Points, results.Point{X: float64(size), Y: pooledPSNR(originals, decoded)})
	}
	return curve
}

// BenchmarkSetTargets asks for the PSNR and for the size of a plain encode, and reports the time in plain encodes.
func BenchmarkSetTargets(b *testing.B) {
	program := thisProgram(b)
	eachCase(b, func(b *testing.B, effort, photos string) {
		plain := roundTrip(b, program, photos, "-effort", effort, "-q", "32")
		psnr := roundTrip(b, program, photos, "-effort", effort, "-psnr", fmt.Sprintf("%.2f", plain.Y))
		size := roundTrip(b, program, photos, "-effort", effort, "-bytes", fmt.Sprintf("%.0f", plain.X))
		b.ReportMetric(psnr.encode.processor/plain.encode.processor, "psnr/plain")
		b.ReportMetric(size.encode.processor/plain.encode.processor, "bytes/plain")
		b.ReportMetric(100*size.X/plain.X, "%of-size")
		b.ReportMetric(size.Y-plain.Y, "dB-at-size")
	})
}

// flight writes n small views of a photo, as a drone takes them row by row, under names in random order.
func flight(b *testing.B, n int) (dir string) {
	const perRow = 20
	ground := picturesIn(b, developmentSet(b, "beach"))[2].RGB
	dir = b.TempDir()
	random := rand.New(rand.NewPCG(1, 1))
	for i, name := range random.Perm(n) {
		x := float64(10+29*(i%perRow)) + 6*random.Float64()
		y := float64(10+38*(i/perRow%10)) + 6*random.Float64()
		sin, cos := math.Sincos(0.06 * (random.Float64() - 0.5))
		view := image.NewRGBA(image.Rect(0, 0, 160, 120))
		draw.Draw(view, view.Rect, image.Black, image.Point{}, draw.Src)
		toView := f64.Aff3{cos, sin, -cos*x - sin*y, -sin, cos, sin*x - cos*y}
		draw.CatmullRom.Transform(view, toView, ground, ground.Rect, draw.Src, nil)
		var file bytes.Buffer
		if err := png.Encode(&file, view); err != nil {
			b.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, strconv.Itoa(name)+".png"), file.Bytes(), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return dir
}

// BenchmarkSetGrowth compares 200 overlapping views with 20. A reference that matches all pairs shows what the
// shortlist costs in bits.
func BenchmarkSetGrowth(b *testing.B) {
	program, few, many := thisProgram(b), flight(b, 20), flight(b, 200)
	for _, effort := range benchEfforts {
		b.Run(effort, func(b *testing.B) {
			flags := []string{"-effort", effort, "-q", "60"}
			small, large := roundTrip(b, program, few, flags...), roundTrip(b, program, many, flags...)
			b.ReportMetric(large.encode.processor/small.encode.processor, "time-200/20")
			b.ReportMetric(large.encode.megabytes/small.encode.megabytes, "memory-200/20")
			if reference := os.Getenv("GVCSR_REFERENCE"); reference != "" && effort == "fast" {
				theirs := roundTrip(b, reference, many, flags...)
				b.ReportMetric(large.X/theirs.X, "bytes/reference")
				b.ReportMetric(large.Y-theirs.Y, "dB-over-reference")
			}
		})
	}
}

// BenchmarkSetCores reports how many cores are busy, which means something only on an idle machine.
func BenchmarkSetCores(b *testing.B) {
	program := thisProgram(b)
	for name, photos := range map[string]func(*testing.B) string{
		"two-large": func(b *testing.B) string { return developmentSet(b, "fountain-full") },
		"500-small": func(b *testing.B) string { return flight(b, 500) },
	} {
		for _, effort := range benchEfforts {
			b.Run(name+"/"+effort, func(b *testing.B) {
				t := roundTrip(b, program, photos(b), "-effort", effort, "-q", "32")
				for verb, c := range map[string]cost{"encode": t.encode, "decode": t.decode} {
					b.ReportMetric(c.processor/c.clock, verb+"-cores")
					b.ReportMetric(c.processor, verb+"-s")
					b.ReportMetric(c.megabytes, verb+"-MB")
				}
				b.ReportMetric(t.X, "bytes")
				b.ReportMetric(t.Y, "dB")
			})
		}
	}
}
