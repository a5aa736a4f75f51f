package imagefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"gvcsr/internal/imagefile/internal/raster"
)

// foreign lists formats that are known but not read. One with no mark is told by its extension.
var foreign = []struct {
	name      string
	at        int
	mark      string
	extension string
}{
	{"JPEG 2000", 4, "jP  ", ""}, {"JPEG 2000", 0, "\xFF\x4F\xFF\x51", ""},
	{"JPEG XL", 4, "JXL ", ""}, {"JPEG XL", 0, "\xFF\x0A", ""},
	{"AVIF", 4, "ftypavi", ""}, {"HEIC", 4, "ftyphe", ""}, {"HEIF", 4, "ftypmif1", ""},
	{"PAM", 0, "P7", ""}, {"PFM", 0, "PF", ""}, {"PFM", 0, "Pf", ""},
	{"Photoshop's format", 0, "8BPS", ""}, {"OpenEXR", 0, "v/1\x01", ""}, {"Radiance HDR", 0, "#?R", ""},
	{"SGI", 0, "\x01\xDA", ""}, {"Sun raster", 0, "\x59\xA6\x6A\x95", ""}, {"FITS", 0, "SIMPLE  =", ""},
	{"DDS", 0, "DDS ", ""}, {"DPX", 0, "SDPX", ""}, {"MIFF", 0, "id=ImageMagick", ""}, {"QOI", 0, "qoif", ""},
	{"Targa", 0, "", ".tga"}, {"PCX", 0, "", ".pcx"}, {"ICO", 0, "", ".ico"}, {"DIB", 0, "", ".dib"},
}

// identify says what a file is that no decoder knows, from its first bytes.
func identify(start, path string) error {
	switch {
	case start == "":
		return raster.Refusal("the file is empty")
	case strings.HasPrefix(start, "version https://git-lfs"):
		return raster.Refusal("this is a Git LFS pointer, not the image; run git lfs pull")
	}
	for _, f := range foreign {
		named := f.extension == "" || strings.EqualFold(filepath.Ext(path), f.extension)
		if named && strings.HasPrefix(start[min(f.at, len(start)):], f.mark) {
			if f.name == "JPEG XL" { // which few builds of ImageMagick read
				return &raster.Unsupported{Kind: f.name, Command: "djxl {in} {out}.png"}
			}
			return &raster.Unsupported{Kind: f.name, Command: raster.Convert}
		}
	}
	return raster.Refusal("this is not a " + Formats + " image")
}

// explain words a decoder's error for the user.
func explain(err error, format, path string) error {
	var unsupported *raster.Unsupported
	switch {
	case errors.As(err, &unsupported):
		return fmt.Errorf("%w; use in its place the file made by: %s", err, fillIn(unsupported.Command, path))
	case errors.As(err, new(raster.Refusal)), errors.As(err, new(*DepthError)):
		return err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s image is truncated", format)
	}
	return fmt.Errorf("the %s image is damaged: %w", format, err)
}

// fillIn names the output so that it is unlikely to replace a twin such as photo.png.
func fillIn(command, path string) string {
	path = cmp.Or(path, "IMAGE")
	if !filepath.IsAbs(path) && (strings.ContainsAny(path[:1], "-+@") || strings.Contains(path, ":")) { // not an option, a list or a format's name
		path = "./" + filepath.Clean(path)
	}
	out := strings.TrimSuffix(path, filepath.Ext(path)) + "-converted"
	if strings.Contains(path, "%") { // ImageMagick would put a page's number for %d
		command = strings.Replace(command, "convert ", "convert -define filename:literal=true ", 1)
	}
	return strings.NewReplacer("{in}", ShellWord(path), "{out}", ShellWord(out)).Replace(command)
}

// ShellWord quotes a path, if need be, for a command that the user may paste.
func ShellWord(path string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("/._-+:@,", r)
	}
	if !strings.ContainsFunc(path, special) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
