package report

import (
	"slices"
	"strings"
	"testing"

	"gvcsr/results"
)

func TestABriefMeanSaysThatItLacksImages(t *testing.T) {
	var records []results.Record
	for _, panel := range []string{"p", "q"} {
		records = slices.Concat(records,
			line(panel, "a", "near", 1, 30), line(panel, "a", "far", 1, 30),
			line(panel, "b", "near", 1, 31), line(panel, "b", "far", 1, 43))
	}
	table := compareAll(records, tableOptions{Anchor: "a"}).byPanel()
	contains(t, table.CSV(), "Method,p,q,Mean,Mean over images,Images\n", ",-10.9,2 of 4\n")
}

func TestABriefTableExplainsItsSigns(t *testing.T) {
	table := results.Table{
		Header: []string{"Method", "BD-rate (%)"}, Rows: [][]string{{"a", "-3.0"}}, Notes: []string{"A long note."},
		Accents: map[results.TableCell]results.Accent{{Column: 1}: {Signs: disagreementSign}},
	}
	notes := narrowed(table).Notes
	if len(notes) != 1 || !strings.Contains(notes[0], "differ in sign (§)") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestRowsThatAreCutTakeTheirAccentsWithThem(t *testing.T) {
	table := results.Table{
		Header: []string{"BD-rate (%)"}, Rows: slices.Repeat([][]string{{"-3.0"}}, mostRows+1),
		Accents: map[results.TableCell]results.Accent{{Row: mostRows}: {Best: true}},
	}
	text := firstRows(table).Text()
	contains(t, text, "the first 16 of 17 rows")
	if strings.Contains(text, "*") || len(table.Accents) != 1 {
		t.Errorf("the whole table keeps %d accents, and the brief one is\n%s", len(table.Accents), text)
	}
}
