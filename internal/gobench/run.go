package gobench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/internal/child"
)

// A Fault says why a benchmark cannot be measured.
type Fault struct {
	Name   string // empty if it is the whole package's
	Why    string // such as "failed"
	Output string // the lines that explain it, if any
}

func (f *Fault) Error() string {
	text := strings.TrimSpace(f.Name + " " + f.Why)
	if f.Output == "" {
		return text
	}
	return text + ":\n\t" + strings.ReplaceAll(f.Output, "\n", "\n\t")
}

// A Result is what one process measured of a benchmark.
type Result struct {
	Values  map[string][]float64 // by unit, as benchfmt tidies them; one for each repeat
	Units   []string             // the "Unit" lines that the process printed
	Logged  bool                 // it printed something else too
	Elapsed time.Duration        // for the whole process
}

// Survey runs each selected benchmark for one iteration, except those that skip selects.
// It returns the names of those that work, and the faults of the others.
func (p Program) Survey(ctx context.Context, skip Pattern) (names []string, faults []*Fault, err error) {
	if p.unbuilt != nil {
		why := fmt.Sprintf("%s, so %s cannot run", p.unbuilt.Why, strings.Join(p.Functions, ", "))
		return nil, []*Fault{{Why: why, Output: p.unbuilt.Output}}, nil
	}
	for _, function := range p.Functions {
		// A crash or a hang ends the process, so the rest run again without the culprit.
		for again := !skip.Matches(function); again; {
			flags := []string{"-test.skip=" + skip.String()}
			out, err := p.execute(ctx, job{bench: p.toolchain.Bench.within(function), iterations: 1, flags: flags})
			if err != nil {
				return nil, nil, err
			}
			for _, name := range out.names {
				if !slices.Contains(names, name) {
					names = append(names, name)
				}
			}
			again = false
			for _, fault := range out.faults(function) {
				if !skip.Matches(fault.Name) {
					faults = append(faults, fault)
					skip = slices.Concat(skip, exactly(fault.Name))
					again = fault.Name != function
				}
			}
		}
	}
	return names, faults, nil
}

// Run measures a benchmark in a fresh process, some number of times over. Flags are as for a test program.
func (p Program) Run(ctx context.Context, name string, iterations, repeats int, flags ...string) (Result, error) {
	return p.measure(ctx, name, repeats, job{iterations: iterations, flags: flags})
}

// A job says how to run a test program.
type job struct {
	bench      Pattern
	iterations int
	flags      []string
	timeout    time.Duration // if not 0, it replaces the selection's
	pause      func()        // if not nil, the program waits after each sample until this returns
}

func (p Program) measure(ctx context.Context, name string, repeats int, j job) (Result, error) {
	if p.unbuilt != nil {
		return Result{}, p.unbuilt
	}
	j.bench = exactly(name)
	j.flags = append(slices.Clip(j.flags), fmt.Sprint("-test.count=", repeats))
	began := time.Now()
	out, err := p.execute(ctx, j)
	if err != nil {
		return Result{}, err
	}
	if faults := out.faults(name); len(faults) > 0 {
		return Result{}, faults[0]
	}
	if out.values[name] == nil {
		return Result{}, &Fault{Name: name, Why: "is absent, or gave no result when it was run by itself"}
	}
	return Result{Values: out.values[name], Units: out.units, Logged: out.said.Len() > 0, Elapsed: time.Since(began)}, nil
}

// execute runs the program in its package's folder, as go test does, so that it finds its testdata.
func (p Program) execute(ctx context.Context, j job) (*transcript, error) {
	timeout := cmp.Or(j.timeout, p.toolchain.Timeout)
	limited, cancel := context.WithCancel(ctx)
	defer cancel()
	watchdog := time.AfterFunc(timeout, cancel)
	defer watchdog.Stop()

	out := &transcript{cores: runtime.GOMAXPROCS(0), values: map[string]map[string][]float64{}}
	out.onStart = func() { watchdog.Reset(timeout) } // each sub-benchmark has the whole timeout
	args := append([]string{
		"-test.run=^$", "-test.v", "-test.benchmem", "-test.paniconexit0",
		"-test.bench=" + j.bench.String(), fmt.Sprintf("-test.benchtime=%dx", j.iterations),
		fmt.Sprint("-test.cpu=", out.cores),
	}, j.flags...)
	run := func(w io.Writer) error {
		return child.Place{Dir: p.dir, Env: p.toolchain.Env}.Run(limited, w, w, p.programs[p.layout()], args...)
	}
	var err error
	if j.pause == nil {
		err = run(out)
	} else {
		err = runHeld(run, out, func() {
			watchdog.Stop()
			j.pause()
			watchdog.Reset(timeout)
		})
	}
	out.flush()
	switch {
	case err != nil && limited.Err() != nil:
		out.ending = fmt.Sprintf("hung: it was stopped after %v (--timeout)", timeout)
	case err != nil && !out.finished:
		out.ending = fmt.Sprintf("crashed (%v)", err)
	case err != nil && len(out.failed) == 0:
		out.ending = fmt.Sprintf("failed (%v)", err)
	}
	return out, ctx.Err()
}

// faults returns what went wrong. If no benchmark had started, the one named takes the blame.
func (t *transcript) faults(name string) []*Fault {
	faults := t.failed
	if t.ending != "" {
		faults = append(faults, &Fault{Name: cmp.Or(t.running, name), Why: t.ending, Output: excerpt(t.said.String())})
	}
	return faults
}

// excerpt returns the start of what a program said, or of its panic.
func excerpt(text string) string {
	const mostLines = 8
	if i := strings.Index("\n"+text, "\npanic: "); i >= 0 {
		text, _, _ = strings.Cut(text[i:], "\n\n")
	}
	var lines []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "# ") && !strings.HasPrefix(line, "FAIL") {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines[:min(len(lines), mostLines)], "\n")
}
