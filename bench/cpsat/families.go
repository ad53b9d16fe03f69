package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
)

// A goal is what is asked about a problem.
type goal string

const (
	meetDeadlines  goal = "deadlines"
	leastMakespan  goal = "makespan"
	leastLateness  goal = "lateness"
	repeatingTable goal = "repeat"
)

func (g goal) minimizes() bool { return g == leastMakespan || g == leastLateness }

// flags returns those that ask myopic solve for g.
func (g goal) flags() []string {
	switch {
	case g.minimizes():
		return []string{"--minimize", string(g)}
	case g == repeatingTable:
		return []string{"--repeat"}
	}
	return nil
}

// A family is the problems of one row of a table.
type family struct {
	name  string
	goal  goal
	limit time.Duration

	// The usual counts of problems. CP-SAT gets fewer, to keep a whole run short.
	sample, peerSample int

	source source
	about  string
}

// unseenPrefix marks the families that no method may be tuned on.
const unseenPrefix = "unseen-"

func allFamilies() []family {
	const s = time.Second
	unknown := answer{}
	return []family{
		paperFamily(200, 0.2, 1000, 9),
		paperFamily(200, 0.1, 1000, 9),
		paperFamily(200, 0, 1000, 9),
		paperFamily(400, 0.2, 100, 3),
		paperFamily(400, 0.1, 100, 3),
		paperFamily(400, 0, 40, 3),
		paperFamily(800, 0.2, 100, 3),
		paperFamily(800, 0.1, 40, 3),
		paperFamily(800, 0.05, 20, 3),
		{"paper-200-any", meetDeadlines, s, 40, 3, paperSets(200, 0, 1, lightAnywhere),
			"L 200, R 0, Use_P 0.2, any processor"},
		{"paper-400-any", meetDeadlines, s, 40, 3, paperSets(400, 0.1, 1, anywhere), "L 400, R 0.1, any processor"},
		{"paper-400-fine", meetDeadlines, s, 40, 3, paperSets(400, 0.1, 1000, nil),
			"L 400, R 0.1, times 1,000 times as fine"},
		{"paper-8-processors", meetDeadlines, s, 40, 3, paperSets(200, 0.1, 1, eightProcessors),
			"L 200, R 0.1, 8 processors, 30 resources, Use_P 0.2"},
		{"staggered", meetDeadlines, s, 20, 1, paperSets(20000, 0.025, 1, staggeredAnywhere),
			"L 20,000, R 0.025, any processor, a deadline for each task: about 2,500 tasks"},

		{"open-shop", meetDeadlines, s, 60, 60, openShops("ta.*", 0), "Taillard's open shops, due at the best makespan"},
		{"open-shop-49-100", meetDeadlines, s, 20, 20, openShops("ta(7x7|10x10)_.*", 0), "those of 49 and 100 tasks"},
		{"open-shop-sooner", meetDeadlines, s, 60, 60, openShops("ta.*", 1), "Taillard's open shops, due a tick sooner"},
		{"packing", meetDeadlines, s, 10, 6, drawn(tightPacking, unknown),
			"18 tasks that nearly fill 5 processors; many are infeasible"},
		{"engine-control", meetDeadlines, s, 1, 1, engineJobs, "20 ms of an engine controller: 3,627 jobs"},
		{"loose-graph", meetDeadlines, 10 * s, 1, 0, drawn(looseGraph, knownFeasible), "100,000 tasks and 500,000 edges"},

		{"automotive", repeatingTable, s, 3, 1, drawn(automotive, unknown),
			"600 tasks with periods of 1 to 1,000 ms, on 4 cores 55% busy"},
		{"runnables", repeatingTable, 10 * s, 1, 0, engineRunnables, "the engine's 1,060 runnables whose periods divide 1 s"},
		{"strict", repeatingTable, s, 20, 5, drawn(strictlyPeriodic(true), knownFeasible),
			"200 strictly periodic tasks pinned to 4 processors, 70% busy"},
		{"strict-any", repeatingTable, s, 20, 3, drawn(strictlyPeriodic(false), knownFeasible), "the same, on any processor"},

		{"lawrence", leastMakespan, 2 * s, 20, 20, bestKnown("job-shop", "la.*", "jobshop"), "Lawrence's job shops"},
		{"taillard", leastMakespan, 10 * s, 16, 16, bestKnown("job-shop", "ta.*", "jobshop"), "Taillard's job shops"},
		{"j30", leastMakespan, s, 48, 48, bestKnown("projects", "j30_.*", "rcp"), "PSPLIB projects of 30 activities"},
		{"j120", leastMakespan, 10 * s, 20, 20, bestKnown("projects", "j120_.*", "rcp"), "PSPLIB projects of 120 activities"},
		{csplibFamily, leastMakespan, 10 * s, 9, 3, bestKnown("test-scheduling", "t.*", "json"),
			"CSPLib 073: 40 to 500 tests on eligible machines"},

		{"unseen-windows", meetDeadlines, s, 20, 10, drawn(crowdedWindows, unknown),
			"50 tasks with windows, eligible sets and instances; many are infeasible"},
		{"unseen-flow", leastLateness, s, 6, 6, drawn(flowShop, unknown), "15 jobs through 5 machines, with due dates"},
		{"unseen-flexible", leastMakespan, s, 6, 6, drawn(flexibleShop, unknown), "job shops with a choice of machines"},
		{"unseen-builds", leastMakespan, s, 6, 6, drawn(buildGraph, unknown), "60 steps that need cores and memory"},

		{"check-paper", meetDeadlines, s, 100, 100, drawn(anyProblem(false), unknown), "anything in the paper's model"},
		{"check-wider", meetDeadlines, s, 100, 100, drawn(anyProblem(true), unknown), "anything in the wider model"},
		{"check-makespan", leastMakespan, s, 100, 100, drawn(anyProblem(true), unknown), "the same"},
		{"check-lateness", leastLateness, s, 100, 100, drawn(anyProblem(true), unknown), "the same"},
		{"check-repeat", repeatingTable, s, 100, 100, drawn(anyPeriodic, unknown), "any small periodic system"},
	}
}

func chooseFamilies(pattern string) ([]family, error) {
	whole, err := regexp.Compile("^(?:" + pattern + ")$")
	if err != nil {
		return nil, fmt.Errorf("-families: %w", err)
	}
	chosen := slices.DeleteFunc(allFamilies(), func(f family) bool { return !whole.MatchString(f.name) })
	if len(chosen) == 0 {
		return nil, fmt.Errorf("no family matches %q: -list names them", pattern)
	}
	return chosen, nil
}

// load returns the family's first problems, parsed.
func (f family) load(data string, count int) ([]problem, error) {
	problems, err := f.source(data, count)
	for i := 0; i < len(problems) && err == nil; i++ {
		err = problems[i].parse()
	}
	return problems, err
}

func paperFamily(length int64, laxity float64, sample, peerSample int) family {
	return family{
		name:       fmt.Sprintf("paper-%d-r%g", length, laxity),
		goal:       meetDeadlines,
		limit:      time.Second,
		sample:     sample,
		peerSample: peerSample,
		source:     paperSets(length, laxity, 1, nil),
		about:      fmt.Sprintf("the paper's generator at L %d, R %g", length, laxity),
	}
}

func anywhere(p *generator.Params) { p.SharedMemory = true }

func lightAnywhere(p *generator.Params) {
	p.SharedMemory = true
	p.UseP = 0.2
}

func staggeredAnywhere(p *generator.Params) {
	p.SharedMemory = true
	p.Staggered = true
}

func eightProcessors(p *generator.Params) {
	p.Processors = 8
	p.Resources = 30
	p.UseP = 0.2
}

// paperSets draws from the paper's generator, with times in ticks that are finer by some factor.
func paperSets(length int64, laxity float64, finer int64, adjust func(*generator.Params)) source {
	const seed = 1
	p := generator.Defaults()
	p.Length = length
	p.Laxity = laxity
	if adjust != nil {
		adjust(&p)
	}
	p = p.WithPaperSizes()
	p.Length *= finer
	p.MinDuration *= finer
	p.MaxDuration *= finer
	return func(_ string, count int) ([]problem, error) {
		sets, err := generator.Sets(p, seed, count)
		problems := make([]problem, len(sets))
		for i, set := range sets {
			problems[i] = problem{name: strconv.Itoa(i), text: jsonfile.Append(nil, set), format: "jsonl", known: knownFeasible}
		}
		return problems, err
	}
}
