package admission

import (
	"cmp"
	"slices"
	"sort"

	"github.com/myopic-sched/myopic/kernel"
)

// A job is a task and its place. The fields that a walk of the plan reads come
// first, to share a cache line.
type job struct {
	start, finish int64
	processor     int
	masks
	kinds

	kernel.Task       // with lists of its own
	instances   []int // one for each use

	// What the journal knows it by, and the start that it has there.
	serial        uint64
	recordedStart int64
}

// kinds are what a job asks of a search beyond a pinned task's needs.
type kinds uint8

const (
	wideKind    kinds = 1 << iota // it uses some resource that the masks leave out
	openKind                      // it has no deadline
	chooserKind                   // it has a choice of processors
	instantKind                   // it takes no time
	standInKind                   // it is no task, but holds a busy processor in a snapshot
)

func (k kinds) has(kind kinds) bool { return k&kind != 0 }

// isPinned reports whether a job is a task with only one processor.
func (j *job) isPinned() bool { return !j.has(chooserKind | standInKind) }

// masks have a bit for each of the first resources that has one instance.
type masks struct{ held, exclusive uint64 }

const maskBits = 64

// blocksUntil returns j's finish if a job with the given masks may not overlap it, or else 0.
func (j *job) blocksUntil(other masks) int64 {
	until := j.finish
	if j.exclusive&other.held|j.held&other.exclusive == 0 {
		until = 0 // in this form it compiles without a branch
	}
	return until
}

// latestStart returns the last start at which j is on time.
func (j *job) latestStart() int64 { return j.Deadline - j.Duration }

func (j *job) moveTo(start int64) { j.start, j.finish = start, start+j.Duration }

// setLists copies a task's lists into the job's own memory.
func (j *job) setLists(t *kernel.Task) {
	j.Processors = append(j.Processors[:0], t.Processors...)
	if len(j.Processors) > 1 {
		slices.Sort(j.Processors)
		j.Processors = slices.Compact(j.Processors)
	}
	j.Uses = append(j.Uses[:0], t.Uses...)
	j.instances = slices.Grow(j.instances[:0], len(t.Uses))[:len(t.Uses)]
	clear(j.instances)
}

// Jobs are made in batches, with room for usual lists, so that a plan soon stops
// allocating.
const (
	jobBatch = 64
	listRoom = 16
)

// blank returns the job that the next admission will take. It stays a spare
// until [Controller.keep].
func (c *Controller) blank() *job {
	if len(c.spare) == 0 {
		c.makeSpares()
	}
	return c.spare[len(c.spare)-1]
}

func (c *Controller) keep() { c.spare = c.spare[:len(c.spare)-1] }

func (c *Controller) recycle(j *job) {
	j.Name = ""
	j.serial = 0
	c.spare = append(c.spare, j)
}

func (c *Controller) makeSpares() {
	processors, uses := min(len(c.platform.Processors), listRoom), min(len(c.platform.Resources), listRoom)
	c.plan = slices.Grow(c.plan, jobBatch)
	c.spare = slices.Grow(c.spare, cap(c.plan))
	batch := make([]job, jobBatch)
	for i := range batch {
		j := &batch[i]
		j.Processors, j.Uses, j.instances = make([]int, 0, processors), make([]kernel.Use, 0, uses), make([]int, 0, uses)
		c.spare = append(c.spare, j)
	}
}

// startingBy counts the jobs that start no later than a time.
func startingBy(byStart []*job, time int64) int {
	return sort.Search(len(byStart), func(i int) bool { return byStart[i].start > time })
}

func compareStarts(a, b *job) int { return cmp.Compare(a.start, b.start) }

// fewJobs is the count up to which even the worst case of an insertion sort is cheap.
const fewJobs = 128

// sortByDeadline sorts jobs that are roughly in order already. Ties keep their order.
func sortByDeadline(jobs []*job) {
	if len(jobs) > fewJobs {
		slices.SortStableFunc(jobs, func(a, b *job) int { return cmp.Compare(a.Deadline, b.Deadline) })
		return
	}
	for i, j := range jobs {
		for ; i > 0 && jobs[i-1].Deadline > j.Deadline; i-- {
			jobs[i] = jobs[i-1]
		}
		jobs[i] = j
	}
}

// sortByStart sorts jobs that are nearly in order already. Ties keep their order.
func sortByStart(jobs []*job) {
	if len(jobs) > fewJobs {
		slices.SortStableFunc(jobs, compareStarts)
		return
	}
	for i := 1; i < len(jobs); i++ {
		if jobs[i].start < jobs[i-1].start {
			sinkLast(jobs[:i+1])
		}
	}
}

// sinkLast moves the last job back to its place among the others, which are sorted.
func sinkLast(jobs []*job) {
	i := len(jobs) - 1
	j := jobs[i]
	for ; i > 0 && jobs[i-1].start > j.start; i-- {
		jobs[i] = jobs[i-1]
	}
	jobs[i] = j
}
