package models

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"testing"
)

func TestTheModelsAreThoseOfTheFormat(t *testing.T) {
	const want = "6102f6092d356c1cb046d7570bc6674917f37dea040b669925ae8261428e6b7b"
	set, hash := Builtin(), sha256.New()
	files := set.Files()
	if all := len(set.tables()) + len(set.nets()); len(files) != all {
		t.Errorf("%d of the %d models are built in", len(files), all)
	}
	delete(files, "cuts.bin") // the encoder's alone
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := binary.Write(hash, binary.LittleEndian, files[name]); err != nil {
			t.Fatal(err)
		}
	}
	if got := fmt.Sprintf("%x", hash.Sum(nil)); got != want {
		t.Errorf("the models' hash is %s: other models need a new format version", got)
	}
}
