package gate

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// countedWith is the key of the configuration line that holds all else that a count
// of instructions depends on. Two files' counts are compared only if it agrees.
const countedWith = "counted-with"

// Snapshot returns what is exact about the source in the folder root, in Go's benchmark
// format, for [Files]. It needs no git, so it can stand in for a base that a checkout lacks.
func Snapshot(ctx context.Context, root string) (string, error) {
	dir, err := os.MkdirTemp("", "myopic-gate-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "new.exe")
	if err := compile(ctx, root, program, "the working tree"); err != nil {
		return "", err
	}
	text, err := facts.take(ctx, program, nil)
	if err != nil || !haveValgrind() {
		return text, err
	}
	tools, err := countingTools(ctx, root)
	if err != nil {
		return "", err
	}
	counts, err := instructionCounts.take(ctx, program, nil)
	return fmt.Sprintf("%s: %s\n%s%s", countedWith, tools, text, counts), err
}

func countingTools(ctx context.Context, root string) (string, error) {
	compiler, err := output(ctx, root, nil, "go", "env", "GOVERSION", "GOOS", "GOARCH", "GOAMD64", "GOEXPERIMENT")
	if err != nil {
		return "", err
	}
	valgrind, err := output(ctx, root, nil, "valgrind", "--version")
	tools := append(strings.Fields(compiler), valgrind)
	if cpuid.CPU.Has(cpuid.AVX2) { // the most that valgrind shows to a program
		tools = append(tools, "avx2")
	}
	return strings.Join(tools, " "), err
}
