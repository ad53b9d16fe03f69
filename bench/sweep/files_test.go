package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func read(path string) string { return string(must(os.ReadFile(path))) }

func writeTemp(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "file.csv")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func runShards(t *testing.T, grid Grid, sets int64, count int) (paths []string) {
	dir := t.TempDir()
	for i := range count {
		s := must(New(sets, grid))
		s.Shard = Shard{i, count}
		paths = append(paths, filepath.Join(dir, fmt.Sprint(i, ".csv")))
		must(s.RunToFile(t.Context(), paths[i]))
	}
	return paths
}

func TestMergeEqualsOneRun(t *testing.T) {
	want := csvOf(must(must(New(7, small)).Run(t.Context())))
	for _, count := range []int{1, 3, 9} { // the last has more shards than sets
		paths := runShards(t, small, 7, count)
		paths[0], paths[count-1] = paths[count-1], paths[0]
		if got := csvOf(must(Merge(paths...))); got != want {
			t.Errorf("%d shards give\n%s\nwant\n%s", count, got, want)
		}
	}
}

func TestMergeRefuses(t *testing.T) {
	p := runShards(t, small, 4, 4)
	replacing := func(last string) []string { return []string{p[0], p[1], p[2], last} }
	for want, paths := range map[string][]string{
		"missing 3 of the 4 shards: 0,2-3": {p[1]},
		"shard 1/4 is doubled":             append(p[:4:4], p[1]),
		`line 2 has seed "2", not "1"`:     replacing(runShards(t, small.With(Grid{"seed": "2"}), 4, 4)[3]),
		"another number of sets":           replacing(runShards(t, small, 5, 4)[3]),
		"it has 1 rows, not 8":             replacing(runShards(t, nil, 4, 4)[3]),
		"is one of 2 shards":               replacing(runShards(t, small, 4, 2)[1]),
		"altered at line 2":                replacing(writeTemp(t, strings.Replace(read(p[3]), ",none,3,1,", ",none,3,2,", 1))),
		`format "2"`:                       replacing(writeTemp(t, strings.ReplaceAll(read(p[3]), ",1,g", ",2,g"))),
		"not a shard":                      {"testdata/format-1/whole.csv"},
		"unfinished":                       {"testdata/format-1/whole.csv.resume"},
	} {
		_, err := Merge(paths...)
		wantError(t, err, want)
	}
}

func TestAShardCutAnywhereIsRefused(t *testing.T) {
	whole := read(runShards(t, Grid{"k": "3,7"}, 2, 1)[0])
	path := writeTemp(t, "")
	for length := range len(whole) - 1 { // the last newline holds no data
		os.WriteFile(path, []byte(whole[:length]), 0o666)
		_, err := Merge(path)
		wantError(t, err, "cut off")
	}
}

func TestFilesOfFormat1StillWork(t *testing.T) {
	const dir = "testdata/format-1/"
	want := read(dir + "whole.csv")
	crlf := writeTemp(t, strings.ReplaceAll(read(dir+"shard-0.csv"), "\n", "\r\n"))
	for _, other := range []string{dir + "shard-1.csv", runShards(t, small, 25, 2)[1]} {
		if got := csvOf(must(Merge(crlf, other))); got != want {
			t.Errorf("merging with %s gives\n%s", other, got)
		}
	}
	path := writeTemp(t, read(dir+"whole.csv.resume"))
	os.Rename(path, path+ResumeSuffix)
	if before := runToEnd(t, must(New(25, small)), path); before == 0 || read(path) != want {
		t.Errorf("resuming from %d searches gives\n%s", before, read(path))
	}
}

// runToEnd returns the number of searches that were done already.
func runToEnd(t *testing.T, s *Sweep, path string) (before int64) {
	before = -1
	s.Progress = func(done, _ int64) {
		if before < 0 {
			before = done
		}
	}
	must(s.RunToFile(t.Context(), path))
	return before
}

// interrupt stops a sweep after a number of searches, and returns how many it did.
func interrupt(t *testing.T, s *Sweep, path string, after int64) (reached int64) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s.Workers = 2
	s.Progress = func(done, _ int64) {
		if reached = done; done >= after {
			cancel()
		}
	}
	if _, err := s.RunToFile(ctx, path); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	return reached
}

// plenty is more sets than workers can take on ahead of an interruption.
const plenty = 12_000

// With no budget, the sets of tiny are handed out one at a time.
var tiny = Grid{"length": "30", "laxity": "0", "k": "1,2", "budget": "none"}

func TestAnInterruptedSweepResumes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	reached := interrupt(t, must(New(plenty, tiny)), path, 1)
	reached = interrupt(t, must(New(plenty, tiny)), path, reached+1)
	if _, err := os.Stat(path); err == nil {
		t.Error("an unfinished sweep wrote its file")
	}
	if before := runToEnd(t, must(New(plenty, tiny)), path); before != reached {
		t.Errorf("%d searches were done, but it resumed from %d", reached, before)
	}
	if want := csvOf(must(must(New(plenty, tiny)).Run(t.Context()))); read(path) != want {
		t.Errorf("got\n%s\nwant\n%s", read(path), want)
	}
	if left := must(os.ReadDir(filepath.Dir(path))); len(left) != 1 {
		t.Errorf("files left: %v", left)
	}
}

func TestAKilledSweepResumes(t *testing.T) {
	const sets = 500
	want := csvOf(must(must(New(sets, small)).Run(t.Context())))
	path := filepath.Join(t.TempDir(), "out.csv")
	var left []byte // what a kill half-way would leave
	synctest.Test(t, func(t *testing.T) {
		s := must(New(sets, small))
		s.Progress = func(done, planned int64) {
			if time.Sleep(saveEvery); done <= planned/2 {
				left = must(os.ReadFile(path + ResumeSuffix))
			}
		}
		must(s.RunToFile(t.Context(), path))
	})
	if err := errors.Join(os.Remove(path), os.WriteFile(path+ResumeSuffix, left, 0o666)); err != nil {
		t.Fatal(err)
	}
	s := must(New(sets, small))
	s.Progress = func(done, _ int64) {
		if done == 0 {
			t.Error("no work was kept")
		}
	}
	must(s.RunToFile(t.Context(), path))
	if string(must(os.ReadFile(path))) != want {
		t.Error("the resumed sweep differs from an unbroken one")
	}
}

func TestAnotherSweepsWorkIsNeitherUsedNorLost(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	interrupt(t, must(New(maxSets, tiny)), path, 1)
	kept := read(path + ResumeSuffix)
	_, err := must(New(maxSets, tiny.With(Grid{"seed": "2"}))).RunToFile(t.Context(), path)
	wantError(t, err, "unfinished work of another grid")
	s := must(New(maxSets, tiny))
	s.Shard = Shard{0, 2}
	_, err = s.RunToFile(t.Context(), path)
	wantError(t, err, "unfinished work of shard 0/1")
	if read(path+ResumeSuffix) != kept {
		t.Error("the work was changed")
	}
}

func TestAFinishedShardIsNotRunAgain(t *testing.T) {
	path := runShards(t, small, 4, 2)[1]
	want, s := read(path), must(New(4, small))
	s.Shard = Shard{1, 2}
	if before := runToEnd(t, s, path); before != 2*8 || read(path) != want {
		t.Errorf("it started from %d searches, and gave\n%s", before, read(path))
	}
}

func TestParseShard(t *testing.T) {
	if got := must(ParseShard("2/8")); got != (Shard{2, 8}) {
		t.Errorf("got %v", got)
	}
	for text, want := range map[string]string{"8/8": "count from 0", "-1/8": "does not exist", "0/0": "want I/N", "3": "want I/N", "": "want I/N", "0/99999999": "limit"} {
		_, err := ParseShard(text)
		wantError(t, err, want)
	}
}
