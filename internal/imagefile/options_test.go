package imagefile

import (
	"cmp"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

func shell(t *testing.T, dir, command string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", command)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr, cmd.Env = dir, &stderr, append(os.Environ(), "MAGICK_THREAD_LIMIT=1")
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v: %s", command, err, &stderr)
	}
	return string(output)
}

// photo is a crop whose sides are multiples of no block's. Its channels differ.
func photo(t *testing.T) *image.NRGBA {
	t.Helper()
	paths, _ := filepath.Glob("../../datasets/sample/test/*.png")
	gray, err := decodeGrey(read(t, paths[0]))
	if err != nil {
		t.Fatal(err)
	}
	img := image.NewNRGBA(image.Rect(0, 0, 53, 43))
	for i := range 53 * 43 {
		x, y := i%53, i/53
		v := int(gray.GrayAt(100+x, 100+y).Y)
		copy(img.Pix[4*i:], []uint8{uint8(min(v+x, 255)), uint8(v), uint8(max(v-y, 0)), 255})
	}
	return img
}

// sources writes the sources of options.txt into a new folder.
func sources(t *testing.T) (dir string) {
	t.Helper()
	for _, program := range []string{"cjpeg", "djpeg", "jpegtran", "tiffcp", "convert", "ffmpeg"} {
		testkit.NeedProgram(t, program)
	}
	dir = t.TempDir()
	var file strings.Builder
	if err := cmp.Or(png.Encode(&file, photo(t)), os.WriteFile(filepath.Join(dir, "photo.png"), []byte(file.String()), 0o600)); err != nil {
		t.Fatal(err)
	}
	shell(t, dir, `convert photo.png -equalize -depth 8 ppm:c.pnm; convert c.pnm -colorspace Gray pgm:g.pnm
		convert g.pnm -threshold 50% -depth 8 pgm:b.pnm; convert c.pnm -colors 15 -depth 8 ppm:p.pnm
		for s in g c b p; do convert $s.pnm -compress None $s.tif; done`)
	return dir
}

var choice = regexp.MustCompile(`<([^<>]*,[^<>]*)>`)

// expand writes out each <a,b>.
func expand(row string) (rows []string) {
	at := choice.FindStringSubmatchIndex(row)
	if at == nil {
		return []string{row}
	}
	for word := range strings.SplitSeq(row[at[2]:at[3]], ",") {
		rows = append(rows, expand(row[:at[0]]+word+row[at[1]:])...)
	}
	return rows
}

func meanError(got, want *image.Gray) float64 {
	if got.Rect != want.Rect {
		return math.Inf(1)
	}
	sum := 0
	for i, v := range got.Pix {
		sum += int(max(v, want.Pix[i]) - min(v, want.Pix[i]))
	}
	return float64(sum) / float64(len(got.Pix))
}

func decodeFile(t *testing.T, path string) (*image.Gray, error) {
	t.Helper()
	decoded, err := decode(read(t, path), Options{Path: path})
	return decoded.Gray, err
}

// readOrConvert reads a file. If it must be refused for a cause, the message's command is run first.
func readOrConvert(t *testing.T, path, cause string) *image.Gray {
	t.Helper()
	got, err := decodeFile(t, path)
	if cause != "" {
		reason, command, found := strings.Cut(fmt.Sprint(err), "use the result: ")
		if !found || !strings.Contains(reason, cause) {
			t.Fatalf("got the error %v; want %q and a command", err, cause)
		}
		shell(t, ".", command)
		made := strings.TrimSuffix(path, filepath.Ext(path)) + "-converted"
		if strings.Contains(command, "+adjoin") { // which makes a file of each frame
			made += "-0"
		}
		got, err = decodeFile(t, made+filepath.Ext(regexp.MustCompile(`-converted'?\.\w+`).FindString(command)))
	}
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func walk(t *testing.T, dir, table string) {
	files := 0
	for line := range strings.Lines(table) {
		if strings.HasPrefix(line, "#") || strings.TrimSpace(line) == "" {
			continue
		}
		for _, row := range expand(line) {
			field := strings.Split(row, "|")
			for i := range field {
				field[i] = strings.TrimSpace(field[i])
			}
			for source := range strings.SplitSeq(field[0], "") {
				files++
				out := fmt.Sprintf("%d.%s", files, field[1])
				command := strings.NewReplacer("$in", source, "$out", out).Replace(field[4])
				t.Run(command, func(t *testing.T) {
					shell(t, dir, command)
					limit, err := strconv.ParseFloat(field[2], 64)
					if err != nil {
						t.Fatal(err)
					}
					got, want := readOrConvert(t, filepath.Join(dir, out), field[3]), readOrConvert(t, filepath.Join(dir, source+".pnm"), "")
					if miss := meanError(got, want); miss > limit {
						t.Errorf("off by %.2f levels on average; want at most %v", miss, limit)
					}
				})
			}
		}
	}
	if files == 0 {
		t.Error("the table is empty")
	}
}

func TestOptionsOfPrograms(t *testing.T) {
	t.Parallel()
	walk(t, sources(t), string(read(t, "testdata/options.txt")))
}

func TestOptionsOfPillow(t *testing.T) {
	t.Parallel()
	script, err := filepath.Abs("testdata/pillow.py")
	if err != nil {
		t.Fatal(err)
	}
	python, dir := testkit.NeedPython(t, "PIL", "numpy"), sources(t)
	walk(t, dir, shell(t, dir, python+" "+ShellWord(script)))
}

// jpegtran moves coefficients without loss, so every layout must give the very same pixels.
// djpeg, told to repeat samples as we do, differs only by the rounding of its transform.
func TestJPEGLayoutsAgree(t *testing.T) {
	t.Parallel()
	dir := sources(t)
	shell(t, dir, `echo '0; 1; 2;' > apart; echo '0 2; 1;' > mixed
		echo '0: 0 0 0 2; 1 2: 0 0 0 0; 0: 0 0 2 1; 0: 0 0 1 0; 0: 1 9 0 1; 0: 10 63 0 0; 1: 1 63 0 0; 2: 1 63 0 0; 0: 1 9 1 0;' > fine`)
	for _, sampling := range strings.Fields("1x1 2x2 1x2 3x1 3x2 4x2 1x4 2x2,2x1,1x2 2x2,2x1,2x1 1x1,2x2,2x2") {
		for _, space := range []string{"", "-rgb"} {
			shell(t, dir, fmt.Sprintf("cjpeg %s -sample %s c.pnm > plain.jpg; djpeg -nosmooth -grayscale plain.jpg > plain.pgm", space, sampling))
			want := readOrConvert(t, filepath.Join(dir, "plain.jpg"), "")
			if miss := meanError(want, readOrConvert(t, filepath.Join(dir, "plain.pgm"), "")); miss > 0.1 {
				t.Errorf("%s %s: %.2f levels from djpeg", space, sampling, miss)
			}
			for _, layout := range expand("<-progressive,-progressive -restart 2B,-scans apart -restart 1,-scans mixed,-scans fine -restart 3B>") {
				got, err := decodeGrey([]byte(shell(t, dir, "jpegtran "+layout+" plain.jpg")))
				if err != nil || meanError(got, want) != 0 {
					t.Errorf("%s %s %s: other pixels, or the error %v", space, sampling, layout, err)
				}
			}
		}
	}
}

func TestCommandsSurviveOddNames(t *testing.T) {
	dir := sources(t)
	want := readOrConvert(t, filepath.Join(dir, "c.pnm"), "")
	t.Chdir(dir)
	for _, name := range []string{"-a b", "it's $HOME", "png:x", "100%d", "é[1]"} {
		shell(t, ".", "convert c.pnm t.pam; tiffcp -c lzma c.tif t.tif")
		for _, extension := range []string{".pam", ".tif"} {
			if err := os.Rename("t"+extension, name+extension); err != nil {
				t.Fatal(err)
			}
			if meanError(readOrConvert(t, name+extension, "not supported"), want) != 0 {
				t.Errorf("%s%s became another picture", name, extension)
			}
		}
	}
}

func TestYCbCrThatLibtiffMustConvert(t *testing.T) {
	testkit.NeedProgram(t, "tiff2rgba")
	path := filepath.Join(t.TempDir(), "a.tif")
	subsampled := handmadeTIFF([]byte{10, 20, 30, 40, 128, 128}, tags{257: {2}, 258: {8, 8, 8}, 262: {6}, 277: {3}, 530: {2, 2}})
	if err := os.WriteFile(path, subsampled, 0o600); err != nil {
		t.Fatal(err)
	}
	if got := readOrConvert(t, path, "subsampled"); string(got.Pix) != "\x0A\x14\x1E\x28" {
		t.Errorf("got %v", got.Pix)
	}
}
