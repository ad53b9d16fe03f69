package bound

import (
	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/model"
)

// A Clash is two strictly periodic tasks that exclude each other and must meet.
// Seen from each other, their starts repeat with the greatest common divisor of their
// periods, and that is too short to hold them both.
type Clash struct {
	A, B    *model.Series
	Divisor int64
}

// FindClash returns a clash in a table that must repeat, or nil.
func FindClash(m *model.Model, meter *effort.Meter) *Clash {
	const workPerPair = 10
	var strict []*model.Series
	for k := range m.Series {
		b := &m.Series[k]
		if m.Round == 0 || b.Jitter > 0 || !m.Regular(b) || int64(len(b.Jobs)) != m.Round/b.Period {
			continue
		}
		if !meter.Spend(len(b.Jobs) + workPerPair*len(strict)) {
			break
		}
		for _, a := range strict {
			divisor := model.GCD(a.Period, b.Period)
			if m.Tasks[a.Jobs[0]].Duration+m.Tasks[b.Jobs[0]].Duration > divisor && m.Exclude(a.Jobs[0], b.Jobs[0]) {
				return &Clash{a, b, divisor}
			}
		}
		strict = append(strict, b)
	}
	return nil
}
