package portfolio

import (
	"github.com/myopic-sched/myopic/internal/solver/improvement"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/internal/solver/offsets"
	"github.com/myopic-sched/myopic/internal/solver/packing"
	"github.com/myopic-sched/myopic/internal/solver/proof"
	"github.com/myopic-sched/myopic/internal/solver/restarts"
	"github.com/myopic-sched/myopic/internal/solver/rolling"
	"github.com/myopic-sched/myopic/internal/solver/tree"
)

// The names that a result gives for the method that answered.
const (
	Dispatch  = "dispatch"
	Insertion = "insertion"
	Bound     = "bound"
	Restarts  = "vector-restarts"
	Wheel     = "squeaky-wheel"
	Learning  = "clause-learning"
	Probing   = "probing"
	Tree      = "tree-search"
	Tabu      = "tabu-search"
	Genetic   = "genetic-search"
	Anneal    = "local-search"
	Balance   = "load-balancing"
	Packing   = "bin-packing"
	Rolling   = "rolling-horizon"
	Offsets   = "offsets"
)

// An entrant is a method that may take part in a race.
type entrant struct {
	name     string
	supports model.Features
	suits    func(*race) bool // nil means always
	share    float64          // of the work, before it has made any progress
	setUp    float64          // about how much work it does for each task before it can answer
	single   bool             // a second copy would only repeat the first
	start    func(*race, method.Goal, method.Means) method.Method
}

// entrants is filled in by init, since the methods that work piece by piece refer back to it.
var entrants []entrant

func init() {
	entrants = []entrant{
		{
			name: Restarts, supports: restarts.Supports, share: 4, setUp: 0,
			suits: (*race).fitsRestarts,
			start: func(r *race, g method.Goal, means method.Means) method.Method { return restarts.New(g, means, r.Path) },
		},
		{
			name: Wheel, supports: improvement.WheelSupports, share: 4, setUp: 200,
			suits: func(r *race) bool { return !r.goal.Minimizing && !r.fitsRestarts() },
			start: func(_ *race, g method.Goal, means method.Means) method.Method { return improvement.NewWheel(g, means) },
		},
		{
			name: Insertion, supports: model.Everything, share: 4, setUp: 200, single: true,
			suits: func(r *race) bool { return !crowded(r.goal.Model) },
			start: func(_ *race, g method.Goal, means method.Means) method.Method { return newInsertion(g, means) },
		},
		{
			name: Bound, supports: model.Everything, share: 4, setUp: 300, single: true,
			start: func(r *race, g method.Goal, means method.Means) method.Method {
				return &counting{r.groups, g, means, 0}
			},
		},
		{
			name: Offsets, supports: offsets.Supports, share: 4, setUp: 100,
			suits: func(r *race) bool { return r.features&model.Jitter != 0 },
			start: func(r *race, g method.Goal, means method.Means) method.Method {
				return offsets.New(g, means, r.decider(means, Offsets))
			},
		},
		{
			name: Rolling, supports: rolling.Supports, share: 2, setUp: 500, single: true,
			suits: func(r *race) bool { return len(r.goal.Model.Tasks) > rolling.Usual.Stride+rolling.Usual.Lookahead },
			start: func(r *race, g method.Goal, means method.Means) method.Method {
				return rolling.New(g, means, rolling.Usual, r.decider(means, Offsets, Rolling))
			},
		},
		{
			name: Learning, supports: proof.Supports, share: 4, setUp: 2000,
			suits: func(r *race) bool { return proof.Fits(r.goal.Model) },
			start: func(r *race, g method.Goal, means method.Means) method.Method {
				return proof.New(g, r.groups.all(means.Meter), means)
			},
		},
		{
			name: Probing, supports: proof.Supports, share: 1, setUp: 2000, single: true,
			suits: func(r *race) bool { return r.goal.Minimizing && proof.Fits(r.goal.Model) },
			start: func(r *race, g method.Goal, means method.Means) method.Method {
				return proof.NewProbe(g, r.groups.all(means.Meter), means)
			},
		},
		{
			name: Tree, supports: tree.Supports, share: 1, setUp: 300,
			start: func(_ *race, g method.Goal, means method.Means) method.Method { return tree.New(g, means) },
		},
		{
			name: Tabu, supports: improvement.TabuSupports, share: 4, setUp: 500,
			suits: func(r *race) bool { return improvement.TabuFits(r.goal.Model) },
			start: func(_ *race, g method.Goal, means method.Means) method.Method { return improvement.NewTabu(g, means) },
		},
		{
			name: Genetic, supports: improvement.SerialSupports, share: 1, setUp: 500,
			suits: func(r *race) bool { return r.features&^improvement.TabuSupports != 0 },
			start: func(_ *race, g method.Goal, means method.Means) method.Method { return improvement.NewSerial(g, means) },
		},
		{
			name: Anneal, supports: model.Everything, share: 1, setUp: 500,
			start: func(_ *race, g method.Goal, means method.Means) method.Method {
				return improvement.NewAnnealer(g, means)
			},
		},
		{
			name: Balance, supports: packing.Supports, share: 16, setUp: 100,
			suits: func(r *race) bool { return packing.Fits(r.goal.Model) },
			start: func(_ *race, g method.Goal, means method.Means) method.Method {
				return packing.NewBalancer(g, means)
			},
		},
		{
			name: Packing, supports: packing.Supports, share: 8, setUp: 100, single: true,
			suits: func(r *race) bool { return len(r.m.Tasks) <= packing.MaxSearched && packing.Fits(r.goal.Model) },
			start: func(_ *race, g method.Goal, means method.Means) method.Method { return packing.NewSearch(g, means) },
		},
	}
}

// fitsRestarts reports whether the restarts can take the goal's model. Two entrants
// ask, and the answer costs a pass over the model, so it is kept.
func (r *race) fitsRestarts() bool {
	if !r.restarts.asked {
		r.restarts.asked = true
		r.restarts.fits = restarts.Fits(r.goal.Model)
	}
	return r.restarts.fits
}
