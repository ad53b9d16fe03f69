package rounds

import (
	"context"
	"errors"
	"slices"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// errDropped says that a benchmark has stopped working. Its fault has been recorded.
var errDropped = errors.New("the benchmark stopped working")

func (c *Contest) run(ctx context.Context, e Entrant, id record.ID, iterations, repeats int) (gobench.Result, error) {
	result, err := c.Runner.Run(ctx, e, id, iterations, repeats)
	if fault, ok := errors.AsType[*gobench.Fault](err); ok {
		c.Faults[id] = Fault{fault, e.Side}
		return result, errDropped
	}
	return result, err
}

// runAll measures the entrants in turns if it can, and otherwise one after another.
func (c *Contest) runAll(ctx context.Context, s *series, entrants []Entrant) (results []gobench.Result, err error) {
	if !s.pace.alone {
		results, err = c.Runner.RunInTurns(ctx, entrants, s.ID, s.iterations, s.repeats)
		if _, faulty := errors.AsType[*gobench.Fault](err); !faulty {
			return results, err
		}
		s.pace.alone = true // it may need a port or a file to itself
	}
	results = make([]gobench.Result, len(entrants))
	for i, e := range entrants {
		if results[i], err = c.run(ctx, e, s.ID, s.iterations, s.repeats); err != nil {
			return nil, err
		}
	}
	return results, nil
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
	pace                       *pace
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
	p := c.paces[id]
	s := &series{ID: id, pace: p, layouts: layouts, declared: record.Units{}}
	s.iterations, s.tries, s.repeats = p.iterations, tries, min(repeats, p.mostRepeats)
	if p.slow {
		s.tries = 1
	}
	return s, nil
}

// addRound measures once more.
func (c *Contest) addRound(ctx context.Context, s *series) error {
	round := [parties]map[string][]float64{{}, {}, {}}
	for try := range s.tries {
		order, entrants := s.lineUp(try)
		results, err := c.runAll(ctx, s, entrants)
		if err != nil {
			return err
		}
		for place, party := range order {
			addSamples(round[party], results[place].Values)
			for _, line := range results[place].Units {
				s.declared.Declare(line)
			}
		}
	}
	s.rounds = append(s.rounds, round)
	return nil
}

func addSamples(to, from map[string][]float64) {
	for unit, values := range from {
		to[unit] = append(to[unit], values...)
	}
}

// lineUp returns the parties to a try of the next round, in order, and what each runs. Six tries
// go through every order, and the control never has the layout that the old side has.
func (s *series) lineUp(try int) (order []int, entrants []Entrant) {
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
		order = append(order, party)
		entrants = append(entrants, Entrant{side, s.layouts[layout%len(s.layouts)]})
	}
	return order, entrants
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
