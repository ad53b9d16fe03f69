package protocol

import (
	"fmt"
	"maps"
	"strings"

	"github.com/myopic-sched/myopic/internal/admission"
	"github.com/myopic-sched/myopic/kernel"
)

// A resourceTable gives a resource of the controller to each name that the first
// line did not declare. It takes back those that no task uses, so that a stream
// of ever new names, such as a lock for each order, does not grow.
type resourceTable struct {
	controller *admission.Controller
	index      map[string]int
	free       []int
	size       int
}

// newResourceTable takes over the names that the controller's tasks use already.
func newResourceTable(c *admission.Controller) *resourceTable {
	resources := c.Resources()
	t := &resourceTable{controller: c, index: map[string]int{}, size: len(resources)}
	c.EachUse(func(u kernel.Use) { t.index[resources[u.Resource()].Name] = u.Resource() })
	t.sweep()
	return t
}

// translate changes uses of the named resources into uses of the controller's.
func (t *resourceTable) translate(uses []kernel.Use, named []kernel.Resource) error {
	if t.missing(uses, named) > len(t.free) {
		t.sweep()
		missing := t.missing(uses, named)
		if len(t.index)+missing > kernel.MaxResources {
			return fmt.Errorf("too many resources are in use: the limit is %d", kernel.MaxResources)
		}
		// With as many free as in use, sweeps are rare.
		t.grow(min(2*(len(t.index)+missing), kernel.MaxResources))
	}
	for i, u := range uses {
		name := named[u.Resource()].Name
		r, known := t.index[name]
		if !known {
			r, t.free = t.free[len(t.free)-1], t.free[:len(t.free)-1]
			name = strings.Clone(name)
			t.index[name] = r
			t.controller.NameResource(r, name)
		}
		if uses[i] = kernel.Exclusive(r); u.IsShared() {
			uses[i] = kernel.Shared(r)
		}
	}
	return nil
}

func (t *resourceTable) missing(uses []kernel.Use, named []kernel.Resource) (count int) {
	for _, u := range uses {
		if _, known := t.index[named[u.Resource()].Name]; !known {
			count++
		}
	}
	return count
}

func (t *resourceTable) sweep() {
	used := make([]bool, t.size)
	t.controller.EachUse(func(u kernel.Use) { used[u.Resource()] = true })
	maps.DeleteFunc(t.index, func(_ string, r int) bool { return !used[r] })
	t.free = t.free[:0]
	for r := range t.size {
		if !used[r] {
			t.free = append(t.free, r)
		}
	}
}

func (t *resourceTable) grow(size int) {
	for ; t.size < size; t.size++ {
		t.free = append(t.free, t.controller.AddResource())
	}
}
