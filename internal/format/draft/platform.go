package draft

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// names numbers processors or resources.
type names struct {
	Index
	declared bool  // the file listed them, so any other is an error
	stamp    int   // counts the tasks
	lastUser []int // by name: the stamp of the last task to list it
}

func (n *names) empty() { *n = names{Index: n.emptied(), lastUser: n.lastUser[:0]} }

func (n *names) add(name string) int {
	n.lastUser = append(n.lastUser, 0)
	return n.Add(name)
}

// repeated reports whether the current task has listed name number i before.
func (n *names) repeated(i int) bool {
	before := n.lastUser[i] == n.stamp
	n.lastUser[i] = n.stamp
	return before
}

// DeclareCount declares processors named 0, 1 and so on.
func (b *Builder) DeclareCount(processors int64) error {
	if processors < 1 || processors > kernel.MaxProcessors {
		return fmt.Errorf("%d processors: a problem needs at least 1, and the limit is %d", processors, kernel.MaxProcessors)
	}
	b.processors.declared = true
	for q := range int(processors) {
		b.processors.add(strconv.Itoa(q))
	}
	return nil
}

// DeclareProcessor declares the next processor.
func (b *Builder) DeclareProcessor(name string) error {
	b.processors.declared = true
	if b.processors.Find(name) >= 0 {
		return fmt.Errorf("duplicate processor %.80q", name)
	}
	_, err := b.addProcessor(name)
	return err
}

func (b *Builder) addProcessor(name string) (int, error) {
	switch {
	case name == "":
		return 0, errors.New("a processor's name is empty")
	case len(b.processors.Names) == kernel.MaxProcessors:
		return 0, fmt.Errorf("too many processors: the limit is %d", kernel.MaxProcessors)
	}
	return b.processors.add(name), nil
}

// ListResources says that the file lists its resources, even if it lists none.
func (b *Builder) ListResources() { b.resources.declared = true }

// DeclareResource declares the next resource.
func (b *Builder) DeclareResource(name string, instances int64) error {
	if b.resources.Find(name) >= 0 {
		return fmt.Errorf("duplicate resource %.80q", name)
	}
	_, err := b.addResource(name, instances)
	return err
}

func (b *Builder) addResource(name string, instances int64) (int, error) {
	switch {
	case name == "":
		return 0, errors.New("a resource's name is empty")
	case instances < 1 || instances > kernel.MaxInstances:
		return 0, fmt.Errorf("resource %.80q has %d instances: it needs at least 1, and the limit is %d", name, instances, kernel.MaxInstances)
	case len(b.problem.Resources) == kernel.MaxResources:
		return 0, fmt.Errorf("too many resources: the limit is %d", kernel.MaxResources)
	}
	b.problem.Resources = append(b.problem.Resources, kernel.Resource{Name: name, Instances: int(instances)})
	return b.resources.add(name), nil
}

func (b *Builder) resolveProcessors(listed []string) (eligible []int, err error) {
	b.processors.stamp++
	eligible = b.eligible.take(len(listed))
	for _, name := range listed {
		q := b.processors.Find(name)
		if q < 0 && b.processors.declared {
			return nil, fmt.Errorf("unknown processor %.80q: %s", name, describe(b.processors.Names, name))
		}
		if q < 0 {
			if q, err = b.addProcessor(name); err != nil {
				return nil, err
			}
		}
		if !b.processors.repeated(q) {
			eligible = append(eligible, q)
		}
	}
	return eligible, nil
}

func describe(processors []string, wrong string) string {
	if len(processors) == 1 {
		return fmt.Sprintf("the only one is %.80q", processors[0])
	}
	span := fmt.Sprintf("they are %.80q to %.80q", processors[0], processors[len(processors)-1])
	return span + suggest.Hint(wrong, processors)
}

func (b *Builder) resolveUses(exclusive, shared []string) (uses []kernel.Use, err error) {
	b.resources.stamp++
	uses = b.uses.take(len(exclusive) + len(shared))
	if uses, err = b.appendUses(uses, exclusive, kernel.Exclusive); err != nil {
		return nil, err
	}
	return b.appendUses(uses, shared, kernel.Shared)
}

func (b *Builder) appendUses(uses []kernel.Use, listed []string, mode func(int) kernel.Use) (_ []kernel.Use, err error) {
	for _, name := range listed {
		r := b.resources.Find(name)
		if r < 0 && b.resources.declared {
			return nil, fmt.Errorf("unknown resource %.80q, which \"resources\" does not list%s", name, suggest.Hint(name, b.resources.Names))
		}
		if r < 0 {
			if r, err = b.addResource(name, 1); err != nil {
				return nil, err
			}
		}
		switch {
		case !b.resources.repeated(r):
			uses = append(uses, mode(r))
		case !b.MergeUses:
			return nil, fmt.Errorf("it lists resource %.80q twice: a task holds one instance, in one mode", name)
		case !b.merged:
			b.merged = true
			b.Warn("a task that lists a resource twice, such as %.80q, holds it once, and exclusively if either use is", name)
		}
	}
	return uses, nil
}

// NamedProcessors returns how many processors have been declared or named by tasks.
func (b *Builder) NamedProcessors() int { return len(b.processors.Names) }

// WarnOfGuessedCount is for a file in which some task may run on any processor.
func (b *Builder) WarnOfGuessedCount() {
	if b.Processors == 0 {
		b.Warn("the file does not say how many processors there are, so it gets %d; give the count with --processors",
			max(b.NamedProcessors(), 1))
	}
}

// settleProcessors reconciles the processors in the file with the user's count.
func (b *Builder) settleProcessors() error {
	named := b.processors.Names
	switch {
	case b.processors.declared && b.Processors != 0 && b.Processors != len(named):
		return fmt.Errorf("--processors says %d, and the file says %d: the flag is for files that give no count", b.Processors, len(named))
	case b.processors.declared:
		b.problem.Processors = named
		return nil
	case b.Processors == 0 && !b.InferProcessors:
		return errors.New(`"processors" is missing: give a count or a list of names, or use --processors`)
	case b.Processors != 0 && len(named) > b.Processors:
		return fmt.Errorf("the tasks name %d processors, and --processors says %d", len(named), b.Processors)
	}
	next, err := b.firstNumber()
	if err != nil {
		return err
	}
	all := slices.Clone(named)
	for ; len(all) < max(b.Processors, 1); next++ {
		if name := strconv.Itoa(next); b.processors.Find(name) < 0 {
			all = append(all, name)
		}
	}
	slices.SortFunc(all, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }) // cpu2 before cpu10
	b.renumberProcessors(all)
	return nil
}

// shareProcessors waits until the lists are renumbered, so that none is renumbered twice.
func (b *Builder) shareProcessors() {
	for _, pair := range b.borrowers {
		b.problem.Tasks[pair[0]].Processors = b.problem.Tasks[pair[1]].Processors
	}
}

// firstNumber returns 0, or 1 if the file evidently counts its processors from 1.
// It refuses a number that the user's count does not reach.
func (b *Builder) firstNumber() (first int, err error) {
	if b.Processors == 0 {
		return 0, nil
	}
	if b.processors.Find("0") < 0 && b.processors.Find(strconv.Itoa(b.Processors)) >= 0 {
		first = 1
		b.Warn("the tasks use processor %d and not 0, so the processors are numbered from 1", b.Processors)
	}
	for q, name := range b.processors.Names {
		if n, numeric := times.Whole(name); numeric && n >= int64(first+b.Processors) {
			user := slices.IndexFunc(b.problem.Tasks, func(t kernel.Task) bool { return slices.Contains(t.Processors, q) })
			return 0, b.errorIn(user, fmt.Errorf("unknown processor %q: --processors gives %d to %d", name, first, first+b.Processors-1))
		}
	}
	return first, nil
}

func (b *Builder) renumberProcessors(all []string) {
	renumbered := make([]int, len(b.processors.Names))
	for q, name := range all {
		if old := b.processors.Find(name); old >= 0 {
			renumbered[old] = q
		}
	}
	for i := range b.problem.Tasks {
		eligible := b.problem.Tasks[i].Processors
		for j, old := range eligible {
			eligible[j] = renumbered[old]
		}
	}
	b.problem.Processors = all
}
