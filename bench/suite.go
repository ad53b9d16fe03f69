package bench

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// A Job says what to time on one cell.
type Job struct {
	Cell
	Ops []Op

	// Variants names variants and C yardsticks. Empty means all that can run.
	Variants []string

	// Paths caps the code of variants that have vector code, once for each entry.
	// Empty means the widest.
	Paths []kernel.Path

	// Cores lists the numbers of cores for Batch. Empty means 1, 2, 4 … and all.
	Cores []int
}

var suites = []struct {
	name string
	jobs func() []Job
}{{"quick", quickSuite}, {"standard", standardSuite}, {"full", fullSuite}, {"gate", gateSuite}}

// Suite returns a list of jobs by name:
//
//   - quick: the paper's two sizes, 1,000 tasks, a test rig and an engine controller.
//   - standard: those, the other shapes and a step along each axis; "go test -bench" runs it.
//   - full: all that the results page shows.
//   - gate: what the regression gate watches.
func Suite(name string) ([]Job, error) {
	var names []string
	for _, s := range suites {
		if s.name == name {
			return s.jobs(), nil
		}
		names = append(names, s.name)
	}
	return nil, fmt.Errorf("unknown suite %q: choose from %s", name, strings.Join(names, ", "))
}

var (
	searchOnly     = []Op{Search}
	solveOnly      = []Op{Solve}
	searchAndSolve = []Op{Search, Solve}
)

// fifty is the paper's larger setting.
func fifty() Cell { return Cell{N: 50, K: 12, Budget: "1000", Laxity: 0.4, UseP: 0.7} }

func thousand() Cell { return Cell{N: 1000, K: 12, Budget: "20000", Laxity: 1, UseP: 0.7} }

// relaxed is a cell whose searches reach the last task, so that time follows n and k.
func relaxed(n, k int) Cell { return Cell{N: n, K: k, Budget: DefaultBudget, Laxity: 1, UseP: 0.7} }

// shaped is a cell like a real problem, at the shape's usual size.
func shaped(shape string) Cell { return Cell{K: 12, Budget: DefaultBudget, Shape: shape} }

func otherShapes() []Job {
	return jobsOf(searchAndSolve, shaped("instances"), shaped("sparse"), shaped("fine"))
}

func paperWith(change func(*Cell)) Cell {
	c := Paper()
	change(&c)
	return c
}

func sharedMemory() Cell { return paperWith(func(c *Cell) { c.SharedMemory = true }) }

func jobsOf(ops []Op, cells ...Cell) []Job {
	jobs := make([]Job, len(cells))
	for i, c := range cells {
		jobs[i] = Job{Cell: c, Ops: ops}
	}
	return jobs
}

// quickSuite begins with the cells of the report's headline.
func quickSuite() []Job {
	return jobsOf(searchAndSolve, Paper(), thousand(), shaped("rig"), shaped("engine"), fifty())
}

func standardSuite() []Job {
	narrow := paperWith(func(c *Cell) { c.K = 3 })
	original := paperWith(func(c *Cell) { c.K, c.Budget = kernel.All, "4000" })
	steps := jobsOf(searchOnly, relaxed(12, 12), narrow, original, sharedMemory(), relaxed(1000, 64), relaxed(100_000, 12))
	return slices.Concat(quickSuite(), otherShapes(), steps)
}

// gateSuite has few sets, because the gate loads them in dozens of processes.
func gateSuite() []Job {
	small, shared, medium, large := Paper(), sharedMemory(), relaxed(100, 12), thousand()
	small.Sets, shared.Sets, medium.Sets, large.Sets = 200, 200, 20, 5
	engine, rig, instances := shaped("engine"), shaped("rig"), shaped("instances")
	engine.Sets, rig.Sets, instances.Sets = 1, 4, 20
	all, fastest := variantNames(), []string{variants.Fastest().Name}
	return []Job{
		{Cell: small, Ops: searchAndSolve, Variants: all},
		{Cell: medium, Ops: searchOnly, Variants: all},
		{Cell: large, Ops: searchAndSolve, Variants: fastest},
		{Cell: shared, Ops: searchOnly, Variants: fastest},
		{Cell: engine, Ops: solveOnly, Variants: fastest},
		{Cell: rig, Ops: solveOnly, Variants: fastest},
		{Cell: instances, Ops: solveOnly, Variants: fastest},
	}
}

func fullSuite() []Job {
	fastest := []string{variants.Fastest().Name}
	jobs := append(quickSuite(), otherShapes()...)
	jobs[0].Paths = append([]kernel.Path{kernel.AnyPath}, variants.Paths()...)
	jobs = append(jobs, Job{Cell: Paper(), Ops: []Op{Batch}, Variants: fastest})

	var cells []Cell
	for _, n := range []int{12, 25, 100, 1000, 10_000, 100_000} {
		cells = append(cells, relaxed(n, 12))
	}
	for _, n := range []int{12, 25, 100, 1000, 2000} {
		cells = append(cells, relaxed(n, kernel.All))
	}
	for _, k := range []int{3, 6, 24, 64, 250} {
		cells = append(cells, relaxed(1000, k))
	}
	for _, budget := range []Budget{"100", "200", "800", "1600"} {
		cells = append(cells, paperWith(func(c *Cell) { c.Budget = budget }))
	}
	for _, use := range []float64{0.1, 0.4} {
		cells = append(cells, paperWith(func(c *Cell) { c.UseP = use }))
	}
	jobs = append(jobs, jobsOf(searchOnly, append(cells, sharedMemory())...)...)

	// These two show whether time and memory grow in proportion to the tasks.
	for _, n := range []int{10_000, 1_000_000} {
		jobs = append(jobs, Job{Cell: relaxed(n, 12), Ops: solveOnly, Variants: fastest})
	}
	return append(jobs, Job{Cell: relaxed(1_000_000, 12), Ops: searchOnly, Variants: fastest})
}

func (j Job) cores() []int {
	if len(j.Cores) > 0 {
		return j.Cores
	}
	var counts []int
	for n := 1; n < runtime.GOMAXPROCS(0); n *= 2 {
		counts = append(counts, n)
	}
	return append(counts, runtime.GOMAXPROCS(0))
}
