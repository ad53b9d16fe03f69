package rounds

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A pace is how one benchmark is run.
type pace struct {
	iterations int
	slow       bool // it takes so long that one sample is steady enough
}

// errDropped says that a benchmark has stopped working. Its fault has been recorded.
var errDropped = errors.New("the benchmark stopped working")

func (c *Contest) run(
	ctx context.Context, side Side, id record.ID, layout gobench.Layout, iterations, repeats int,
) (gobench.Result, error) {
	result, err := c.Runner.Run(ctx, side, id, layout, iterations, repeats)
	if fault, ok := errors.AsType[*gobench.Fault](err); ok {
		c.Faults[id] = Fault{fault, side}
		return result, errDropped
	}
	return result, err
}

// calibrate chooses the pace. Both sides run the same count of iterations, so the slower decides it.
func (c *Contest) calibrate(ctx context.Context, id record.ID) (pace, error) {
	const slow = time.Second / 2
	on := func(side Side, repeats int) func(int) (gobench.Result, error) {
		return func(iterations int) (gobench.Result, error) {
			return c.run(ctx, side, id, c.ScreeningLayouts()[0], iterations, repeats)
		}
	}
	iterations, last, err := gobench.Calibrate(c.Length, on(New, 1))
	if err != nil || last.Elapsed >= slow {
		return pace{iterations: iterations, slow: true}, err
	}
	// If the old side is far slower, one iteration of it says so before many are asked for.
	if last, err = on(Old, 2)(1); err != nil {
		return pace{}, err
	}
	if last.Seconds()*float64(iterations) > slow.Seconds() {
		fewer, _, err := gobench.Calibrate(c.Length, on(Old, 1))
		if err != nil {
			return pace{}, err
		}
		iterations = min(iterations, fewer)
	}
	iterations, last, err = gobench.Outlast(iterations, on(Old, 2))
	return pace{iterations: iterations, slow: last.Elapsed >= 2*slow}, err
}

// The parties to a round.
const (
	oldParty = iota
	newParty
	controlParty
	parties
)

// A series is the rounds of one benchmark so far.
type series struct {
	record.ID
	layouts                    []gobench.Layout
	iterations, tries, repeats int // a party starts a process for each try, and takes some samples in it

	rounds   [][parties]map[string][]float64 // each party's samples, by unit
	declared record.Units
}

func (c *Contest) newSeries(
	ctx context.Context, id record.ID, layouts []gobench.Layout, tries, repeats int,
) (*series, error) {
	if err := c.Runner.Link(ctx, []record.ID{id}, c.ScreeningLayouts()); err != nil {
		return nil, err
	}
	if _, known := c.paces[id]; !known {
		p, err := c.calibrate(ctx, id)
		if err != nil {
			return nil, err
		}
		c.paces[id] = p
	}
	s := &series{ID: id, layouts: layouts, iterations: c.paces[id].iterations, tries: tries, repeats: repeats}
	s.declared = record.Units{}
	if c.paces[id].slow {
		s.tries, s.repeats = 1, 1
	}
	return s, nil
}

// addRound measures once more. Six tries go through every order of the parties, and the
// control never has the layout that the old side has.
func (c *Contest) addRound(ctx context.Context, s *series) error {
	round := [parties]map[string][]float64{{}, {}, {}}
	for try := range s.tries {
		turn := len(s.rounds)*s.tries + try
		step := 1 + turn/parties%2
		for place := range parties {
			party := (turn + place*step) % parties
			side, layout := Old, len(s.rounds)+try
			switch party {
			case newParty:
				side = New
			case controlParty:
				layout += len(s.layouts) / 2
			}
			result, err := c.run(ctx, side, s.ID, s.layouts[layout%len(s.layouts)], s.iterations, s.repeats)
			if err != nil {
				return err
			}
			for unit, values := range result.Values {
				round[party][unit] = append(round[party][unit], values...)
			}
			for _, line := range result.Units {
				s.declared.Declare(line)
			}
		}
	}
	s.rounds = append(s.rounds, round)
	return nil
}

// figures returns each party's figure for each round in which all have one.
func (s *series) figures(subject gate.Subject) (figures [parties][]float64) {
	for _, round := range s.rounds {
		if slices.ContainsFunc(round[:], func(party map[string][]float64) bool { return party[subject.Unit] == nil }) {
			continue
		}
		for party := range parties {
			figures[party] = append(figures[party], figureOf(round[party][subject.Unit], subject.Rule))
		}
	}
	return figures
}

// figureOf sums up a party's samples in one round. An interruption or an unlucky layout
// only ever makes a time worse, so the best sample stands for them all. A count may err either way.
func figureOf(samples []float64, rule gate.Rule) float64 {
	sorted := slices.Sorted(slices.Values(samples))
	switch {
	case rule.Counted:
		return sorted[(len(sorted)-1)/2]
	case rule.Better == gate.Higher:
		return sorted[len(sorted)-1]
	}
	return sorted[0]
}
