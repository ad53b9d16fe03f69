package lockstep

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/child"
)

// Snapshot returns what is exact about the source in the folder root, in Go's benchmark
// format, for [gate.Files]. It needs no git, so it can stand in for a base that a checkout lacks.
func Snapshot(ctx context.Context, root string) (string, error) {
	dir, err := os.MkdirTemp("", "myopic-gate-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "new.exe")
	tree := source{child.Place{Dir: root}, checkout.WorkingTree}
	if err := tree.compile(ctx, program, ""); err != nil {
		return "", err
	}
	text, err := facts.take(ctx, program, gate.DefaultLimits)
	if err != nil || !haveValgrind() {
		return text, err
	}
	tools, err := countingTools(ctx, root)
	if err != nil {
		return "", err
	}
	counts, err := instructionCounts.take(ctx, program, gate.DefaultLimits)
	return fmt.Sprintf("%s: %s\n%s%s", gate.CountedWith, tools, text, counts), err
}

func countingTools(ctx context.Context, root string) (string, error) {
	compiler, err := child.Place{Dir: root}.Output(ctx, "go", "env", "GOVERSION", "GOOS", "GOARCH", "GOAMD64", "GOEXPERIMENT")
	if err != nil {
		return "", err
	}
	valgrind, err := child.Place{Dir: root}.Output(ctx, "valgrind", "--version")
	tools := append(strings.Fields(compiler), valgrind)
	if cpuid.CPU.Has(cpuid.AVX2) { // the most that valgrind shows to a program
		tools = append(tools, "avx2")
	}
	return strings.Join(tools, " "), err
}
