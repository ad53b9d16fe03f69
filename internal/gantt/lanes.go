package gantt

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// A section is the lanes of one kind.
type section struct {
	kind      laneKind
	title     string
	loadTitle string // what the lanes' loads mean
	lanes     []lane
	windows   bool // each bar comes with its job's arrival and deadline
}

type laneKind string

const (
	processorLanes laneKind = "Processors"
	resourceLanes  laneKind = "Resources"
	poolLanes      laneKind = "Pools"
	taskLanes      laneKind = "Tasks"
)

// A lane is one processor, one instance of a resource, one pool, or one task.
type lane struct {
	name string
	bars []bar  // by start
	rows int    // bars that overlap lie in different rows
	load string // a percentage, or empty
	rank int64  // when only some lanes fit, the greatest are kept

	// In a schedule, a pool has these in place of bars.
	levels   []level
	capacity int64
}

// A bar is a job's appearance in a lane.
type bar struct {
	job    int // in chart.jobs
	row    int
	shared bool
	amount int64 // what a job without a schedule asks of the lane, where that is not simply one
}

func (c *chart) processorSection() section {
	lanes := make([]lane, len(c.problem.Processors))
	for q, name := range c.problem.Processors {
		lanes[q].name = plaintext.Escape(name)
	}
	for i := range c.jobs {
		for _, q := range c.processorsOf(&c.jobs[i]) {
			lanes[q].bars = append(lanes[q].bars, bar{job: i})
		}
	}
	s := c.occupied(processorLanes, lanes)
	if len(lanes) > fewLanes {
		s.lanes = slices.DeleteFunc(s.lanes, func(l lane) bool { return len(l.bars) == 0 })
	}
	if idle := len(lanes) - len(s.lanes); idle > 0 {
		s.title += " (" + plaintext.Number(idle) + " more idle)"
	}
	return s
}

// fewLanes is as many as a section shows at full height, idle processors included.
const fewLanes = 16

// resourceSection has a lane for each instance that some task holds.
func (c *chart) resourceSection() section {
	bars := make([][][]bar, len(c.problem.Resources)) // by resource, then instance
	for i, j := range c.jobs {
		for _, u := range j.Uses {
			r := u.Resource()
			instance := c.held.Instance(j.index, r)
			for len(bars[r]) <= instance {
				bars[r] = append(bars[r], nil)
			}
			bars[r][instance] = append(bars[r][instance], bar{job: i, shared: u.IsShared()})
		}
	}
	var lanes []lane
	for r := range bars {
		for instance, held := range bars[r] {
			if held != nil {
				lanes = append(lanes, lane{name: InstanceName(c.problem.Resources[r], instance), bars: held})
			}
		}
	}
	return c.occupied(resourceLanes, lanes)
}

// InstanceName returns "bus" for a resource's only instance, and "buffer[1]" for
// one of several.
func InstanceName(r kernel.Resource, instance int) string {
	if r.Instances == 1 {
		return plaintext.Escape(r.Name)
	}
	return fmt.Sprintf("%s[%d]", plaintext.Escape(r.Name), instance)
}

// occupied finishes lanes whose bars are a schedule's, and ranks them by busy time.
func (c *chart) occupied(kind laneKind, lanes []lane) section {
	span := float64(analysis.Span(c.problem, c.result))
	end := cmp.Or(c.round, c.axis.to) // what lies past a round is counted in its wrapped copy
	for i := range lanes {
		l := &lanes[i]
		l.stack(func(b bar) (int64, int64) { return c.jobs[b.job].start, c.jobs[b.job].finish })
		var busyUntil int64
		for _, b := range l.bars {
			j := &c.jobs[b.job]
			l.rank += max(0, min(j.finish, end)-max(j.start, busyUntil))
			busyUntil = max(busyUntil, j.finish)
		}
		l.load = plaintext.Percent(float64(l.rank), span)
	}
	return section{kind: kind, title: string(kind), loadTitle: "busy", lanes: lanes}
}

// taskSection gives each task a lane and a colour. The jobs of a periodic task
// have both in common.
func (c *chart) taskSection() section {
	var lanes []lane
	laneOf := map[string]int{}
	for i := range c.jobs {
		if c.jobs[i].wrapped() {
			continue
		}
		name := periodicName(c.jobs[i].name)
		if _, seen := laneOf[name]; !seen {
			laneOf[name] = len(lanes)
			lanes = append(lanes, lane{name: name})
		}
		l := &lanes[laneOf[name]]
		l.bars = append(l.bars, bar{job: i})
	}
	for i := range c.jobs {
		c.jobs[i].colour = laneOf[periodicName(c.jobs[i].name)] % len(palette)
	}
	return c.windowed(taskLanes, lanes)
}

// periodicName returns "read" for the job "read#3", "T7" for "T7J3" from a job
// set, and any other name as it is.
func periodicName(name string) string {
	const digits = "0123456789"
	stem := strings.TrimRight(name, digits)
	if stem == name || len(stem) < 2 {
		return name
	}
	task, mark := stem[:len(stem)-1], stem[len(stem)-1]
	if mark == '#' || mark == 'J' && task != "T" && strings.TrimRight(task, digits) == "T" {
		return task
	}
	return name
}

// windowed finishes lanes whose bars come with windows, and ranks them by work.
func (c *chart) windowed(kind laneKind, lanes []lane) section {
	for i := range lanes {
		l := &lanes[i]
		l.stack(func(b bar) (int64, int64) { return c.jobs[b.job].window() })
		for _, b := range l.bars {
			l.rank += c.jobs[b.job].Duration
		}
	}
	s := section{kind: kind, title: string(kind), lanes: lanes, windows: true}
	if kind != taskLanes {
		s.title, s.loadTitle = s.title+" that they compete for", "demand"
	}
	return s
}

// busiest returns at most n lanes of s, in their order, and says so in the title.
func (s section) busiest(n int) section {
	if len(s.lanes) <= n {
		return s
	}
	order := make([]int, len(s.lanes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.lanes[b].rank, s.lanes[a].rank) })
	slices.Sort(order[:n])
	kept := make([]lane, n)
	for i := range kept {
		kept[i] = s.lanes[order[i]]
	}
	s.title += fmt.Sprintf(": the %d busiest of %s", n, plaintext.Number(len(s.lanes)))
	s.lanes = kept
	return s
}
