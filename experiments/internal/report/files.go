package report

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
	"gvcsr/results"
)

const (
	curvesFolder   = "curves"
	picturesFolder = "pictures"
)

// Subfolders lists the folders that a run makes within its own.
func Subfolders() []string { return []string{curvesFolder, picturesFolder} }

var (
	pictureName = regexp.MustCompile(`^` + picturesFolder + `/(atoms|crop|thumbnail)-\d+\.png$`)
	tableName   = regexp.MustCompile(`^(bd-(time|poolings|mean|pooled|worst)|` +
		`seeds|means|settings|claims(-details)?|variants)$`)
)

// IsStored reports whether Run.Save writes a file of this name. All others are drawn from those.
func IsStored(name string) bool {
	stored := []string{manifest.FileName, results.PointsFile, results.TimingsFile}
	return slices.Contains(stored, name) || pictureName.MatchString(name)
}

// MayWrite reports whether a run of the spec may write a file of this name, whatever its results will be.
// It takes no notice of case, as some file systems do not.
func MayWrite(s *spec.Spec, name string) bool {
	name = strings.ToLower(name)
	extension := path.Ext(name)
	stem := strings.TrimSuffix(name, extension)
	if extension == ".tex" {
		stem = strings.TrimSuffix(stem, results.TabularSuffix)
	}
	r := Run{Spec: s}
	figures, tables := []string{s.Name}, strings.Fields(s.Form.Tables)
	for ending := range strings.FieldsSeq(s.Form.Figures) {
		figures = append(figures, s.Name+ending)
	}
	if s.Form.Compares() {
		for _, v := range r.views() {
			figures, tables = append(figures, v.name), append(tables, v.name+"-bd")
		}
		if s.IsSweep() {
			figures, tables = append(figures, sweepName), append(tables, sweepName)
		}
		for _, plot := range r.comparedPlots() {
			suffix := strings.TrimSuffix(strings.TrimPrefix("-"+string(plot), "-rate"), "-distortion")
			tables = append(tables, "bd"+suffix, "per-image"+suffix)
		}
	}
	isStem := func(other string) bool { return strings.EqualFold(other, stem) }
	switch extension {
	case ".svg", ".png", ".pdf":
		return slices.ContainsFunc(figures, isStem) || IsStored(name)
	case ".md", ".csv", ".tex":
		return slices.ContainsFunc(tables, isStem) || tableName.MatchString(stem) || IsStored(name)
	case ".json":
		return IsStored(name) || slices.ContainsFunc(s.Panels, func(p spec.Panel) bool {
			return slices.ContainsFunc(p.Methods, func(m spec.Method) bool {
				return strings.TrimRight(stem, "_") == curvesFolder+"/"+slug(m.Name)+"_"+slug(p.Label)
			})
		})
	}
	return name == FileName
}
