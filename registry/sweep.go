package registry

import (
	"context"

	"gvcsr/baselines/coders"
	"gvcsr/sparse"
)

// SharesWork reports whether m is a coder whose settings cost less in one CodeAll than apart.
func (m *Method) SharesWork() bool {
	coder, err := m.Values().Coder()
	return err == nil && coders.SharesWork(coder)
}

// CodeAll codes the same signals at each of several settings of coders.
// Every result has the bits that its coder gives alone.
func CodeAll(
	ctx context.Context, settings []Values, d *sparse.Dictionary, s *sparse.Signals,
) ([]*sparse.Codes, error) {
	built := make([]sparse.Coder, len(settings))
	for i, v := range settings {
		coder, err := v.Coder()
		if err != nil {
			return nil, err
		}
		built[i] = coder
	}
	return coders.CodeAll(ctx, built, d, s)
}
