package restarts

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/method"
	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// Find looks for a schedule of p with the restarts alone, for about so much work. It
// never reads the clock, so its answer repeats. p must suit [model.New]. Find gives up
// at once on a problem that the restarts cannot take.
func Find(p *kernel.Problem, seed uint64, work int64) (kernel.Schedule, bool) {
	meter := effort.NewMeter(context.Background(), time.Time{})
	m := model.New(p, model.Question{}, meter).Tightened()
	if m.Features()&^Supports != 0 || !Fits(m) {
		return kernel.Schedule{}, false
	}
	means := method.Means{Random: rand.New(rand.NewPCG(seed, 0)), Meter: meter}
	search := New(method.Goal{Model: m, Excess: 1}, means, kernel.AnyPath)
	for meter.Work()+int64(search.roundWork) <= work {
		if s := search.Step().Schedule; s != nil {
			return m.Export(p, s), true
		}
	}
	return kernel.Schedule{}, false
}
