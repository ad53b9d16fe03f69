package lockstep

import (
	"context"
	"fmt"
	"math"
	"time"

	"golang.org/x/exp/stats"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// A shared machine changes speed over tenths of a second, and interrupts for
// milliseconds. So the three sides take turns that are shorter than either, on the
// same sets, and a round keeps only the median of its turns' ratios.
const (
	turnLength = 500 * time.Microsecond
	turnsARun  = 12 // in a round of the first run; later runs take this many more each
)

// The sides of a round. The control is the base's code again.
const (
	oldSide = iota
	newSide
	controlSide
	sides
)

// samples holds one benchmark's figures, one for each round.
type samples struct{ old, changed, ratio, control []float64 }

// time makes one run.
func (p *Pair) time(ctx context.Context, open []gate.Subject, run int, o Options) ([]gate.Comparison, error) {
	var names []string
	for _, subject := range open {
		names = append(names, subject.Name)
	}
	all := make([]samples, len(names))
	for round := range o.Rounds {
		o.Progress(fmt.Sprintf("timing %d benchmarks: run %d, round %d of %d", len(names), run, round+1, o.Rounds))
		if err := p.round(ctx, round, names, run*turnsARun, all); err != nil {
			return nil, err
		}
	}
	comparisons := make([]gate.Comparison, len(names))
	for i, s := range all {
		comparisons[i] = open[i].FromRatios(s.old, s.changed, s.ratio, s.control)
	}
	return comparisons, nil
}

// round adds one sample of each benchmark, from fresh processes: where a process
// happens to lie in memory can change its speed for as long as it lives.
func (p *Pair) round(ctx context.Context, number int, names []string, turns int, all []samples) error {
	programs, err := p.relink(ctx)
	if err != nil {
		return err
	}
	var workers [sides]*process
	for side, program := range programs {
		w, err := start(ctx, nil, program)
		if err != nil {
			return err
		}
		defer w.stop()
		workers[side] = w
	}
	counts, err := warmUp(workers, names)
	if err != nil {
		return err
	}
	for _, w := range workers {
		pin(w.command.Process.Pid, number)
	}
	for i, name := range names {
		times, err := takeTurns(workers, name, turns, counts[i])
		if err != nil {
			return err
		}
		s, perSet := &all[i], 1e-9/float64(counts[i])
		s.old = append(s.old, stats.Median(times[oldSide])*perSet)
		s.changed = append(s.changed, stats.Median(times[newSide])*perSet)
		s.ratio = append(s.ratio, stats.Median(record.Ratios(times[newSide], times[oldSide])))
		s.control = append(s.control, stats.Median(record.Ratios(times[controlSide], times[oldSide])))
	}
	return nil
}

// warmUp has every worker load the benchmarks, and returns how many sets of each fill a turn, in fives.
func warmUp(workers [sides]*process, names []string) ([]int, error) {
	const probe = 5
	counts := make([]int, len(names))
	return counts, together(workers[:], func(side int, w *process) error {
		for i, name := range names {
			least := math.Inf(1)
			for range 2 {
				nanoseconds, err := w.askNumber("time", name, 0, probe)
				if err != nil {
					return err
				}
				least = min(least, nanoseconds)
			}
			if side == oldSide {
				counts[i] = probe * int(math.Ceil(float64(turnLength)/max(least, 100)))
			}
		}
		return nil
	})
}

// takeTurns returns each side's nanoseconds for each turn. Six turns go through every order of the sides.
func takeTurns(workers [sides]*process, name string, turns, sets int) (times [sides][]float64, err error) {
	for turn := range turns {
		step := 1 + turn/sides%2
		for place := range sides {
			side := (turn + place*step) % sides
			nanoseconds, err := workers[side].askNumber("time", name, turn*sets, sets)
			if err != nil {
				return times, err
			}
			times[side] = append(times[side], max(nanoseconds, 1))
		}
	}
	return times, nil
}
