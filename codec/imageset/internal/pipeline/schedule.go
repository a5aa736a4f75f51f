package pipeline

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// A schedule runs code for each wanted entry and all that those need. Entries run side by side once their sources
// are ready, and a result is dropped after its last use.
type schedule[T any] struct {
	entries []container.Entry
	wanted  []bool
	// after, unless nil, holds for each entry how many of the first ones must be done before it starts.
	after []int
	// code is given what it returned for the source of each link.
	code func(ctx context.Context, k int, sources []T) (T, error)
	// finish, unless nil, is for work on a result that no other entry need wait for.
	finish func(k int, result T) error

	lock    sync.Mutex
	changed *sync.Cond
	waiting []int  // the entries not yet started, in order
	pending []bool // needed, and not yet coded
	oldest  int    // the first that is pending
	held    map[int]T
	uses    []int // by entries that are waiting
	atOnce  int
	failure error
}

// pixelsAtOnce is how much of small images may be in the coder at a time.
const pixelsAtOnce = 1 << 24

// imagesAtOnce returns how many images are coded side by side. A large one keeps several goroutines busy by itself.
func imagesAtOnce(ctx context.Context, entries []container.Entry) int {
	jobs := sparse.Jobs(ctx)
	return min(jobs, max(2, jobs/2, pixelsAtOnce/largestArea(entries)))
}

func largestArea(entries []container.Entry) int {
	largest := 1
	for _, e := range entries {
		largest = max(largest, area(e.Size))
	}
	return largest
}

func (s *schedule[T]) run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.prepare()
	s.atOnce = imagesAtOnce(ctx, s.entries)
	team := par.NewTeam(ctx)
	// With one job all runs on the caller's goroutine, whose processor time experiments measure.
	err := par.For(ctx, s.atOnce, func(_, _ int) error {
		if err := s.work(team); err != nil {
			s.fail(err)
			cancel()
		}
		return nil
	})
	return cmp.Or(s.failure, err)
}

func (s *schedule[T]) prepare() {
	s.changed = sync.NewCond(&s.lock)
	s.held = map[int]T{}
	s.pending = Needed(s.entries, s.wanted)
	s.uses = make([]int, len(s.entries))
	for k, needed := range s.pending {
		if !needed {
			continue
		}
		s.waiting = append(s.waiting, k)
		for _, link := range s.entries[k].Links {
			s.uses[link.Source]++
		}
	}
	s.oldest = slices.Index(s.pending, true)
}

// work takes entries until none is left.
func (s *schedule[T]) work(team par.Team) error {
	for {
		k, sources := s.take()
		if k < 0 {
			return nil
		}
		err := team.Do(func(ctx context.Context) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			result, err := s.code(ctx, k, sources)
			if err != nil {
				return err
			}
			clear(sources)
			s.publish(k, result)
			if s.finish == nil {
				return nil
			}
			return s.finish(k, result)
		})
		if err != nil {
			return err
		}
	}
}

// take waits for the first entry that may start, and returns it with its sources. At the end it returns −1.
func (s *schedule[T]) take() (k int, sources []T) {
	s.lock.Lock()
	defer s.lock.Unlock()
	for ; len(s.waiting) > 0 && s.failure == nil; s.changed.Wait() {
		i := slices.IndexFunc(s.waiting, s.isReady)
		if i < 0 || s.waiting[i] > s.oldest && s.heldAhead() > 2*s.atOnce {
			continue
		}
		k = s.waiting[i]
		s.waiting = slices.Delete(s.waiting, i, i+1)
		for _, link := range s.entries[k].Links {
			sources = append(sources, s.held[link.Source])
			s.uses[link.Source]--
			if s.uses[link.Source] == 0 {
				delete(s.held, link.Source)
			}
		}
		s.changed.Broadcast()
		return k, sources
	}
	return -1, nil
}

func (s *schedule[T]) isReady(k int) bool {
	isPending := func(link container.Link) bool { return s.pending[link.Source] }
	return (s.after == nil || s.after[k] <= s.oldest) && !slices.ContainsFunc(s.entries[k].Links, isPending)
}

// heldAhead counts the results that would not yet take memory if the entries ran one by one.
func (s *schedule[T]) heldAhead() (count int) {
	for k := range s.held {
		if k > s.oldest {
			count++
		}
	}
	return count
}

func (s *schedule[T]) publish(k int, result T) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.uses[k] > 0 {
		s.held[k] = result
	}
	s.pending[k] = false
	for s.oldest < len(s.pending) && !s.pending[s.oldest] {
		s.oldest++
	}
	s.changed.Broadcast()
}

// fail keeps the first error, since the later ones follow from it.
func (s *schedule[T]) fail(err error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.failure == nil {
		s.failure = err
	}
	s.changed.Broadcast()
}
