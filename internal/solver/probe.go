package solver

import (
	"math/rand/v2"

	"github.com/myopic-sched/myopic/internal/solver/bound"
	"github.com/myopic-sched/myopic/internal/solver/effort"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
	"github.com/myopic-sched/myopic/internal/solver/learn"
	"github.com/myopic-sched/myopic/kernel"
)

// A probe raises the lower bound while the other methods lower the makespan. It asks
// clause learning for a makespan well short of the best, which is easier to refute.
type probe struct {
	m      *model.Model
	groups []bound.Group
	random *rand.Rand
	meter  *effort.Meter
	best   *model.Schedule

	floor, limit int64 // the makespans that are still in doubt
	parts        int64 // the target is one part in this many of the way up

	search            *learner // nil between targets
	target            int64
	allowance, giveUp int64
}

const (
	maxProbeTasks       = 250
	firstProbeParts     = 3
	firstProbeAllowance = 1 << 22
)

func (c *race) newProbe(floor int64, random *rand.Rand, meter *effort.Meter) *probe {
	return &probe{m: c.m, groups: c.groups, random: random, meter: meter, floor: floor, parts: firstProbeParts, allowance: firstProbeAllowance}
}

func (p *probe) improve(best *model.Schedule, limit int64) {
	if p.best, p.limit = best, limit; p.target > limit {
		p.search = nil
	}
}

func (p *probe) step() verdict {
	if p.search == nil {
		p.target, p.giveUp = p.floor+(p.limit-p.floor)/p.parts, p.meter.Work()+p.allowance
		capped := p.m.Capped(p.target)
		p.search = &learner{learn.New(capped, p.groups, p.best, p.random, p.meter), capped}
	}
	v := p.search.step()
	switch {
	case v.status == kernel.Infeasible:
		p.floor, p.search = p.target+1, nil
		return verdict{floor: p.floor}
	case v.status == kernel.Unknown && p.meter.Work() > p.giveUp && p.target > p.floor:
		p.search, p.parts, p.allowance = nil, p.parts+1, min(2*p.allowance, unlimited)
	}
	return v
}
