// Package gobench builds and runs the ordinary "go test" benchmarks of any module.
//
//  1. [List] finds the packages that have a benchmark function which a [Pattern] selects.
//  2. [Link] builds their test programs, each in as many layouts of its code as are asked for.
//  3. [Program.Survey] runs every benchmark once, since only that reveals the names of sub-benchmarks.
//  4. [Calibrate] chooses a count of iterations, and [Program.Run] measures one benchmark in a fresh process.
//     [RunInTurns] measures it in several programs at once.
//
// A benchmark that fails, hangs or does not build is a [Fault]. Any other error is no fault of one benchmark.
package gobench

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/internal/child"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// A Selection says which benchmarks to run, and how.
type Selection struct {
	Bench    Pattern
	Packages []string      // as the go command takes them; none means ./...
	Tags     string        // build tags, separated by commas
	Timeout  time.Duration // a process that takes longer has hung
}

// A Package is one that has benchmarks.
type Package struct {
	ImportPath string
	Functions  []string // the benchmark functions that are selected

	toolchain *toolchain
	dir       string
	programs  map[Layout]string
	unbuilt   *Fault // why it does not build
}

// A toolchain is the go command, as it runs in one copy of the source.
type toolchain struct {
	child.Place
	Selection
	scratch     string
	linkerFlags string // the user's own
	canShuffle  bool
	canAlign    bool
}

// List finds the selected packages, as seen from a place. Programs will be built in the folder scratch.
// It also returns the patterns that name no package there.
func List(ctx context.Context, place child.Place, scratch string, s Selection) (packages []*Package, unknown []string, err error) {
	t := &toolchain{Place: place, Selection: s, scratch: scratch}
	patterns, err := t.prepare(ctx)
	if err != nil {
		return nil, nil, err
	}
	list := []string{"list", "-e", "-find", "-json=ImportPath,Dir,TestGoFiles,XTestGoFiles,Error"}
	listing, err := t.goCommand(ctx, list, patterns...)
	if err != nil {
		return nil, nil, err
	}
	for decoder := json.NewDecoder(strings.NewReader(listing)); decoder.More(); {
		var listed struct {
			ImportPath, Dir           string
			TestGoFiles, XTestGoFiles []string
			Error                     *struct{ Err string }
		}
		if err := decoder.Decode(&listed); err != nil {
			return nil, nil, fmt.Errorf("go list: %w", err)
		}
		p := &Package{ImportPath: listed.ImportPath, toolchain: t, dir: listed.Dir, programs: map[Layout]string{}}
		if err := p.findFunctions(slices.Concat(listed.TestGoFiles, listed.XTestGoFiles)); err != nil {
			return nil, nil, err
		}
		if listed.Error != nil && listed.Dir == "" {
			unknown = append(unknown, listed.ImportPath)
		}
		if len(p.Functions) > 0 {
			packages = append(packages, p)
		}
	}
	return packages, unknown, nil
}

// NoPackage returns the error for a pattern that names no package.
func NoPackage(pattern string) error {
	return fmt.Errorf("there is no package %s here: start in the module's folder, which has go.mod, "+
		"and name packages as for go test", pattern)
}

var linkerFlagsWord = lazy.Regexp(`(?:^|\s)(?:'--?ldflags=([^']*)'|"--?ldflags=([^"]*)"|--?ldflags=(\S*))`)

// prepare learns what the go command does here, and returns the patterns of the packages.
func (t *toolchain) prepare(ctx context.Context) ([]string, error) {
	answer, err := t.Output(ctx, "go", "env", "-json", "GOFLAGS", "GOMOD", "GOWORK")
	if err != nil {
		return nil, err
	}
	var env map[string]string
	if err := json.Unmarshal([]byte(answer), &env); err != nil {
		return nil, fmt.Errorf("go env: %w", err)
	}
	// An -ldflags on the command line would replace the one in GOFLAGS.
	for _, match := range linkerFlagsWord().FindAllStringSubmatch(env["GOFLAGS"], -1) {
		t.linkerFlags = cmp.Or(match[1:]...)
	}
	var usage strings.Builder
	_ = t.Run(ctx, &usage, &usage, "go", "tool", "link", "-help") // it exits with 2 after its help
	t.canShuffle = strings.Contains(usage.String(), "-randlayout")
	t.canAlign = strings.Contains(usage.String(), "-funcalign")

	patterns := t.Packages
	if len(patterns) == 0 {
		patterns = []string{"./..."}
	}
	if env["GOMOD"] != os.DevNull || env["GOWORK"] == "" || !slices.Equal(patterns, []string{"./..."}) {
		return patterns, nil
	}
	// At the top of a workspace, Go refuses ./... because that folder is in no module.
	folders, err := t.Output(ctx, "go", "list", "-m", "-f", "{{.Dir}}")
	patterns = nil
	for folder := range strings.SplitSeq(folders, "\n") {
		if rest, err := filepath.Rel(t.Dir, folder); err == nil && filepath.IsLocal(rest) {
			patterns = append(patterns, "./"+filepath.ToSlash(rest)+"/...")
		}
	}
	return patterns, err
}

func (t *toolchain) goCommand(ctx context.Context, words []string, packages ...string) (string, error) {
	words = append(words, "-buildvcs=false")
	if t.Tags != "" {
		words = append(words, "-tags="+t.Tags)
	}
	return t.Output(ctx, "go", append(words, packages...)...)
}

// benchmarkFunction is looked for in the text, so that a file with a syntax error still yields its names.
var benchmarkFunction = lazy.Regexp(`(?m)^func\s+(Benchmark[\pL\pN_]*)\s*\(`)

func (p *Package) findFunctions(files []string) error {
	for _, file := range files {
		source, err := os.ReadFile(filepath.Join(p.dir, file))
		if err != nil {
			return err
		}
		for _, match := range benchmarkFunction().FindAllSubmatch(source, -1) {
			name := string(match[1])
			if len(p.toolchain.Bench.within(name)) > 0 && !slices.Contains(p.Functions, name) {
				p.Functions = append(p.Functions, name)
			}
		}
	}
	return nil
}
