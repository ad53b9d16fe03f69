package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkSolveBatch runs the whole command in this process, so that it can be
// profiled. Package bench/stages times its stages apart.
func BenchmarkSolveBatch(b *testing.B) {
	execute := func(args ...string) {
		root := rootCommand()
		root.SetArgs(args)
		if err := root.ExecuteContext(b.Context()); err != nil && !errors.Is(err, exitUnknown) {
			b.Fatal(err)
		}
	}
	sets := filepath.Join(b.TempDir(), "sets.jsonl")
	execute("gen", "--sets", "5000", "--out", sets)
	discard, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		b.Fatal(err)
	}
	defer discard.Close()
	stdout := os.Stdout
	defer func() { os.Stdout = stdout }()
	os.Stdout = discard
	for b.Loop() {
		execute("solve", sets, "--algorithm", "myopic", "--workers", "1", "--format", "json")
	}
}
