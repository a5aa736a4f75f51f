package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/codec/imageset/internal/format"
	"gvcsr/datasets"
	"gvcsr/internal/testkit"
)

func readCredits(t *testing.T, dir string) [][]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, creditsFile))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || !slices.Equal(rows[0], creditsHeader) {
		t.Fatalf("%s: %q, %v", dir, rows, err)
	}
	return rows[1:]
}

func TestBuiltInModelsListPhotosThatFetchAllGets(t *testing.T) {
	latest := fmt.Sprint("../format/models/", format.LatestModels)
	for dir, names := range map[string][]string{latest: {"clic", "csiq"}, "../v1/tables": {"gb82"}} {
		rows := readCredits(t, dir)
		for _, name := range names {
			info, err := datasets.Fetchable(name)
			if err != nil || !info.Pinned() || len(rows) < info.Count {
				t.Fatalf("%s: %s is not pinned, or not listed whole (%v)", dir, name, err)
			}
			for _, r := range rows[:info.Count] {
				if r[0] != name || !info.Accepts(r[1], r[2]) || r[3] != info.Credit || r[4] != info.Terms {
					t.Errorf("%s: %q is not in the catalogue's %s", dir, r, name)
				}
			}
			rows = rows[info.Count:]
		}
		if len(rows) > 0 {
			t.Errorf("%s also lists %q", dir, rows)
		}
	}
}

func TestTheTrainerListsWhatTheBuiltInModelsList(t *testing.T) {
	root, dir := testkit.NeedData(t, "clic", "csiq"), t.TempDir()
	for _, name := range []string{"clic", "csiq", "csiq"} { // as in three runs
		_, credits, err := readPhotos([]string{filepath.Join(root, name)})
		if err == nil {
			err = addCredits(dir, credits)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	got, want := readCredits(t, dir), readCredits(t, "../format/models/2")
	if !slices.EqualFunc(got, want, func(a, b []string) bool { return slices.Equal(a[:3], b[:3]) }) {
		t.Errorf("the trainer lists %q", got)
	}
}
