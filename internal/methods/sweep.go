package methods

import (
	"context"

	"gvcsr/baselines/coders"
	"gvcsr/sparse"
)

// SharesWork reports whether m is a coder whose settings cost less in one CodeAll than apart.
func (m *Method) SharesWork() bool { return coders.SharesWork(m.Values().bind(nil).coder) }

// CodeAll codes the same signals at each of several settings of coders.
// Every result has the bits that its coder gives alone.
func CodeAll(ctx context.Context, settings []Values, d *sparse.Dictionary, s *sparse.Signals) ([]*sparse.Codes, error) {
	built := make([]sparse.Coder, len(settings))
	for i, v := range settings {
		var err error
		if built[i], err = v.Coder(); err != nil {
			return nil, err
		}
	}
	return coders.CodeAll(ctx, built, d, s)
}
