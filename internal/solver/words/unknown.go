package words

import (
	"context"
	"errors"
	"fmt"

	"github.com/myopic-sched/myopic/internal/solver/model"
	"github.com/myopic-sched/myopic/kernel"
)

// Rounding is the reason when the verdict depends on which way times are rounded.
const Rounding = "some times had to be rounded to whole ticks, and there is a schedule only if they are rounded " +
	"in its favour; allow a little more time, or write the times with fewer decimals"

// Unknown says how far a run got that has no answer. Its best schedule may be nil.
func Unknown(ctx context.Context, m *model.Model, best *model.Schedule) string {
	if best == nil {
		return stopped(ctx) + " before a first schedule was built" + advice(ctx)
	}
	return fmt.Sprintf("%s with no schedule and no proof: the best attempt misses %d of %d deadlines%s",
		stopped(ctx), len(m.Late(best)), len(m.Tasks), advice(ctx))
}

// StillLate is the reason when the best schedule is late, but one on time may exist.
func StillLate(ctx context.Context, p *kernel.Problem, lateness int64) string {
	text := fmt.Sprintf("the best schedule is %s late, with no proof that every schedule is late", terms{p}.length(lateness))
	if p.Lenient != nil {
		text += " when times are rounded in its favour"
	}
	return text + advice(ctx)
}

// Standing says how far the objective has been lowered.
func Standing(p *kernel.Problem, lateness bool, best, floor int64) string {
	if lateness {
		return fmt.Sprintf("lateness %s; at least %s", p.Unit.Format(best), p.Unit.Format(floor))
	}
	return fmt.Sprintf("makespan %s; at least %s", p.Unit.Instant(best), p.Unit.Instant(floor))
}

func interrupted(ctx context.Context) bool { return errors.Is(ctx.Err(), context.Canceled) }

func stopped(ctx context.Context) string {
	if interrupted(ctx) {
		return "the run was interrupted"
	}
	return "time ran out"
}

func advice(ctx context.Context) string {
	if interrupted(ctx) {
		return "; let it run for longer"
	}
	return "; try a longer time limit, more workers, another seed or later deadlines"
}
