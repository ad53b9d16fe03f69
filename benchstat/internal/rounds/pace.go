package rounds

import (
	"context"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A pace is how one benchmark is run.
type pace struct {
	iterations  int
	mostRepeats int           // in one process
	slow        bool          // it takes so long that one sample is steady enough
	long        bool          // it has been lengthened, since short samples missed some of its cost
	sample      time.Duration // at most this, with whatever it does outside its timer
	alone       bool          // its processes cannot take turns
}

const (
	slowProcess = time.Second / 2
	// A process with costly samples takes only as many as fit in this time, but at least fewestRepeats.
	usualProcess  = 100 * time.Millisecond
	fewestRepeats = 2 // the first sample warms the heap
)

// calibrate chooses the pace. Both sides run the same count of iterations, so the slower decides it.
func (c *Contest) calibrate(ctx context.Context, id record.ID) (*pace, error) {
	p := &pace{}
	on := func(side Side, repeats int) func(int) (gobench.Result, error) {
		return func(iterations int) (gobench.Result, error) {
			result, err := c.run(ctx, Entrant{side, c.ScreeningLayouts()[0]}, id, iterations, repeats)
			p.alone = p.alone || result.Logged // it would wait for its turn in the middle of a sample
			return result, err
		}
	}
	iterations, last, err := gobench.Calibrate(c.Length, on(New, 1))
	if err != nil || last.Elapsed >= slowProcess {
		return slowPace(iterations), err
	}
	// If the old side is far slower, one iteration of it says so before many are asked for.
	if last, err = on(Old, fewestRepeats)(1); err != nil {
		return nil, err
	}
	if last.Seconds()*float64(iterations) > slowProcess.Seconds() {
		fewer, _, err := gobench.Calibrate(c.Length, on(Old, 1))
		if err != nil {
			return nil, err
		}
		iterations = min(iterations, fewer)
	}
	p.iterations, last, err = gobench.Outlast(iterations, on(Old, fewestRepeats))
	if err != nil || last.Elapsed >= fewestRepeats*slowProcess {
		return slowPace(p.iterations), err
	}
	p.sample = last.Elapsed / fewestRepeats
	p.mostRepeats = fewestRepeats * max(1, int(usualProcess/max(last.Elapsed, 1)))
	return p, nil
}

// slowPace runs one process at a time, since such a benchmark may need much memory.
func slowPace(iterations int) *pace {
	return &pace{iterations: iterations, mostRepeats: 1, slow: true, alone: true}
}
