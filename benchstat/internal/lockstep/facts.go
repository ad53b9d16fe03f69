package lockstep

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// A survey asks a worker for one result line about a benchmark. The benchmarks are numbered from 1.
type survey struct {
	start func(ctx context.Context, program string) (*process, error)
	line  func(p *process, program, name string, number int) (string, error)
}

// facts gathers answers, evaluations and allocations.
var facts = survey{
	start: func(ctx context.Context, program string) (*process, error) { return start(ctx, nil, program) },
	line:  func(p *process, _, name string, _ int) (string, error) { return p.ask("facts", name) },
}

// instructionCounts runs a worker under callgrind, which writes a numbered file
// each time that the worker's function counted returns.
var instructionCounts = survey{
	start: func(ctx context.Context, program string) (*process, error) {
		// Valgrind offers RDTSCP even where a virtual machine lacks it, and then cannot run it.
		steady := []string{"GOGC=off", "GODEBUG=asyncpreemptoff=1,cpu.rdtscp=off"}
		return start(ctx, steady, "valgrind", "--quiet", "--tool=callgrind", "--toggle-collect=main.counted", "--dump-after=main.counted",
			"--callgrind-out-file="+strings.ReplaceAll(program, "%", "%%")+".calls", program)
	},
	line: func(p *process, program, name string, number int) (string, error) {
		// A pass in which the heap happens to grow takes a little more, so the lesser of two counts.
		least := math.Inf(1)
		for _, dump := range []int{2*number - 1, 2 * number} {
			sets, err := p.askNumber("count", name)
			if err != nil {
				return "", err
			}
			total, err := callgrindTotal(fmt.Sprintf("%s.calls.%d", program, dump))
			if err != nil {
				return "", err
			}
			least = min(least, total/sets)
		}
		return fmt.Sprintf("Benchmark%s 1 %v %s", name, least, gate.Instructions), nil
	},
}

var totalLine = lazy.Regexp(`(?m)^totals: ([1-9]\d*)$`)

func callgrindTotal(path string) (float64, error) {
	dump, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	match := totalLine().FindSubmatch(dump)
	if match == nil {
		return 0, fmt.Errorf("valgrind counted nothing in %s", path)
	}
	return strconv.ParseFloat(string(match[1]), 64)
}

func haveValgrind() bool {
	_, err := exec.LookPath("valgrind")
	return err == nil
}

// compare surveys both programs and compares what is exact. It returns the benchmarks that both have.
func (p *Pair) compare(ctx context.Context, s survey, r *gate.Report) ([]record.ID, error) {
	var files [2]*record.File
	labels := [2]string{"the base", "the working tree"}
	err := together([]string{p.old, p.changed}, func(i int, program string) error {
		text, err := s.take(ctx, program, r.Limits)
		if err == nil {
			files[i], err = record.Parse(labels[i], []byte(text))
		}
		if err != nil && i == 0 && ctx.Err() == nil {
			return fmt.Errorf("%s: %v", labels[i], err) // not wrapped: a wrong answer there is no fault of the change
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	r.CompareFiles(files[0], files[1])
	counterparts := record.Match(files[0], files[1])
	var shared []record.ID
	for _, b := range files[0].Benchmarks {
		if counterparts[b] != nil {
			shared = append(shared, b.ID)
		}
	}
	return shared, nil
}

// take returns a result line for each benchmark.
func (s survey) take(ctx context.Context, program string, limits gate.Limits) (string, error) {
	worker, err := s.start(ctx, program)
	if err != nil {
		return "", err
	}
	defer worker.stop()
	names, err := worker.ask("list")
	if err != nil {
		return "", err
	}
	var lines []string
	for name := range strings.FieldsSeq(names) {
		if limits.Selects(record.ID{Name: name}) {
			line, err := s.line(worker, program, name, len(lines)+1)
			if err != nil {
				return "", err
			}
			lines = append(lines, line)
		}
	}
	if len(lines) == 0 {
		return "", gate.ErrNoMatch
	}
	return strings.Join(lines, "\n") + "\n", nil
}
