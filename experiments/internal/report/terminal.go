package report

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/claims"
	"gvcsr/internal/display"
	"gvcsr/results"
)

// These keep the end of a run to about one screen. The files have the rest.
const (
	mostRows   = 16
	mostPanels = 5
	mostClaims = 12
	fewClaims  = 4 // which leave room for their intervals and reasons
)

// Summary returns the text that ends a run whose report was written into dir:
// its main table, its verdicts in brief, and the report's path.
func (r *Run) Summary(page Page, dir string) string {
	opening := paragraphs(append([]string{r.Title()}, r.Marks()...)...)
	// The path stays whole, so that it can be clicked or copied.
	closing := paragraphs(page.Summary...) + "Report: " + filepath.Join(dir, FileName) + "\n"
	return display.Joined("\n", opening, r.mainTable(page), briefVerdicts(page.Verdicts), closing)
}

func paragraphs(texts ...string) string {
	var out strings.Builder
	for _, text := range texts {
		out.WriteString(hanging("", text))
	}
	return out.String()
}

// hanging wraps text to the terminal's width, to the right of a head.
func hanging(head, text string) string {
	indent := display.Columns(head)
	lines := display.Wrap(display.Printable(text), max(display.Width()-indent, 10))
	return head + strings.Join(lines, "\n"+strings.Repeat(" ", indent)) + "\n"
}

func (r *Run) mainTable(page Page) string {
	if len(page.Tables) == 0 {
		return ""
	}
	t := page.Tables[0]
	costs := slices.IndexFunc(page.Tables, func(t results.Table) bool { return t.Name == costsName })
	switch {
	case !strings.HasPrefix(t.Name, "bd"):
		t = narrowed(t.Parts()[0])
	case costs >= 0 && r.Spec.Plots[0].AgainstTime():
		t = page.Tables[costs].Parts()[0]
	default:
		t = r.briefDeltas(t.Name)
	}
	t.Mark = "" // the summary opens with it
	if t.Title == r.Title() {
		t.Title = ""
	}
	t = firstRows(t)
	var files []string
	for _, whole := range page.Tables {
		files = append(files, whole.Name+".md")
	}
	t.Notes = append(t.Notes, "In full, with all notes: "+strings.Join(files, ", "))
	return t.Text()
}

func firstRows(t results.Table) results.Table {
	if len(t.Rows) <= mostRows {
		return t
	}
	t.Notes = append(t.Notes, fmt.Sprintf("These are the first %d of %d rows.", mostRows, len(t.Rows)))
	t.Rows, t.Accents = t.Rows[:mostRows], maps.Clone(t.Accents)
	maps.DeleteFunc(t.Accents, func(cell results.TableCell, _ results.Accent) bool { return cell.Row >= mostRows })
	return t
}

// narrowed drops the ranges beside times, and the column of panels if it names the same one in every row.
// Of the notes it keeps those that explain the table's signs.
func narrowed(t results.Table) results.Table {
	lonePanel := !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[0] != t.Rows[0][0] })
	t.Rows = slices.Clone(t.Rows)
	for i := range t.Rows {
		t.Rows[i] = slices.Clone(t.Rows[i])
		for j, heading := range t.Header {
			if heading == "range" || heading == "Panel" && j == 0 && lonePanel {
				t.Rows[i][j] = ""
			}
		}
	}
	t.Notes = signNotes(t)
	return Tidy(t)
}

// briefDeltas has one row for each method. With one panel it shows the BD-rate's forms and intervals
// and the BD-PSNR. With several it shows the BD-rate in each.
func (r *Run) briefDeltas(name string) results.Table {
	v := r.whole(r.comparedPlots()[0])
	s := compareAll(slices.Concat(r.records(v), r.overlayRecords(v)), r.options(v))
	var t results.Table
	if len(s.panels) == 1 {
		t = s.printed(results.InRate)
		t.Header = append(t.Header, s.heading(results.InQuality))
		s.addColumn(&t, 0, s.rows, results.InQuality, ofCurves)
	} else {
		t = s.byPanel()
	}
	t.Name, t.Notes = name, slices.Concat(signNotes(t), r.sourceNotes(v))
	if len(s.panels) > mostPanels {
		t.Notes = append(t.Notes, fmt.Sprintf("These are the first %d of %d panels.", mostPanels, len(s.panels)))
	}
	return t
}

func (s standing) byPanel() results.Table {
	t := results.Table{Title: s.heading(results.InRate) + s.against() + s.basis(s.panels), Header: []string{"Method"}}
	t.Accents = map[results.TableCell]results.Accent{}
	for _, method := range s.methods {
		t.Rows = append(t.Rows, []string{s.label(method)})
	}
	add := func(heading string, rows []row, pick form) {
		// A method that has no row gets an empty cell.
		all := make([]row, len(s.methods))
		for _, r := range rows {
			all[slices.Index(s.methods, r.method)] = r
		}
		t.Header = append(t.Header, heading)
		s.addColumn(&t, 0, all, results.InRate, pick)
		t.Header = append(t.Header, "Images") // empty, and so dropped, unless a mean lacks some
		for i, r := range all {
			t.Rows[i] = append(t.Rows[i], countedCell(pick(r.Rate)))
		}
	}
	for _, panel := range s.panels[:min(len(s.panels), mostPanels)] {
		add(panel, s.in(panel), ofCurves)
	}
	if s.hasMeans() {
		means := s.means()
		add("Mean", means, ofCurves)
		add("Mean over images", means, overImages)
		add("Worst image", means, ofWorst)
	}
	return Tidy(t)
}

// briefVerdicts gives each claim a line or two. Under variants, it counts the claim's verdicts.
func briefVerdicts(verdicts []claims.Verdict) string {
	if len(verdicts) == 0 {
		return ""
	}
	var byClaim [][]claims.Verdict
	for _, v := range verdicts {
		i := slices.IndexFunc(byClaim, func(own []claims.Verdict) bool { return own[0].Claim.Number == v.Claim.Number })
		if i < 0 {
			i, byClaim = len(byClaim), append(byClaim, nil)
		}
		byClaim[i] = append(byClaim[i], v)
	}
	var text strings.Builder
	for _, own := range byClaim[:min(len(byClaim), mostClaims)] {
		text.WriteString(briefVerdict(own, len(byClaim) <= fewClaims))
	}
	if reason := commonDoubt(verdicts); reason != "" && len(byClaim) > fewClaims {
		text.WriteString(paragraphs("Why inconclusive: " + reason + "."))
	}
	if len(byClaim) > mostClaims {
		text.WriteString(paragraphs(fmt.Sprintf("These are the first %d of %d claims.", mostClaims, len(byClaim))))
	}
	return text.String() + paragraphs("Each effect is from the claim's weakest comparison. In full: claims.md")
}

// commonDoubt returns the reason that all inconclusive verdicts give first, if they agree.
func commonDoubt(verdicts []claims.Verdict) string {
	var reasons []string
	for _, v := range verdicts {
		if v.Outcome == claims.Inconclusive {
			first, _, _ := strings.Cut(v.Reason, ";")
			reasons = appendNew(reasons, first)
		}
	}
	if len(reasons) != 1 {
		return ""
	}
	return reasons[0]
}

// briefVerdict sums up one claim's verdicts, of which there is one for each variant.
func briefVerdict(own []claims.Verdict, hasRoom bool) string {
	v := own[0]
	outcome, evidence := string(v.Outcome), v.Claim.Effect(v.Finding)
	switch {
	case len(own) > 1:
		evidence = fmt.Sprintf("%s, of %d variants", countOutcomes(own), len(own))
	case !hasRoom:
		v.Low = math.NaN()
		evidence = v.Claim.Effect(v.Finding)
	case v.Outcome == claims.Inconclusive:
		evidence = display.Joined("; ", evidence, v.Reason)
	}
	if count(own, v.Outcome) < len(own) {
		outcome = "varies"
	}
	return hanging(fmt.Sprintf("%-*s  ", len(claims.DoesNotHold), outcome), v.Claim.Text+": "+evidence)
}

// IndexSummary returns the text that ends a run of several experiments, whose index is the file at path.
func IndexSummary(entries []Entry, path string) string {
	t := results.Table{Header: []string{"Experiment", "Title"}}
	for _, outcome := range outcomes {
		t.Header = append(t.Header, capitalised(string(outcome)))
	}
	t.Header = append(t.Header, "Remark")
	var marked []string
	for _, e := range entries {
		cells := []string{e.Name, e.Title}
		for _, outcome := range outcomes {
			cell := ""
			if len(e.Verdicts) > 0 {
				cell = fmt.Sprint(count(e.Verdicts, outcome))
			}
			cells = append(cells, cell)
		}
		t.Rows = append(t.Rows, append(cells, e.Failure))
		if len(e.Marks) > 0 {
			marked = append(marked, e.Name)
		}
	}
	t.Title = "How many claims of each experiment got each verdict"
	if len(marked) > 0 {
		t.Notes = []string{"These reports warn that the run was quick, or that its data was replaced, " +
			"incomplete or cropped: " + strings.Join(marked, ", ") + "."}
	}
	return Tidy(t).Text() + "Report: " + path + "\n"
}
