// Package shape draws task sets that look like real problems, where the paper's
// generator draws three busy processors and a dozen resources.
//
// Stored benchmark results hold a digest of the answers, so a shape's sets must never change.
package shape

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
)

// A Shape is a family of problems.
type Shape struct {
	Name  string
	Tasks int // the usual size
	draw  func(random *rand.Rand, tasks int) *kernel.Problem
}

var shapes = []Shape{
	{"engine", 3600, engine},
	{"rig", 500, rig},
	{"instances", 100, instances},
	{"sparse", 100, sparse},
	{"fine", 100, fine},
}

// Named returns a shape by its name.
func Named(name string) (Shape, error) {
	var names []string
	for _, s := range shapes {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Shape{}, fmt.Errorf("unknown shape %q: choose from %s", name, strings.Join(names, ", "))
}

// Sets draws some sets of about so many tasks each.
func (s Shape) Sets(tasks, count int, seed uint64) []*kernel.Problem {
	sets := make([]*kernel.Problem, count)
	for i := range sets {
		sets[i] = s.draw(rand.New(rand.NewPCG(seed, uint64(i))), tasks)
		sets[i].FillDeadlines()
	}
	return sets
}

// singles returns resources of one instance each.
func singles(prefix string, count int) []kernel.Resource {
	resources := make([]kernel.Resource, count)
	for r := range resources {
		resources[r] = kernel.Resource{Name: fmt.Sprint(prefix, r), Instances: 1}
	}
	return resources
}
