package imageset

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os/exec"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

// describe prints what testdata/read.py should, from the decoded photo and the one that was given.
func describe(w *strings.Builder, decoded, given Photo) {
	var samples []byte
	if decoded.RGB == nil {
		samples = decoded.Gray.Pix
		fmt.Fprint(w, given.Name, " ", given.Gray.Rect.Dx(), given.Gray.Rect.Dy(), 0)
	} else {
		for i := 0; i < len(decoded.RGB.Pix); i += 4 {
			samples = append(samples, decoded.RGB.Pix[i:i+3]...)
		}
		fmt.Fprint(w, given.Name, " ", given.RGB.Rect.Dx(), given.RGB.Rect.Dy(), 1)
	}
	fmt.Fprintln(w, "", crc32.ChecksumIEEE(samples))
	if given.Alpha != nil {
		alpha, _ := binary.Append(nil, binary.BigEndian, given.Alpha)
		fmt.Fprintf(w, "ALPH %x\n", sha256.Sum256(alpha))
	}
	for _, tag := range given.Tags {
		fmt.Fprintf(w, "%s %x\n", tag.Kind, sha256.Sum256(tag.Data))
	}
	if given.Profile != nil {
		fmt.Fprintf(w, "ICC  %x\n", sha256.Sum256(given.Profile))
	}
}

func TestAReaderThatFollowsThePageAgrees(t *testing.T) {
	python := testkit.NeedPython(t)
	for mode, models := range []string{Predictive: "2 24834", Paper: "0 0"} {
		var want strings.Builder
		fmt.Fprintln(&want, mode, models, int64(0x0102030405), 3000)
		given := fixturePhotos(Mode(mode))
		for i, p := range extract(t, fixture(t, Mode(mode)), nil) {
			describe(&want, p, given[i])
		}
		reader := exec.CommandContext(t.Context(), python, "testdata/read.py", fixturePath(fixtures[mode], "gvs"))
		got, err := reader.CombinedOutput()
		if err != nil || string(got) != want.String() {
			t.Errorf("got %v and\n%swant\n%s", err, got, &want)
		}
	}
}
