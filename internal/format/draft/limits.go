package draft

import (
	"fmt"

	"github.com/myopic-sched/myopic/internal/memory"
	"github.com/myopic-sched/myopic/kernel"
)

// These are the bytes that each part of a problem takes at the peak of reading,
// solving, checking and writing it, as measured on the largest problems.
const (
	taskBytes     = 400
	seriesBytes   = 300 // of a periodic task, besides its jobs
	useBytes      = 20
	eligibleBytes = 16
	edgeBytes     = 110
	needBytes     = 90
)

// CheckCount refuses a number of tasks that passes the limit, or that memory cannot hold.
func (b *Builder) CheckCount(tasks int) error {
	if tasks > kernel.MaxTasks {
		return fmt.Errorf("%d tasks: the limit is %d", tasks, kernel.MaxTasks)
	}
	if err := memory.Check(b.TextBytes + int64(tasks)*taskBytes); err != nil {
		return fmt.Errorf("%d tasks %w", tasks, err)
	}
	return nil
}

// checkUses refuses too many uses of resources, needs and precedences.
func checkUses(count int64) error {
	if count > kernel.MaxUses {
		return fmt.Errorf(`%d uses of resources and pools, and "after" entries: the limit is %d`, count, kernel.MaxUses)
	}
	return nil
}

// charge counts memory that the problem will take, and refuses it before it is spent.
func (b *Builder) charge(bytes int) error {
	b.charged += int64(bytes)
	if err := memory.Check(b.TextBytes + b.charged); err != nil {
		return fmt.Errorf("the tasks up to here %w", err)
	}
	return nil
}

func plainBytes(eligible, uses int) int { return taskBytes + eligible*eligibleBytes + uses*useBytes }

func (t *Task) bytes() int {
	bytes := plainBytes(len(t.Processors), len(t.Exclusive)+len(t.Shared))
	if t.Given[Period] || t.Given[Rate] {
		bytes += seriesBytes
	}
	return bytes + (len(t.After)+len(t.Before)+len(t.Excludes))*edgeBytes + len(t.Needs)*needBytes
}

// A tally counts the parts of a problem whose periods are unrolled.
type tally struct{ jobs, uses, edges, needs, nameBytes int64 }

// check refuses what passes a limit. A problem that was rounded has a lenient twin.
func (t *tally) check(b *Builder, isRounded bool) error {
	if err := checkUses(t.uses + t.edges + t.needs); err != nil {
		return fmt.Errorf("the jobs have %w", err)
	}
	bytes := t.jobs*taskBytes + t.uses*useBytes + t.edges*edgeBytes + t.needs*needBytes + t.nameBytes
	if isRounded {
		bytes += bytes / 2
	}
	// Each task has been charged for one job already.
	if err := memory.Check(b.TextBytes + max(bytes, b.charged)); err != nil {
		return fmt.Errorf("%d jobs %w", t.jobs, err)
	}
	return nil
}
