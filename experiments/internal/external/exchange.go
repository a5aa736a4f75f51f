package external

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"

	"gvcsr/internal/imagefile"
	"gvcsr/sparse"
)

// A folder is a temporary one for the files of one call.
type folder string

func newFolder() (folder, error) {
	parent, err := filepath.Abs(os.TempDir()) // the program runs elsewhere
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(parent, "gvcsr-")
	return folder(dir), err
}

func (f folder) path(name string) string { return filepath.Join(string(f), name) }

func (f folder) remove() { _ = os.RemoveAll(string(f)) } // what is left over spoils no result

// written fails unless the program has left a file at the path.
func written(path, what string) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("it ended without writing %s", what)
	}
	if err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("it did not write %s as a file", what)
	}
	return err
}

// writePNG does not compress, since that would take longer than some codecs do.
func writePNG(path string, img image.Image) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	encoder, buffer := png.Encoder{CompressionLevel: png.NoCompression}, bufio.NewWriter(file)
	return errors.Join(encoder.Encode(buffer, img), buffer.Flush(), file.Close())
}

// readDecoded reads what a decoder made of the original, and gives it the original's channels.
// Deep samples are rounded to 8 bits, and colours become their BT.601 luma if the original is grey.
func readDecoded(path string, original sparse.Picture) (sparse.Picture, error) {
	if err := written(path, filepath.Base(path)); err != nil {
		return sparse.Picture{}, err
	}
	whole, err := imagefile.Options{Colour: true, Depth: 16}.ReadFile(path)
	if err != nil {
		return sparse.Picture{}, err
	}
	if got, want := whole.Size(), original.Size(); got != want {
		const fault = "it decoded %s at %d×%d; want %d×%d"
		return sparse.Picture{}, fmt.Errorf(fault, original.Name, got.X, got.Y, want.X, want.Y)
	}
	if whole.Alpha != nil {
		return sparse.Picture{}, fmt.Errorf("it decoded %s with transparent pixels, but was given none", original.Name)
	}
	return withChannels(whole.Image(), original.RGB != nil), nil
}

func withChannels(img image.Image, colour bool) sparse.Picture {
	if colour {
		rgb := image.NewRGBA(img.Bounds())
		draw.Draw(rgb, rgb.Rect, img, rgb.Rect.Min, draw.Src)
		return sparse.Picture{RGB: rgb}
	}
	grey, isGrey := img.(*image.Gray)
	if !isGrey {
		grey = image.NewGray(img.Bounds())
		draw.Draw(grey, grey.Rect, img, grey.Rect.Min, draw.Src)
	}
	return sparse.Picture{Gray: grey}
}
