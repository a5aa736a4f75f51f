package methods

import (
	"strconv"

	"gvcsr/sparse"
)

// A binder ties parameters to the fields of a method, as a flag set does. Each call
// records a parameter, with the field's value as its default, and then stores the
// value that was given, if any. Param.Parse has already checked those values.
type binder struct {
	given map[string]string
	stage sparse.Coder // a learner's coding stage, if the caller chose one

	params     []Param
	takesCoder bool
	coder      sparse.Coder
	learner    sparse.Learner
	setCodec   SetCodec
}

func (b *binder) declare(p Param) string {
	b.params = append(b.params, p)
	if text, ok := b.given[p.Name]; ok {
		return text
	}
	return p.Default
}

func (b *binder) last() *Param { return &b.params[len(b.params)-1] }

func (b *binder) real(field *float64, name string, l Limits, help string) *Param {
	text := b.declare(Param{Name: name, Help: help, Kind: Real, Default: formatNumber(*field), Limits: l})
	*field, _ = strconv.ParseFloat(text, 64)
	return b.last()
}

func (b *binder) count(field *int, name string, l Limits, help string) *Param {
	text := b.declare(Param{Name: name, Help: help, Kind: Count, Default: strconv.Itoa(*field), Limits: l})
	*field, _ = strconv.Atoi(text)
	return b.last()
}

func (b *binder) toggle(field *bool, name, help string) {
	*field = b.declare(Param{Name: name, Help: help, Kind: Switch, Default: strconv.FormatBool(*field)}) == "true"
}
