// Command worker runs the gate's benchmarks on request. The gate builds it twice,
// from the base revision and from the working tree, so the protocol may grow but
// never change. Each request is one line of standard input, and gets one line back.
//
//	list                   the names of the benchmarks
//	facts NAME             a result in Go's benchmark format, with the exact figures
//	time NAME FIRST COUNT  the nanoseconds for COUNT sets, beginning with set FIRST
//	count NAME             the number of sets, after one pass inside the function counted
//
// An answer begins with "ok", "wrong" (a search gave a wrong answer) or "error".
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

func main() {
	runtime.LockOSThread() // valgrind and the clock both count thread by thread
	ctx, clock := context.Background(), newClock()
	benchmarks, err := suite(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		switch answer, err := serve(ctx, clock, benchmarks, requests.Text()); {
		case errors.Is(err, bench.ErrWrongAnswer):
			fmt.Println("wrong", err)
		case err != nil:
			fmt.Println("error", err)
		default:
			fmt.Println("ok", answer)
		}
	}
}

// A benchmark is set up on first use.
type benchmark struct {
	name     string
	workload func() (*bench.Workload, error)
	loop     func() (*bench.Loop, error)
}

func suite(ctx context.Context) ([]benchmark, error) {
	jobs, err := bench.Suite("gate")
	var benchmarks []benchmark
	for _, job := range jobs {
		workload := sync.OnceValues(func() (*bench.Workload, error) { return bench.Load(ctx, job.Cell) })
		for _, op := range job.Ops {
			for _, v := range variants.All() {
				if len(job.Variants) > 0 && !slices.Contains(job.Variants, v.Name) {
					continue
				}
				loop := sync.OnceValues(func() (*bench.Loop, error) {
					w, err := workload()
					if err != nil {
						return nil, err
					}
					return w.Loop(ctx, op, v, kernel.AnyPath)
				})
				benchmarks = append(benchmarks, benchmark{fmt.Sprintf("%s/variant=%s/%v", op, v.Name, job.Cell), workload, loop})
			}
		}
	}
	return benchmarks, err
}

func serve(ctx context.Context, clock *clock, benchmarks []benchmark, request string) (any, error) {
	var verb, name string
	var first, count int
	words, _ := fmt.Sscan(request, &verb, &name, &first, &count) // the verb says how many there must be
	if verb == "list" {
		var names []string
		for _, b := range benchmarks {
			names = append(names, b.name)
		}
		return strings.Join(names, " "), nil
	}
	i := slices.IndexFunc(benchmarks, func(b benchmark) bool { return b.name == name })
	if i < 0 {
		return nil, fmt.Errorf("no benchmark is named %q", name)
	}
	loop, err := benchmarks[i].loop()
	if err != nil {
		return nil, err
	}
	workload, _ := benchmarks[i].workload() // it has loaded, since there is a loop
	switch {
	case verb == "facts":
		allocations, err := loop.Allocations(ctx)
		line := fmt.Sprintf("Benchmark%s %d", name, workload.Sets())
		for _, m := range append(workload.Facts(), allocations...) {
			line += fmt.Sprintf(" %v %s", m.Value, m.Unit)
		}
		return line, err
	case verb == "time" && words == 4:
		elapsed, err := clock.time(ctx, loop, first, count)
		return elapsed.Nanoseconds(), err
	case verb == "count":
		return workload.Sets(), counted(ctx, loop, workload.Sets())
	}
	return nil, fmt.Errorf("cannot answer %q", request)
}

// counted is the function whose instructions valgrind counts. The gate knows it by name.
//
//go:noinline
func counted(ctx context.Context, loop *bench.Loop, sets int) error {
	_, err := loop.Time(ctx, 0, sets)
	return err
}
