package draft

import (
	"fmt"

	"github.com/myopic-sched/myopic/kernel"
)

// settleExclusions gives each pair of tasks that exclude each other a resource of
// their own. Tasks that run alone hold one exclusively, which all others share.
func (b *Builder) settleExclusions() error {
	if len(b.references.exclusions) > 0 {
		if err := b.excludePairs(); err != nil {
			return err
		}
	}
	if len(b.references.alone) == 0 {
		return nil
	}
	everything, err := b.inventResource("running alone")
	if err != nil {
		return err
	}
	tasks := b.problem.Tasks
	for i := range tasks {
		tasks[i].Uses = append(tasks[i].Uses, kernel.Shared(everything))
	}
	for _, i := range b.references.alone {
		tasks[i].Uses[len(tasks[i].Uses)-1] = kernel.Exclusive(everything)
	}
	return nil
}

func (b *Builder) excludePairs() error {
	tasks := b.problem.Tasks
	seen := make(map[[2]int]bool)
	for _, e := range b.references.exclusions {
		task := int(e.task)
		other, err := b.findTask(e.name, "excluded task")
		if err != nil {
			return b.errorIn(task, err)
		}
		pair := [2]int{min(task, other), max(task, other)}
		if task == other || seen[pair] {
			continue
		}
		seen[pair] = true
		lock, err := b.inventResource(fmt.Sprintf("%.80s or %.80s", tasks[pair[0]].Name, tasks[pair[1]].Name))
		if err != nil {
			return b.errorIn(task, fmt.Errorf("each pair of tasks that exclude each other takes a resource: %w", err))
		}
		for _, holder := range pair {
			tasks[holder].Uses = append(tasks[holder].Uses, kernel.Exclusive(lock))
		}
	}
	return nil
}

// inventResource adds a resource that the file does not name.
func (b *Builder) inventResource(name string) (int, error) {
	b.invented = true
	unique := name
	if b.resources.Find(name) >= 0 {
		unique = fmt.Sprintf("%s (%d)", name, len(b.problem.Resources))
	}
	for b.resources.Find(unique) >= 0 {
		unique += "_"
	}
	return b.addResource(unique, 1)
}
