package datasets

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"gvcsr/internal/imagefile"
	"gvcsr/internal/testkit"
	"gvcsr/sparse"
)

func TestSinc(t *testing.T) {
	for x := 0.001; x < lobes; x += 0.01 {
		if want := math.Sin(math.Pi*x) / (math.Pi * x); math.Abs(sinc(x)-want) > 1e-12 {
			t.Fatalf("sinc(%v) = %v; want %v", x, sinc(x), want)
		}
	}
}

func colourNoise(random *rand.Rand, width, height int) sparse.Picture {
	rgb := image.NewRGBA(image.Rect(0, 0, width, height))
	for i := range rgb.Pix {
		rgb.Pix[i] = uint8(random.Uint32())
		if i%4 == 3 {
			rgb.Pix[i] = 255
		}
	}
	return sparse.Picture{RGB: rgb}
}

func netpbm(p sparse.Picture) []byte {
	var file bytes.Buffer
	_ = imagefile.WriteNetpbm(&file, p) // a buffer takes every byte
	return file.Bytes()
}

func TestReduceAgreesWithPillow(t *testing.T) {
	const script = `import glob, sys
from PIL import Image
for path in glob.glob(sys.argv[1] + "/*.ppm"):
    Image.open(path).resize((24, 16), Image.LANCZOS).save(path)`
	python, dir, random := testkit.NeedPython(t, "PIL"), t.TempDir(), rand.New(rand.NewPCG(1, 0))
	got := map[string][]byte{}
	for _, letter := range "abcdefghij" {
		p, name := colourNoise(random, 24+random.IntN(100), 16+random.IntN(100)), string(letter)+".ppm"
		write(t, dir, name, netpbm(p))
		got[name] = netpbm(reduce(p, image.Pt(24, 16)))
	}
	if output, err := exec.Command(python, "-c", script, dir).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for name, ours := range got {
		if want, err := os.ReadFile(filepath.Join(dir, name)); !bytes.Equal(ours, want) {
			t.Errorf("%s differs from Pillow's (error %v)", name, err)
		}
	}
}

// The pins rest on these pixels, which a new JPEG decoder or a fused product would move.
func TestRecipesGiveFixedPixels(t *testing.T) {
	source, err := os.ReadFile("testdata/view.jpg")
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		recipe *recipe
		size   image.Point
		want   string
	}{
		"grey":        {greyPhoto, image.Pt(803, 601), "6db847b066cc8930"},
		"grey view":   {greyView, image.Pt(768, 512), "391075465add053b"},
		"colour view": {colourView, image.Pt(768, 512), "d95568ccd1758fb9"},
		"halved":      {halvedPhoto, image.Pt(400, 296), "ca613bcc07431e54"},
	} {
		file, err := c.recipe.prepare(source)
		if err != nil {
			t.Fatal(err)
		}
		got, err := imagefile.Options{Colour: true}.DecodeBytes(file)
		hash := checksum(netpbm(got.Picture))[:16]
		if err != nil || got.Size() != c.size || got.Colour != c.recipe.colour || hash != c.want {
			t.Errorf("%s: size %v, colour %v, hash %s, error %v", name, got.Size(), got.Colour, hash, err)
		}
	}
}
