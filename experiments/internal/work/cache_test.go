package work

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"sync"
	"testing"
)

func TestVersion1EntryStillReads(t *testing.T) {
	got, err := Cache("testdata/v1").Get(NewKey("a", "b"))
	if err != nil || string(got) != "value" {
		t.Fatalf("Get = %q, %v", got, err)
	}
}

func TestKeysTellBordersApart(t *testing.T) {
	if NewKey("ab", "c") == NewKey("a", "bc") || NewKey("a") == NewKey("a", "") {
		t.Error("different parts share a key")
	}
}

func TestEmptyDirKeepsNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := Cache("").Put(NewKey("a"), []byte("x")); err != nil {
		t.Fatal(err)
	}
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("Put wrote %v", files)
	}
	if _, err := Cache("").Get(NewKey("a")); !errors.Is(err, ErrAbsent) {
		t.Errorf("Get: %v", err)
	}
}

func TestEveryDamageIsRefused(t *testing.T) {
	dir, key, other := Cache(t.TempDir()), NewKey("a"), NewKey("b")
	if err := errors.Join(dir.Put(key, []byte("mine")), dir.Put(other, []byte("theirs"))); err != nil {
		t.Fatal(err)
	}
	entry, _ := os.ReadFile(dir.path(key))
	misplaced, _ := os.ReadFile(dir.path(other))
	damaged := [][]byte{misplaced, append(slices.Clone(entry), 0)}
	for i := range entry {
		flipped := slices.Clone(entry)
		flipped[i] ^= 1
		damaged = append(damaged, flipped, entry[:i])
	}
	for _, content := range damaged {
		if err := os.WriteFile(dir.path(key), content, 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := dir.Get(key); !errors.Is(err, ErrDamaged) {
			t.Fatalf("entry %q gave %q, %v", content, got, err)
		}
	}
}

func TestReadersNeverSeeHalfAnEntry(t *testing.T) {
	dir, key, value := Cache(t.TempDir()), NewKey("a"), bytes.Repeat([]byte("x"), 1<<18)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 10 {
				if err := dir.Put(key, value); err != nil {
					t.Error(err)
				}
				if got, err := dir.Get(key); err != nil || !bytes.Equal(got, value) {
					t.Errorf("read %d bytes, %v", len(got), err)
				}
			}
		})
	}
	group.Wait()
}
