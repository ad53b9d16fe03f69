package bound

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// A LongRun is an overload that grows with every round, so that some job is late in
// the end, whatever the deadlines. It is of some processors, a resource or a pool.
type LongRun struct {
	Jobs []int   // in the problem
	Load float64 // the demand over the capacity

	Processors     []int
	Resource, Pool int // or -1
}

// A stream is the jobs of one round of a periodic task that demand the same.
type stream struct {
	jobs  []int
	work  int64
	width int64
}

// FindLongRun returns an overload by the periodic tasks of p, or nil. It takes them
// to run for ever, unless the user chose a horizon.
func FindLongRun(p *kernel.Problem) *LongRun {
	if p.Cycle == nil || p.Cycle.Finite {
		return nil
	}
	streams, streamOf := findStreams(p)
	if o := overloadedProcessors(p, streams); o != nil {
		return o
	}
	resources := make([]demand, len(p.Resources))
	sharers := make([]*stream, len(p.Resources)) // the busiest, since sharers may all run together
	for _, s := range streams {
		apart := s.runsApart(p)
		for _, u := range p.Tasks[s.jobs[0]].Uses {
			if r := u.Resource(); !u.IsShared() {
				resources[r].add(s, 1)
			} else if apart && (sharers[r] == nil || sharers[r].work < s.work) {
				sharers[r] = s
			}
		}
	}
	for r := range resources {
		if sharers[r] != nil {
			resources[r].add(sharers[r], 1)
		}
		if o := resources[r].overload(p, int64(p.Resources[r].Instances)); o != nil {
			o.Resource = r
			return o
		}
	}
	pools := make([]demand, len(p.Pools))
	for _, need := range p.Needs {
		if streamOf[need.Task] != nil && need.Amount > 0 {
			pools[need.Pool].add(&stream{jobs: []int{need.Task}, work: p.Tasks[need.Task].Duration}, need.Amount)
		}
	}
	for k := range pools {
		if o := pools[k].overload(p, p.Pools[k].Capacity); o != nil {
			o.Pool = k
			return o
		}
	}
	return nil
}

// findStreams also returns each job's stream, which is nil if the job does not count.
func findStreams(p *kernel.Problem) (streams, streamOf []*stream) {
	widths := model.Widths(p)
	streamOf = make([]*stream, len(p.Tasks))
	latest := make([]*stream, len(p.Cycle.Series))
	counted := make([]int64, len(p.Cycle.Series))
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if t.Series == 0 || t.Duration == 0 {
			continue
		}
		k := t.Series - 1
		counted[k]++
		if series := &p.Cycle.Series[k]; !series.Uneven && counted[k] > p.Cycle.Length/series.Period {
			continue
		}
		width := int64(model.WidthOf(widths, i))
		if s := latest[k]; s == nil || s.width != width || !sameUses(t, &p.Tasks[s.jobs[0]]) {
			latest[k] = &stream{width: width}
			streams = append(streams, latest[k])
		}
		latest[k].jobs = append(latest[k].jobs, i)
		latest[k].work += t.Duration
		streamOf[i] = latest[k]
	}
	return streams, streamOf
}

// runsApart reports whether no two of a stream's jobs can run together.
func (s *stream) runsApart(p *kernel.Problem) bool {
	first := &p.Tasks[s.jobs[0]]
	apart := true
	for k, job := range s.jobs {
		next := first.Arrival + p.Cycle.Length
		if k+1 < len(s.jobs) {
			next = p.Tasks[s.jobs[k+1]].Arrival
		}
		apart = apart && !p.Tasks[job].NoDeadline && p.Tasks[job].Deadline <= next
	}
	return apart || len(first.Processors) == 1
}

func sameUses(a, b *kernel.Task) bool {
	return slices.Equal(a.Processors, b.Processors) && slices.Equal(a.Uses, b.Uses)
}

// A demand adds up amounts times durations, which may not fit 64 bits.
type demand struct {
	streams           []*stream
	work, term, other big.Int
}

func (d *demand) add(s *stream, amount int64) {
	d.streams = append(d.streams, s)
	d.work.Add(&d.work, d.term.Mul(d.term.SetInt64(s.work), d.other.SetInt64(amount)))
}

// overload returns nil if the capacity can meet the demand.
func (d *demand) overload(p *kernel.Problem, capacity int64) *LongRun {
	room := d.term.Mul(d.term.SetInt64(capacity), d.other.SetInt64(p.Cycle.Length))
	if d.work.Cmp(room) <= 0 || capacity == 0 {
		return nil
	}
	o := &LongRun{Resource: -1, Pool: -1}
	o.Load, _ = new(big.Rat).SetFrac(&d.work, room).Float64()
	for _, s := range d.streams {
		o.Jobs = append(o.Jobs, s.jobs...)
	}
	slices.Sort(o.Jobs)
	return o
}

// overloadedProcessors spreads each stream over its eligible processors. If one does
// not fit, the processors that it could reach by moving others are overloaded.
func overloadedProcessors(p *kernel.Problem, streams []*stream) *LongRun {
	f := newFlow(len(p.Processors), p.Cycle.Length)
	sources := map[string]*source{}
	for _, s := range streams {
		eligible := p.Tasks[s.jobs[0]].Processors
		key := fmt.Sprint(eligible)
		if sources[key] == nil {
			sources[key] = f.newSource(eligible)
		}
		from := sources[key]
		from.streams = append(from.streams, s)
		if f.pour(from, min(s.work, model.Far/s.width)*s.width) {
			continue
		}
		var confined demand
		for _, stuck := range f.reached {
			for _, s := range stuck.streams {
				confined.add(s, s.width)
			}
		}
		processors := f.reachedProcessors()
		o := confined.overload(p, int64(len(processors)))
		o.Processors = processors
		return o
	}
	return nil
}
