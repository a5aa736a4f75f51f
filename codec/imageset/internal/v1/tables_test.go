package v1

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"
)

func TestTheTablesAreThoseOfTheFormat(t *testing.T) {
	const want = "584e3a24a4cacb3930043b799b291306039a623b6c2eda56566ea92c3b9270ec"
	if got := fmt.Sprintf("%x", sha256.Sum256(slices.Concat(priorFile, atomsFile))); got != want {
		t.Errorf("the tables' hash is %s, but version 1 is frozen", got)
	}
	if len(priorFile) != 2*contextCount {
		t.Errorf("the prior has %d weights for %d features", len(priorFile)/2, contextCount)
	}
}
