// Command cpsat sets builds of myopic beside each other and beside Google's CP-SAT,
// on families of problems.
//
//	go build ./cmd/myopic
//	go run ./bench/cpsat -list
//	go run ./bench/cpsat -families 'paper-200-.*' -sample 20 -solvers auto=./myopic,old=/tmp/myopic,cpsat
//
// It prints a row for each family and solver. A problem is settled by a verdict, or
// when minimising by a schedule that is proved best. The excess is the mean distance
// from the best known cost. The ratio says how many times sooner the first solver
// is than that row's, and the losses how often it did worse.
//
// Every schedule goes through the checker, and the command fails if two answers
// contradict each other. Runs are kept in the folder of -results and shown again
// with later ones, so a slow solver needs to run only once.
//
// CP-SAT is optional. On first use micromamba installs it from conda-forge in the
// user's cache. public.go describes the folder of -data.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/internal/atomicfile"
)

type settings struct {
	families, solvers   string
	sample, workers     int
	limit               time.Duration
	data, results, page string
	export              string
	list, verbose       bool
}

func main() {
	var s settings
	flag.StringVar(&s.families, "families", "paper-.*", "a regular `expression` for the whole names of the families")
	flag.StringVar(&s.solvers, "solvers", "auto=./myopic",
		"a `list` of cpsat and NAME=PROGRAM, where flags for solve may follow the program; empty runs none")
	flag.IntVar(&s.sample, "sample", 0, "the `count` of problems from each family (default the family's own)")
	flag.IntVar(&s.workers, "workers", 1, "the `count` of cores for each problem; 0 means all")
	flag.DurationVar(&s.limit, "limit", 0, "the `time` for each problem (default the family's own)")
	flag.StringVar(&s.data, "data", "", "the `folder` of public data sets")
	flag.StringVar(&s.results, "results", "out/cpsat", "the `folder` that keeps the runs")
	flag.StringVar(&s.page, "page", "", "write the runs of auto and cpsat as a Markdown `file`")
	flag.StringVar(&s.export, "export", "", "write the problems to a `folder`, and solve none")
	flag.BoolVar(&s.list, "list", false, "list all the families")
	flag.BoolVar(&s.verbose, "v", false, "print each answer and each loss")
	flag.Parse()
	if flag.NArg() > 0 || s.sample < 0 || s.workers < 0 || s.limit < 0 {
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := s.run(ctx, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "cpsat:", err)
		os.Exit(1)
	}
}

func (s settings) run(ctx context.Context, out io.Writer) error {
	if s.list {
		printFamilies(out, allFamilies())
		return nil
	}
	families, err := chooseFamilies(s.families)
	if err != nil {
		return err
	}
	if s.export != "" {
		return s.exportProblems(families)
	}
	var entrants []entrant
	for description := range strings.FieldsFuncSeq(s.solvers, func(r rune) bool { return r == ',' }) {
		name, solver, err := startSolver(ctx, description)
		if err != nil {
			return err
		}
		defer solver.stop()
		entrants = append(entrants, entrant{name, solver})
	}
	if err := s.compare(ctx, out, families, entrants); err != nil || s.page == "" {
		return err
	}
	return writePage(s.page, s.results, families)
}

type entrant struct {
	name string
	solver
}

// compare goes on after a fault, and returns all of them at the end.
func (s settings) compare(ctx context.Context, out io.Writer, families []family, entrants []entrant) error {
	subject := autoName
	if len(entrants) > 0 {
		subject = entrants[0].name
	}
	var faults []error
	printHeader(out)
	for _, f := range families {
		for _, e := range entrants {
			if err := s.measure(ctx, f, e); err != nil {
				faults = append(faults, fmt.Errorf("%s, %s: %w", f.name, e.name, err))
			}
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
		runs, err := loadRuns(s.results, f.name)
		if err != nil {
			return err
		}
		printRuns(out, runs, subject, s.verbose)
		for _, line := range contradictions(runs) {
			faults = append(faults, errors.New("contradiction: "+line))
		}
	}
	return errors.Join(faults...)
}

// measure runs one solver on one family, and keeps the run.
func (s settings) measure(ctx context.Context, f family, e entrant) error {
	sample := f.sample
	if e.name == peerName {
		sample = f.peerSample
	}
	problems, err := f.load(s.data, cmp.Or(s.sample, sample))
	if err != nil || len(problems) == 0 {
		return err
	}
	r := run{
		Format:  runFormat,
		Family:  f.name,
		Solver:  e.name,
		Version: e.version(),
		Machine: cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), runtime.GOARCH),
		terms:   terms{f.goal, cmp.Or(s.limit, f.limit), cmp.Or(s.workers, runtime.NumCPU())},
	}
	results, err := e.solve(ctx, problems, r.terms)
	if err != nil {
		return err
	}
	for i, p := range problems {
		a, err := readAnswer(p, f.goal, results[i])
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		r.Answers = append(r.Answers, a)
		if p.known.Status != "" {
			p.known.Digest = a.Digest
			r.Known = append(r.Known, p.known)
		}
	}
	return r.save(s.results)
}

func (s settings) exportProblems(families []family) error {
	if err := os.MkdirAll(s.export, 0o777); err != nil {
		return err
	}
	for _, f := range families {
		problems, err := f.source(s.data, cmp.Or(s.sample, f.sample))
		if err != nil {
			return err
		}
		for _, p := range problems {
			name := f.name + "-" + p.name + "." + strings.Replace(p.format, "jsonl", "json", 1)
			if err := atomicfile.WriteBytes(filepath.Join(s.export, name), p.text); err != nil {
				return err
			}
		}
	}
	return nil
}
