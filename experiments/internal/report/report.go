// Package report stores a finished run, and turns it into the figures, tables and HTML page that its spec asks for.
//
// Start at [Run.Page] and [Run.Write]. A view (views.go) picks the records that one figure or table shows.
// figures.go draws them. tables.go says which tables a run has, and the files table_*.go fill those that
// compare methods, from their standing (standing.go). page.go and web/ make report.html.
package report

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/claims"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
	"gvcsr/internal/par"
	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/results"
)

// A Run is all that a presentation is made from.
type Run struct {
	results.Run
	Spec     *spec.Spec
	Manifest manifest.Manifest
	Pictures []plan.Picture
}

// Page lays the run out, and judges its claims.
func (r *Run) Page(ctx context.Context) (Page, error) {
	page := Page{Manifest: r.Manifest, Description: r.Spec.Description, Warning: r.EdgeWarning()}
	page.Manifest.Marks, page.CodedSizes = r.Marks(), r.codedSizes()
	page.Terms.Paper = r.Manifest.Bundled
	if len(r.Spec.Panels) > 0 && !r.Spec.Form.Sets {
		page.Terms.Patch = r.Spec.Panels[0].Patch
	}
	err := r.judge(ctx, &page)
	page.Overviews = r.overviews()
	parts := r.parts()
	page.Figures, page.Sheets = parts.Figures, parts.Sheets
	page.Tables, page.Details = parts.Tables, parts.Details
	for _, group := range r.pictures(plan.Atoms) {
		page.Atoms = append(page.Atoms, group.Tiles...)
	}
	page.Crops = r.pictures(plan.Crop)
	page.Summary = r.findings(page.Verdicts)
	page.Stored = []string{results.PointsFile, results.TimingsFile, manifest.FileName}
	return page, err
}

// judge fills in the verdicts and their tables.
func (r *Run) judge(ctx context.Context, page *Page) error {
	labels := map[string]string{}
	for _, name := range r.Spec.MethodNames() {
		labels[name] = r.Label(name)
	}
	page.Verdicts, page.Unjudged = make([]claims.Verdict, len(r.Spec.Claims)), r.Spec.Unjudged
	err := par.For(ctx, len(r.Spec.Claims), func(_, i int) error {
		claim := r.Spec.Claims[i]
		claim.Labels = labels
		page.Verdicts[i] = claim.Judge(r.Run)
		return nil
	})
	ifAny := func(t results.Table) *results.Table {
		if len(t.Rows) == 0 {
			return nil
		}
		return new(r.marked(t))
	}
	page.Claims = ifAny(claims.Table(page.Verdicts, page.Unjudged...))
	page.Comparisons = ifAny(claims.Details(page.Verdicts))
	page.Variants = ifAny(claims.ByVariant(page.Verdicts))
	return err
}

// Write saves a report's every part into dir.
func (r *Run) Write(ctx context.Context, page Page, dir string) error {
	saved := slices.Concat(page.Tables, page.Details)
	for _, t := range []*results.Table{page.Claims, page.Comparisons, page.Variants} {
		if t != nil {
			saved = append(saved, *t)
		}
	}
	savePage := func(dir string) error { return page.Write(filepath.Join(dir, FileName)) }
	saves := []func(string) error{savePage, r.exportCurves}
	for _, f := range page.Figures {
		saves, saved = append(saves, f.Save), append(saved, f.Tables...)
	}
	for _, s := range page.Sheets {
		saves = append(saves, s.Save)
	}
	for _, t := range saved {
		saves = append(saves, t.Save)
	}
	return par.For(ctx, len(saves), func(_, i int) error { return saves[i](dir) })
}

// An export is a rate-distortion curve with its place in the run's folder.
type export struct {
	name, about, file string
	records           []results.Record
	pooling           results.Pooling
	colour            bool
}

func (r *Run) exports() []export {
	var all []export
	taken := map[string]bool{}
	for _, panel := range r.Spec.Panels {
		for _, m := range panel.Methods {
			own := results.Select(r.Records, panel.Label, m.Name)
			if len(results.MeanCurve(own, panel.Label, m.Name, results.RateDistortion()).Points) == 0 {
				continue
			}
			name := slug(m.Name) + "_" + slug(panel.Label)
			for taken[name] {
				name += "_"
			}
			taken[name] = true
			about := []string{r.Spec.Name, panel.Label}
			if panel.Pooling != results.MeanPSNR {
				about = append(about, psnrName(panel.Pooling, panel.Colour))
			}
			all = append(all, export{
				name:    r.Label(m.Name),
				about:   strings.Join(append(about, r.Marks()...), "; "),
				file:    filepath.Join(curvesFolder, name+".json"),
				records: own,
				pooling: panel.Pooling,
				colour:  panel.Colour,
			})
		}
	}
	return all
}

// exportCurves writes each rate-distortion curve as CompressAI's JSON.
func (r *Run) exportCurves(dir string) error {
	for _, e := range r.exports() {
		write := results.ExportCompressAI
		if e.colour {
			write = results.ExportCompressAIRGB
		}
		if err := write(filepath.Join(dir, e.file), e.name, e.about, e.records, e.pooling); err != nil {
			return err
		}
	}
	return nil
}

// slug makes text safe as part of a file's name on any system.
func slug(text string) string {
	words := strings.FieldsFunc(strings.ReplaceAll(strings.ToLower(text), "γ", "gamma"), func(c rune) bool {
		return (c < 'a' || c > 'z') && (c < '0' || c > '9')
	})
	joined := cmp.Or(strings.Join(words, "-"), "unnamed")
	return joined[:min(len(joined), 60)]
}

func (r *Run) mark() string { return strings.Join(r.Marks(), "; ") }

// Title returns that of the spec, or else its name.
func (r *Run) Title() string { return cmp.Or(r.Spec.Title, r.Spec.Name) }

// Label returns a method's name in legends and tables.
func (r *Run) Label(method string) string {
	for _, p := range r.Spec.Panels {
		for _, m := range p.Methods {
			if m.Name == method {
				return cmp.Or(m.Label, registry.Label(method))
			}
		}
	}
	return registry.Label(method)
}

// pictures returns those of one kind, group by group.
func (r *Run) pictures(kind string) []Gallery {
	var groups []Gallery
	for _, p := range r.Pictures {
		if p.Kind != kind {
			continue
		}
		if len(groups) == 0 || groups[len(groups)-1].Title != p.Group {
			groups = append(groups, Gallery{Title: p.Group})
		}
		last := &groups[len(groups)-1]
		tile := Tile{Tile: plots.Tile{Label: p.Label, Image: p.Image}, BPP: p.BPP, PSNR: p.PSNR}
		if p.Method != "" {
			tile.Method = r.Label(p.Method)
		}
		last.Tiles = append(last.Tiles, tile)
	}
	return groups
}

// Sheets returns one contact sheet of all datasets, a row or more for each.
func (r *Run) Sheets() []plots.Sheet {
	groups := r.pictures(plan.Thumbnail)
	if len(groups) == 0 {
		return nil
	}
	sheet := plots.Sheet{Name: r.Spec.Name, Title: r.Title(), Mark: r.mark(), Notes: r.Manifest.Notes}
	sheet.Style = r.Spec.Style.Style
	for _, group := range groups {
		for _, tile := range group.Tiles {
			if len(groups) > 1 {
				tile.Label = group.Title + "/" + tile.Label
			}
			sheet.Tiles = append(sheet.Tiles, tile.Tile)
		}
	}
	return []plots.Sheet{sheet}
}
