package work

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"gvcsr/sparse"
)

type notices []string

func (*notices) Begin(string, int64)  {}
func (*notices) Advance(int64)        {}
func (*notices) End()                 {}
func (n *notices) Notice(text string) { *n = append(*n, text) }

// squares returns cells that square the given numbers, and call visit when they compute.
func squares(stage Stage, visit func(int) error, numbers ...int) (tasks []*Task[int], cells []*Cell) {
	for _, n := range numbers {
		name := strconv.Itoa(n)
		task := New(Cell{Stage: stage, Name: name, Group: n / 10, Key: Fixed(NewKey(name))},
			func(context.Context) (int, error) { return n * n, visit(n) })
		tasks, cells = append(tasks, task), append(cells, task.Cell)
	}
	return tasks, cells
}

func TestEachKeyIsComputedOnceAndTimedCellsAlways(t *testing.T) {
	runner := Runner{Cache: Cache(t.TempDir()), Progress: new(notices)}
	for _, c := range []struct {
		stage Stage
		want  int32
	}{{Code, 2}, {Code, 0}, {Time, 3}, {Time, 3}} {
		var computed atomic.Int32
		tasks, cells := squares(c.stage, func(int) error { computed.Add(1); return nil }, 3, 4, 3)
		if err := runner.Run(t.Context(), cells); err != nil {
			t.Fatal(err)
		}
		if computed.Load() != c.want || *tasks[1].Result != 16 || *tasks[2].Result != 9 {
			t.Errorf("stage %d: computed %d cells, want %d; results %d, %d", c.stage, computed.Load(), c.want, *tasks[1].Result, *tasks[2].Result)
		}
	}
}

func TestTimedCellsRunAlone(t *testing.T) {
	var running atomic.Int32
	_, cells := squares(Time, func(int) error {
		defer running.Add(-1)
		if running.Add(1) > 1 {
			return errors.New("in company")
		}
		time.Sleep(5 * time.Millisecond)
		return nil
	}, 1, 2, 3, 4)
	if err := (&Runner{Progress: new(notices)}).Run(sparse.WithJobs(t.Context(), 4), cells); err != nil {
		t.Error(err)
	}
}

func TestInterruptionKeepsFinishedCells(t *testing.T) {
	runner := Runner{Cache: Cache(t.TempDir()), Progress: new(notices)}
	ctx, cancel := context.WithCancel(sparse.WithJobs(t.Context(), 1))
	_, cells := squares(Code, func(n int) error {
		if n != 1 { // the first runs first
			cancel()
		}
		return ctx.Err()
	}, 1, 2, 3)
	if err := runner.Run(ctx, cells); !errors.Is(err, context.Canceled) {
		t.Fatalf("Run: %v", err)
	}
	_, cells = squares(Code, nil, 1, 2, 3)
	if err := runner.Load(t.Context(), cells); err != nil || !cells[0].Done() || cells[1].Done() || cells[2].Done() {
		t.Errorf("cached: %v %v %v; %v", cells[0].Done(), cells[1].Done(), cells[2].Done(), err)
	}
}

func TestFailureNamesItsCell(t *testing.T) {
	_, cells := squares(Code, func(int) error { return errors.New("broken") }, 7)
	if err := (&Runner{Progress: new(notices)}).Run(t.Context(), cells); err == nil || err.Error() != "7: broken" {
		t.Errorf("Run: %v", err)
	}
}

func TestUnwritableCacheStopsOnlyAShard(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	said, succeed := new(notices), func(int) error { return nil }
	tasks, cells := squares(Code, succeed, 5, 6)
	if err := (&Runner{Cache: Cache(file), Progress: said}).Run(t.Context(), cells); err != nil || *tasks[0].Result != 25 {
		t.Fatalf("Run: %v", err)
	}
	if len(*said) != 1 || !strings.Contains((*said)[0], "the run goes on") {
		t.Errorf("notices: %q", *said)
	}
	_, cells = squares(Code, succeed, 5)
	if err := (&Runner{Cache: Cache(file), Progress: said, MustStore: true}).Run(t.Context(), cells); err == nil {
		t.Error("a shard that stored nothing succeeded")
	}
}

func TestShare(t *testing.T) {
	_, cells := squares(Code, nil, 10, 11, 20, 21, 30)
	for _, c := range []struct {
		count int
		whole bool
		want  []string
	}{
		{2, true, []string{"10 11 30", "20 21"}},
		{2, false, []string{"10 20 30", "11 21"}},
		{4, true, []string{"10 30", "11", "20", "21"}},
	} {
		var got []string
		for index := range c.count {
			var names []string
			for _, cell := range Share(cells, index, c.count, c.whole) {
				names = append(names, cell.Name)
			}
			got = append(got, strings.Join(names, " "))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%d shards: %q, want %q", c.count, got, c.want)
		}
	}
}
