package lanes_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/myopic-sched/myopic/kernel"
)

// compileYardstick builds the C program for this CPU in a folder, and returns its path.
func compileYardstick(folder string) (string, error) {
	compiler := strings.Fields(cmp.Or(strings.TrimSpace(os.Getenv("CC")), "cc"))
	program := filepath.Join(folder, "descents.exe")
	arguments := append(compiler[1:], "-O3", "-march=native", "-o", program, filepath.Join("c", "descents.c"))
	if output, err := exec.Command(compiler[0], arguments...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return program, nil
}

func skipOrFail(tb testing.TB, compiling error) {
	if errors.Is(compiling, exec.ErrNotFound) {
		tb.Skip("there is no C compiler: install gcc, or set CC")
	}
	if compiling != nil {
		tb.Fatal(compiling)
	}
}

// runYardstick makes at least so many descents of p, checks the last, and returns
// the nanoseconds that each took.
func runYardstick(tb testing.TB, program string, p *kernel.Problem, descents int) float64 {
	command := exec.Command(program)
	command.Stdin = bytes.NewReader(yardstickInput(p, descents))
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		tb.Fatal(err)
	}
	reply := bytes.NewReader(output)
	var elapsed time.Duration
	if _, err := fmt.Fscan(reply, &elapsed, &descents); err != nil {
		tb.Fatal(err)
	}
	var schedule kernel.Schedule
	for i, t := range p.Tasks {
		at := kernel.Placement{Task: i, Processor: t.Processors[0]}
		if _, err := fmt.Fscan(reply, &at.Start); err != nil {
			tb.Fatal(err)
		}
		schedule.Placements = append(schedule.Placements, at)
	}
	if violations := kernel.Check(withLooseDeadlines(p), schedule); len(violations) > 0 {
		tb.Fatalf("the yardstick's schedule is wrong: %v", violations[0])
	}
	return float64(elapsed) / float64(descents)
}

func yardstickInput(p *kernel.Problem, descents int) []byte {
	input := fmt.Appendln(nil, descents, len(p.Tasks))
	for _, t := range p.Tasks {
		input = fmt.Appendln(input, t.Arrival, t.Duration, t.Deadline)
		for _, other := range p.Tasks {
			if areRivals(t, other) {
				input = append(input, "1 "...)
			} else {
				input = append(input, "0 "...)
			}
		}
	}
	return input
}

func areRivals(a, b kernel.Task) bool {
	clashes := func(u kernel.Use) bool {
		r := u.Resource()
		return slices.Contains(b.Uses, kernel.Exclusive(r)) || !u.IsShared() && slices.Contains(b.Uses, kernel.Shared(r))
	}
	return a.Processors[0] == b.Processors[0] || slices.ContainsFunc(a.Uses, clashes)
}

// withLooseDeadlines returns a copy of p in which no descent is late.
func withLooseDeadlines(p *kernel.Problem) *kernel.Problem {
	loose := *p
	loose.Tasks = slices.Clone(p.Tasks)
	for i := range loose.Tasks {
		loose.Tasks[i].Deadline = p.Horizon()
	}
	return &loose
}

func TestYardstickKeepsRivalsApart(t *testing.T) {
	program, err := compileYardstick(t.TempDir())
	skipOrFail(t, err)
	for _, f := range families {
		if !f.anyProcessor {
			runYardstick(t, program, f.sets(t, 1)[0], 100)
		}
	}
}
