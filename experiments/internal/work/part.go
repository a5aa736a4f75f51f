package work

import (
	"bytes"
	"context"
	"encoding/gob"
	"reflect"
)

// running is the cell whose work has a context.
type running struct {
	runner *Runner
	cell   *Cell
}

type runningKey struct{}

// Part returns a piece of a running cell's work from the cache, or else computes and stores it, under the cell's rules.
// It is for a cell so long that an interruption should not cost all of it.
func Part[T any](ctx context.Context, key Key, compute func() (T, error)) (result T, err error) {
	r := ctx.Value(runningKey{}).(running)
	if !r.cell.cacheable() {
		return compute()
	}
	key = NewKey(key.String(), "part", shape(reflect.TypeFor[T]()))
	stored, err := r.runner.Cache.Get(key)
	if err == nil && gob.NewDecoder(bytes.NewReader(stored)).Decode(&result) == nil {
		return result, nil
	}
	result, err = compute()
	if err == nil && r.cell.Verify != nil {
		err = r.cell.Verify()
	}
	if err != nil {
		return result, err
	}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(result); err != nil {
		return result, err
	}
	_ = r.runner.Cache.Put(key, encoded.Bytes()) // a cache that cannot be written is reported with the cell's result
	return result, nil
}
