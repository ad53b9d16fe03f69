package gobench

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

const diaryVariable = "GOBENCH_TEST_DIARY"

// BenchmarkDiary is run by TestProcessesTakeTurns. It adds its program's mark to a file.
func BenchmarkDiary(b *testing.B) {
	mark, path, ok := strings.Cut(os.Getenv(diaryVariable), ":")
	if !ok {
		b.Skip("only a test runs it")
	}
	before, _ := os.ReadFile(path) // the first to come finds no file
	if err := os.WriteFile(path, append(before, mark...), 0o666); err != nil {
		b.Fatal(err)
	}
}

func TestProcessesTakeTurns(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux can hold a process between its samples")
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	diary := filepath.Join(t.TempDir(), "diary")
	var programs []Program
	for _, mark := range []string{"a", "b", "c"} {
		tools := &toolchain{Selection: Selection{Timeout: time.Minute}}
		tools.Env = []string{diaryVariable + "=" + mark + ":" + diary}
		programs = append(programs, Program{Package: &Package{toolchain: tools, programs: map[Layout]string{{}: self}}})
	}
	results, err := RunInTurns(t.Context(), programs, "BenchmarkDiary", 1, 3)
	if err != nil || slices.ContainsFunc(results, func(r Result) bool { return len(r.Values["sec/op"]) != 3 }) {
		t.Fatalf("got %v, %v", results, err)
	}
	// The first turn of each lasts until it is first held, which is after its second sample.
	if got, _ := os.ReadFile(diary); string(got) != "aabbccabc" {
		t.Errorf("the samples were taken in the order %s", got)
	}
}

func TestPatternsSelectAsGoTestDoes(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"Sort", "BenchmarkSort/small", true},
		{"Sort/large", "BenchmarkSort/small", false},
		{"Parse|Sort/small", "BenchmarkSort/small", true},
		{"(Parse|Sort)/large", "BenchmarkParse/small", false},
		{"/two words", "BenchmarkSort/two_words", true},
		{"So[/r]t", "BenchmarkSort", true},
	} {
		if p, err := ParsePattern(c.pattern); err != nil || p.Matches(c.name) != c.want {
			t.Errorf("%s on %s: want %v; the error is %v", c.pattern, c.name, c.want, err)
		}
	}
}
