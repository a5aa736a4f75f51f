// Package kinds has the kinds of spec, one in each file: which keys it takes, what it computes and what it shows.
//
// To add one, write a file with a [Kind], and list it below. learning.go is the shortest to copy.
package kinds

import (
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
)

// A Kind is a sort of experiment. Each spec has a value of its own, which holds the kind's own keys.
type Kind interface {
	spec.Kind   // Form: the keys that it takes
	plan.Kind   // Plan: its cells, and the records that they give
	report.Kind // Show: its figures and tables
}

func all() []Kind {
	return []Kind{
		curves{}, // the default
		&ladder{},
		optimum{},
		trace{},
		learning{},
		&timing{Repeats: 6}, // the fewest that can give a verdict
		sets{},
		sheet{},
		&huffman{Samples: 100_000},
	}
}

func init() {
	spec.Kinds = func() (kinds []spec.Kind) {
		for _, k := range all() {
			kinds = append(kinds, k)
		}
		return kinds
	}
}

// trainingKeys may be given wherever a dictionary is learned.
const trainingKeys = "patch patches gamma domain dictionary only panels variants depth "
