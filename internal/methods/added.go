package methods

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"sync"

	"gvcsr/baselines/codecs"
	"gvcsr/sparse"
)

// The rows that a program adds through package registry, which checks them.

// tables guards the tables, which only grow.
var tables sync.RWMutex

var setCodecTable []*Method

// A SetCodec encodes and decodes a set of images at one setting.
type SetCodec interface {
	Code(ctx context.Context, images []*image.Gray, setting float64) (*codecs.Result, error)
}

// A Binder is what an added method declares its parameters on.
type Binder struct{ b *binder }

// Declare records a parameter, and returns its value in canonical form.
func (b Binder) Declare(p Param) string { return b.b.declare(p) }

// Declared returns the parameters so far.
func (b Binder) Declared() []Param { return b.b.params }

// Seed declares the parameter that every learner has, and returns its value.
func (b Binder) Seed() uint64 { return b.b.seed() }

// CodingStage marks a learner as one that takes any coder, and returns the caller's choice or nil.
func (b Binder) CodingStage() sparse.Coder { return b.b.codingStage() }

// Again returns a Binder with the same values, on which nothing is declared yet.
func (b Binder) Again() Binder { return Binder{&binder{given: b.b.given}} }

// Detached returns a Binder that belongs to no row, and gives every parameter its default.
func Detached() Binder { return Binder{new(binder)} }

// AddCoder appends a row to the coders.
func AddCoder(m Method, build func(Binder) sparse.Coder) error {
	m.coder = func(b *binder) sparse.Coder { return build(Binder{b}) }
	return add(&coderTable, &m)
}

// AddLearner appends a row to the learners.
func AddLearner(m Method, build func(Binder) sparse.Learner) error {
	m.learner = func(b *binder) sparse.Learner { return build(Binder{b}) }
	return add(&learnerTable, &m)
}

// AddSetCodec appends a row to the set codecs.
func AddSetCodec(m Method, build func(Binder) SetCodec) error {
	if strings.HasPrefix(m.Name, "set-") {
		return errors.New(`names that start with "set-" are kept for gvcsr's own codecs`)
	}
	if anchor, err := codecs.Find(m.Name); err == nil {
		return taken(anchor.Title)
	}
	m.setCodec = func(b *binder) SetCodec { return build(Binder{b}) }
	return add(&setCodecTable, &m)
}

func add(table *[]*Method, m *Method) error {
	tables.Lock()
	defer tables.Unlock()
	for _, other := range *table {
		if other.Name == m.Name {
			return taken(other.Title)
		}
	}
	*table = append(*table, m)
	return nil
}

func taken(by string) error { return fmt.Errorf("the name is taken by %q; choose another", by) }

func rows(table *[]*Method) []*Method {
	tables.RLock()
	defer tables.RUnlock()
	return slices.Clone(*table)
}

// SetCodecs returns the set codecs that were added. The built-in ones have no row here.
func SetCodecs() []*Method { return rows(&setCodecTable) }

// SetCodec builds the set codec. It fails if values contradict each other.
func (v Values) SetCodec() (SetCodec, error) {
	b := v.bind(nil)
	if b.setCodec == nil {
		return nil, fmt.Errorf("%s is not a set codec", v.method.Name)
	}
	return b.setCodec, validate(b.setCodec)
}
