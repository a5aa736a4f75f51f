package imagefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// ErrNoPicture tells of a file that is no picture at all, and whose name does not say that it is one.
var ErrNoPicture error = errNotRead

const errNotRead = refusal("this is not a " + Formats + " image")

var errRaw = &unsupported{Kind: "a camera's raw file", Command: "dcraw -c -w -T {in} > {out}.tif"}

// rawStart knows the raw files that do not start as TIFF files do.
var rawStart = starts(`IIR[OS]|MMOR|IIU\x00|FUJIFILMCCD|......HEAPCCDR|FOVb|\x00MRM|....ftypcrx `)

const (
	readExtensions = ".png .jpg .jpeg .jpe .jfif .mpo .bmp .tif .tiff .webp .gif .pbm .pgm .ppm .pnm"
	rawExtensions  = ".3fr .arw .cr2 .cr3 .crw .dcr .dng .erf .fff .iiq .kdc .mef .mos .mrw .nef .nrw .orf .pef " +
		".raf .rw2 .rwl .sr2 .srf .srw .x3f"
	foreignExtensions = ".heic .heif .hif .avif .jxl .jp2 .j2k .psd .exr .dpx .tga .pcx .pam .pfm .qoi"
)

func hasExtension(path, extensions string) bool {
	return slices.Contains(strings.Fields(extensions), strings.ToLower(filepath.Ext(path)))
}

// IsImageName reports whether a folder's file of that name is meant as an image. That includes kinds
// that are not read, so that such a photo stops a run with an error, and does not drop out of its dataset unseen.
func IsImageName(name string) bool {
	return !strings.HasPrefix(name, ".") && hasExtension(name, readExtensions+" "+foreignExtensions)
}

// plainCommand is for formats whose samples ImageMagick already takes to sRGB as it reads them.
const plainCommand = "convert {in}'[0]' {out}.png"

// foreign lists formats that are known but not read. One with too weak a mark needs its extension too.
var foreign = []struct {
	kind      string
	start     *regexp.Regexp
	extension string
	command   string
}{
	{errRaw.Kind, rawStart, "", errRaw.Command},
	{"JPEG 2000", starts(`....jP  |\xFF\x4F\xFF\x51`), "", convertCommand},
	{"JPEG XL", starts(`....JXL |\xFF\x0A`), "", "djxl {in} {out}.png"}, // which few builds of ImageMagick read
	{"JPEG XR", starts(`II\xBC\x01`), "", "JxrDecApp -i {in} -o {out}.tif"},
	{"AVIF", starts(`....ftyp(....){0,8}avi[fs]`), "", convertCommand},
	{"HEIC", starts(`....ftyp(....){0,8}he[iv][cxms]`), "", convertCommand},
	{"HEIF", starts(`....ftyp(....){0,8}m[is]f1`), "", convertCommand},
	{"PAM", starts(`P7\n(#|[A-Z]{5,8} )`), "", convertCommand},
	{"PFM", starts(`P[Ff]\s+\d+\s+\d`), "", plainCommand},
	{"Photoshop's format", starts(`8BPS`), "", convertCommand},
	{"GIMP's format", starts(`gimp xcf `), "", "convert {in} -background none -flatten {out}.png"},
	{"OpenEXR", starts(`v/1\x01`), "", convertCommand},
	{"Radiance HDR", starts(`#\?R`), "", plainCommand},
	{"DPX", starts(`SDPX|XPDS`), "", plainCommand},
	{"Cineon", starts(`\x80\x2A\x5F\xD7`), "", convertCommand},
	{"SGI", starts(`\x01\xDA[\x00\x01][\x01\x02]`), "", convertCommand},
	{"Sun raster", starts(`\x59\xA6\x6A\x95`), "", convertCommand},
	{"FITS", starts(`SIMPLE  =`), "", convertCommand},
	{"DICOM", starts(`.{128}DICM`), "", convertCommand},
	{"DDS", starts(`DDS \x7C\x00`), "", convertCommand},
	{"MIFF", starts(`id=ImageMagick`), "", convertCommand},
	{"MNG or JNG", starts(`\x8AMNG|\x8BJNG`), "", convertCommand},
	{"XPM", starts(`/\* XPM \*/`), "", convertCommand},
	{"QOI", starts(`qoif`), "", "ffmpeg -i {in} {out}.png"},
	{"BPG", starts(`BPG\xFB`), "", "bpgdec -o {out}.png {in}"},
	{"Targa", starts(``), ".tga", "ffmpeg -i {in} {out}.png"}, // ImageMagick 6 turns some upside down
	{"PCX", starts(`\x0A`), ".pcx", convertCommand},
	{"ICO", starts(`\x00\x00\x01\x00`), ".ico", convertCommand},
	{"DIB", starts(``), ".dib", convertCommand},
}

// identify says what a file is that no decoder knows, from its first bytes.
func identify(start, path string) error {
	for _, f := range foreign {
		if start != "" && f.start.MatchString(start) && (f.extension == "" || hasExtension(path, f.extension)) {
			return &unsupported{Kind: f.kind, Command: f.command}
		}
	}
	name := filepath.Base(path)
	isRawName := !strings.HasPrefix(name, ".") && hasExtension(name, rawExtensions)
	switch {
	case path != "" && !IsImageName(name) && !isRawName:
		return ErrNoPicture
	case start == "":
		return refusal("the file is empty")
	case strings.HasPrefix(start, "version https://git-lfs"):
		return refusal("this is a Git LFS pointer, not the image; run git lfs pull")
	case isRawName:
		return errRaw
	case path == "":
		return ErrNoPicture
	}
	return "despite its name, " + errNotRead
}

// explain words a decoder's error for the user.
func explain(err error, format, path string) error {
	var valid *unsupported
	switch {
	case errors.As(err, &valid):
		return fmt.Errorf("%w; convert it with this command, and use the result: %s", err, fillIn(valid.Command, path))
	case errors.As(err, new(refusal)), errors.As(err, new(*DepthError)):
		return err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s image is truncated", format)
	}
	return fmt.Errorf("the %s image is damaged: %w", format, err)
}

// fillIn names the output so that it is unlikely to replace a twin such as photo.png.
func fillIn(command, path string) string {
	path = cmp.Or(path, "IMAGE")
	// Such a path would pass for an option, a list or a format's name.
	if !filepath.IsAbs(path) && (strings.ContainsAny(path[:1], "-+@") || strings.Contains(path, ":")) {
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
