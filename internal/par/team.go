package par

import (
	"context"

	"gvcsr/sparse"
)

// A Team shares the goroutines that a context allows among tasks that run loops of their own.
// A loop takes on helpers as they come free, so no core idles while any task has work to spare.
type Team struct {
	ctx  context.Context
	busy slots
}

// slots holds a token for each goroutine at work.
type slots chan struct{}

type slotsKey struct{}

// NewTeam returns a team of sparse.Jobs(ctx).
func NewTeam(ctx context.Context) Team {
	busy := make(slots, sparse.Jobs(ctx))
	return Team{context.WithValue(ctx, slotsKey{}, busy), busy}
}

// Do runs a task once a member of the team is free. Calls of For within it must use the context that it is given.
func (t Team) Do(task func(context.Context) error) error {
	t.busy <- struct{}{}
	defer func() { <-t.busy }()
	return task(t.ctx)
}

// Nested is For for tasks that run loops of their own, which it lets share one Team.
func Nested(ctx context.Context, n int, do func(ctx context.Context, task int) error) error {
	team := NewTeam(ctx)
	return For(ctx, n, func(_, task int) error {
		return team.Do(func(ctx context.Context) error { return do(ctx, task) })
	})
}

// help runs work when the team in ctx, if there is one, has a member to spare before the loop is over.
func help(ctx context.Context, over <-chan struct{}, work func() error) error {
	busy, inTeam := ctx.Value(slotsKey{}).(slots)
	if !inTeam {
		return work()
	}
	select {
	case busy <- struct{}{}:
		defer func() { <-busy }()
		return work()
	case <-over:
		return nil
	}
}
