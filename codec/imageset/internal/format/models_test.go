package format

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

// Stored sets need these very models. Never change a hash: new models take a new id.
func TestEachIDKeepsItsModels(t *testing.T) {
	hashes := map[int]string{2: "6102f6092d356c1cb046d7570bc6674917f37dea040b669925ae8261428e6b7b"}
	if len(builtin) != len(hashes) || ModelsByID(LatestModels) == nil || ModelsByID(LatestModels+1) != nil {
		t.Fatalf("%d ids are built in, and the latest is said to be %d", len(builtin), LatestModels)
	}
	for id, want := range hashes {
		if got := fmt.Sprintf("%x", ModelsByID(id).Hash()); got != want {
			t.Errorf("the models %d have the hash %s", id, got)
		}
	}
}

func TestReadModelsNamesADamagedFile(t *testing.T) {
	for _, name := range []string{"prior-chroma.bin", "level.bin"} {
		whole := ModelsByID(LatestModels).Files()[name]
		_, err := ReadModels(fstest.MapFS{name: {Data: whole[:len(whole)-2]}})
		if err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("a cut %s gave: %v", name, err)
		}
	}
}
