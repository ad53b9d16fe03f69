package generator

import (
	"fmt"

	"github.com/myopic-sched/myopic/kernel"
)

// Params describe a family of sets. Start from [Defaults].
type Params struct {
	Processors  int
	Resources   int
	UseP        float64 // the chance that a task asks for a resource
	ShareP      float64 // the chance that a request is for shared use
	MinDuration int64   // the paper's Min_C
	MaxDuration int64   // the paper's Max_C
	Length      int64   // L, the length of the hidden schedule
	Laxity      float64 // R: deadlines reach 1 + R times the hidden schedule's end

	// A set outside this range of sizes is drawn again. 0 sets no bound.
	MinTasks, MaxTasks int

	// SharedMemory lets a task run on any processor. Otherwise it is pinned, as
	// in the paper's local memory model.
	SharedMemory bool

	// Staggered draws a deadline between the task's own finish and the hidden
	// schedule's end, times 1 + R. It is our alternative, and not in the paper.
	Staggered bool
}

// Defaults returns the paper's usual setting, with no bound on the size.
func Defaults() Params {
	return Params{Processors: 3, Resources: 12, UseP: 0.7, ShareP: 0.5, MinDuration: 10, MaxDuration: 40, Length: 200, Laxity: 0.2}
}

// WithPaperSizes adds the paper's size range, if p has none and is one of the
// paper's settings: 20 to 30 tasks at length 200, and 45 to 55 at length 400.
func (p Params) WithPaperSizes() Params {
	d := Defaults()
	if p.MinTasks != 0 || p.MaxTasks != 0 || p.Processors != d.Processors || p.MinDuration != d.MinDuration || p.MaxDuration != d.MaxDuration {
		return p
	}
	switch p.Length {
	case 200:
		p.MinTasks, p.MaxTasks = 20, 30
	case 400:
		p.MinTasks, p.MaxTasks = 45, 55
	}
	return p
}

// TasksOnly clears the deadlines and the memory model. Parameters that are then
// equal give the same tasks.
func (p Params) TasksOnly() Params {
	p.Laxity, p.Staggered, p.SharedMemory = 0, false, false
	return p
}

// maxUses bounds the memory of one set.
const maxUses = 1 << 28

// Validate returns an error that names the first parameter out of range.
func (p Params) Validate() error {
	end := float64(p.Length) + float64(p.MaxDuration)
	tasks := float64(p.Processors) * float64(p.Length) * 2 / (float64(p.MinDuration) + float64(p.MaxDuration))
	switch {
	case p.Processors < 1 || p.Processors > kernel.MaxProcessors:
		return fmt.Errorf("%d processors: the limit is 1 to %d", p.Processors, kernel.MaxProcessors)
	case p.Resources < 0 || p.Resources > kernel.MaxResources:
		return fmt.Errorf("%d resources: the limit is 0 to %d", p.Resources, kernel.MaxResources)
	case !(p.UseP >= 0 && p.UseP <= 1):
		return fmt.Errorf("use-p is %v: a probability is 0 to 1", p.UseP)
	case !(p.ShareP >= 0 && p.ShareP <= 1):
		return fmt.Errorf("share-p is %v: a probability is 0 to 1", p.ShareP)
	case p.MinDuration < 1 || p.MaxDuration < p.MinDuration:
		return fmt.Errorf("durations are %d to %d: the least must be at least 1, and no more than the greatest", p.MinDuration, p.MaxDuration)
	case p.Length < p.MinDuration:
		return fmt.Errorf("length is %d: no task fits, since the least duration is %d", p.Length, p.MinDuration)
	case !(p.Laxity >= 0):
		return fmt.Errorf("laxity is %v: it must be 0 or more", p.Laxity)
	case end*max(1+p.Laxity, float64(p.Processors)) > kernel.MaxSpan:
		return fmt.Errorf("length %d with laxity %v passes the limit of 2^52 ticks", p.Length, p.Laxity)
	case tasks > kernel.MaxTasks:
		return fmt.Errorf("length %d gives about %.0f tasks: the limit is %d", p.Length, tasks, kernel.MaxTasks)
	case tasks*float64(p.Resources) > maxUses:
		return fmt.Errorf("about %.0f tasks times %d resources passes the generator's limit of %d requests a set", tasks, p.Resources, maxUses)
	case p.MinTasks < 0 || p.MaxTasks < 0 || p.MaxTasks != 0 && p.MaxTasks < p.MinTasks:
		return fmt.Errorf("the size range %d to %d is empty", p.MinTasks, p.MaxTasks)
	}
	return nil
}

// relax returns (1 + R) × time, rounded down.
func (p *Params) relax(time int64) int64 {
	// The nudge keeps 0.29 × 100 from rounding down to 28. The conversion forbids
	// a fused multiply-add, which would make arm64 differ.
	const nudge = 1e-7
	return time + int64(float64(p.Laxity*float64(time))+nudge)
}
