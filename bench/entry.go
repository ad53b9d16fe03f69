package bench

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/bench/internal/yardstick"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// An entry is one benchmark of a job.
type entry struct {
	cell    Cell
	op      Op
	variant string // or a yardstick
	path    kernel.Path
	cores   int // for Batch
}

// name returns the name as "go test" would print it, less the word Benchmark and the count of cores.
func (e entry) name() string {
	name := fmt.Sprintf("%s/variant=%s/%v", e.op, e.variant, e.cell)
	if e.path != kernel.AnyPath {
		name += "/path=" + e.path.String()
	}
	if e.op == Batch {
		name += fmt.Sprintf("/cores=%d", e.cores)
	}
	return name
}

func (e entry) isYardstick() bool { return slices.Contains(yardstick.Names(), e.variant) }

func contestants() []string { return append(variantNames(), yardstick.Names()...) }

func variantNames() []string {
	var names []string
	for _, v := range variants.All() {
		names = append(names, v.Name)
	}
	return names
}

// entries lists the job's benchmarks, in the order of the table of variants.
func (j Job) entries() []entry {
	paths := j.Paths
	if len(paths) == 0 {
		paths = []kernel.Path{kernel.AnyPath}
	}
	var entries []entry
	add := func(e entry) {
		if !slices.Contains(entries, e) {
			entries = append(entries, e)
		}
	}
	for _, op := range j.Ops {
		for _, name := range contestants() {
			if len(j.Variants) > 0 && !slices.Contains(j.Variants, name) {
				continue
			}
			for _, path := range paths {
				switch e := (entry{cell: j.Cell, op: op, variant: name, path: path}); {
				case e.isYardstick() && op == Search:
					e.path = kernel.AnyPath
					add(e)
				case e.isYardstick(): // they have nothing but a search
				case op == Batch:
					for _, e.cores = range j.cores() {
						add(e)
					}
				default:
					add(e)
				}
			}
		}
	}
	return entries
}

func (j Job) validate() error {
	for _, op := range j.Ops {
		if op != Search && op != Solve && op != Batch {
			return fmt.Errorf("unknown operation %q: choose from search, solve, batch", strings.ToLower(string(op)))
		}
	}
	for _, name := range j.Variants {
		if !slices.Contains(contestants(), name) {
			return fmt.Errorf("unknown variant %q: choose from %s", name, strings.Join(contestants(), ", "))
		}
	}
	for _, path := range j.Paths {
		if err := canRun(path); err != nil {
			return err
		}
	}
	for _, cores := range j.Cores {
		if cores < 1 || cores > runtime.NumCPU() {
			return fmt.Errorf("cores is %d: this machine has 1 to %d", cores, runtime.NumCPU())
		}
	}
	return j.Cell.validate()
}

func canRun(path kernel.Path) error {
	if path != kernel.AnyPath && !slices.Contains(variants.Paths(), path) {
		return fmt.Errorf("this CPU or build cannot run path %v: choose from %s", path, strings.Trim(fmt.Sprint(variants.Paths()), "[]"))
	}
	return nil
}

// dropIdleCap removes e's cap on the path if its variant runs no vector code on
// the workload anyway, so that such a variant is timed once and not once for each path.
func (w *Workload) dropIdleCap(ctx context.Context, e entry) (entry, error) {
	v, err := variants.Lookup(e.variant)
	if err != nil || e.path == kernel.AnyPath {
		return e, err
	}
	searcher := v.New()
	var out kernel.Outcome
	for i, p := range w.sets {
		if searcher.Search(ctx, searcher.Prepare(p, w.options[i], nil), &out); out.Path != kernel.Scalar {
			return e, nil
		}
	}
	e.path = kernel.AnyPath
	return e, nil
}
