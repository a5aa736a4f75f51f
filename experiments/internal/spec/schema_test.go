package spec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

func schemaValidator(t *testing.T) func([]byte) error {
	t.Helper()
	schema, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	return testkit.Validator(t, schema)
}

// The specs of examples/extension name its own methods, so that package tests them.
func TestSchemaTakesEveryBundledAndExampleSpec(t *testing.T) {
	validate := schemaValidator(t)
	for _, folder := range []string{"experiments", "examples/sklearn", "examples/codecs", "scripts"} {
		paths, _ := filepath.Glob("../../../" + folder + "/*.yaml")
		if len(paths) == 0 {
			t.Errorf("%s has no specs", folder)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err == nil {
				err = validate(text)
			}
			if err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestSchemaRefusesTypos(t *testing.T) {
	validate := schemaValidator(t)
	for _, c := range []struct{ spec, right, wrong string }{
		{"?: 4", "gamma", "gama"},
		{"patch: ?", "8", "64"},
		{"patch: ?", "8", "8.5"},
		{"kind: ?", "sets", "set"},
		{"color: ?", "true", "[true]"},
		{"quick: {tuning: {?: 64}}", "mosaic", "mosiac"},
		{"panels: [{?: a}]", "label", "title"},
		{"variants: {entropy: ?}", "huffman", "hufman"},
		{"tuning: {steps: {?: 3}}", "count", "cuont"},
		{"methods: {omp-l: {?: {sparsity: 4}}}", "params", "param"},
		{"methods: {omp-l: {params: {?: 4}}}", "sparsity", "sparsty"},
		{"methods: {omp-l: {sweep: {sparsity: [1, ?]}}}", "2", "0"},
		{"methods: {omp-l: {sweep: [{?: [1, 2]}]}}", "sparsity", "alpha"},
		{"methods: {omp-l: {coder: gvcsr, params: {?: 4}}}", "alpha", "sparsity"},
		{"methods: {omp-l: ?}", "null", "3"},
		{"methods: {mine: {coder: ?}}", "omp-e", "ompe"},
		{"methods: {mine: {program: {?: [a]}, params: {free: 1}}}", "command", "comand"},
		{"methods: {set-predictive: {params: {effort: ?}}}", "fast", "quick"},
		{"methods: {a: {codec: set-predictive, params: {without: [?]}}}", "filter", "filters"},
		{"dictionary: {learner: ksvd, params: {?: 3}}", "iterations", "iteration"},
		{"dictionary: {coder: {name: omp-e, params: {?: 3}}}", "error", "eror"},
		{"metrics: [?]", "ssim", "simm"},
		{"metrics: [{name: a, ?: lower, program: {command: [a]}}]", "better", "label"},
		{"claims: [{text: a, method: b, measure: ?}]", "bd-rate", "bdrate"},
		{"style: {methods: {a: {marker: ?}}}", "star", "stra"},
		{"figures: [{style: {legend: ?}}]", "below", "under"},
		{"tolerance: {bpp: ?}", "0.1%", "little"},
	} {
		if err := validate([]byte(strings.Replace(c.spec, "?", c.right, 1))); err != nil {
			t.Errorf("%s with %s: %v", c.spec, c.right, err)
		}
		if validate([]byte(strings.Replace(c.spec, "?", c.wrong, 1))) == nil {
			t.Errorf("%s passes with %s", c.spec, c.wrong)
		}
	}
}
