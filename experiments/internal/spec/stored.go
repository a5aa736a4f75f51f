package spec

import (
	"errors"
	"strconv"

	"gvcsr/experiments/internal/tree"
)

// Upgrade returns the spec of a manifest of an earlier version, changed so that it means today what it meant then.
func Upgrade(text string, version int) (string, error) {
	if version > 1 {
		return text, nil
	}
	root, err := parseStored(text)
	if err != nil {
		return "", err
	}
	// In version 1, sets too were compared by their mean PSNR.
	if formOf(root).Sets && root.Get("psnr") == nil {
		root = root.With(root.Word("mean"), "psnr")
	}
	// Version 1 tried every candidate at every step, and widened no range.
	if formOf(root).allows("tuning") {
		root = root.With(root.Word("true"), "tuning", "exhaustive")
	}
	// Version 1 let an inherited sweep exceed the budget.
	if _, err := build(root, nil, false); errors.Is(err, errBudget) {
		root = override{[]string{"tuning", "budget"}, root.Word(strconv.Itoa(maxBudget))}.apply(root)
	}
	for _, d := range firstLearnerDefaults {
		root, err = d.pin(root)
		if err != nil {
			return "", err
		}
	}
	return root.YAML()
}

func parseStored(text string) (*tree.Node, error) {
	return parse(tree.Place{Source: "its spec", Line: 1}, []byte(text))
}
