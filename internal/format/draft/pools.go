package draft

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/kernel"
)

// pools hold amounts as they were written, until each pool's measure is known.
type pools struct {
	names
	capacities []Amount
	amounts    []Amount // by need
	opened     bool     // the user's pools are among them
}

// DeclarePool declares the next pool.
func (b *Builder) DeclarePool(name string, capacity Amount) error {
	given, isGiven := b.Pools[name]
	switch {
	case name == "":
		return errors.New("a pool's name is empty")
	case isGiven && given != capacity:
		return fmt.Errorf("--pool says that %.80q holds %v, and the file says %v: the flag is for files that give no capacity",
			name, given, capacity)
	case isGiven && b.pools.opened:
		return nil
	case b.pools.Find(name) >= 0:
		return fmt.Errorf("duplicate pool %.80q", name)
	case len(b.pools.Names) == kernel.MaxResources:
		return fmt.Errorf("too many pools: the limit is %d", kernel.MaxResources)
	}
	b.pools.add(name)
	b.pools.capacities = append(b.pools.capacities, capacity)
	return nil
}

// PoolNames returns the pools whose capacities the file or the user has given.
func (b *Builder) PoolNames() []string {
	b.openPools()
	return b.pools.Names
}

// openPools adds the user's pools to those of the file.
func (b *Builder) openPools() {
	if b.pools.opened || len(b.Pools) == 0 {
		return
	}
	b.pools.opened = true
	for _, name := range slices.Sorted(maps.Keys(b.Pools)) {
		if b.pools.Find(name) < 0 {
			b.pools.add(name)
			b.pools.capacities = append(b.pools.capacities, b.Pools[name])
		}
	}
}

func (b *Builder) addNeeds(task int, needs []Need) error {
	b.openPools()
	b.pools.stamp++
	for _, need := range needs {
		pool := b.pools.Find(need.Pool)
		switch {
		case pool < 0:
			return b.unknownPool(need.Pool)
		case b.pools.repeated(pool):
			return fmt.Errorf("it needs pool %.80q twice", need.Pool)
		case !need.Amount.IsZero():
			b.problem.Needs = append(b.problem.Needs, kernel.Need{Task: task, Pool: pool})
			b.pools.amounts = append(b.pools.amounts, need.Amount)
		}
	}
	return checkUses(int64(len(b.problem.Needs)))
}

func (b *Builder) unknownPool(name string) error {
	if hint := suggest.Hint(name, b.pools.Names); hint != "" {
		return fmt.Errorf("unknown pool %.80q%s", name, hint)
	}
	return fmt.Errorf(`unknown pool %.80q: give its capacity under "pools", or with --pool %.80q`, name, name+"=AMOUNT")
}

// settlePools turns the amounts of each pool into whole numbers.
func (b *Builder) settlePools() error {
	b.openPools()
	if len(b.pools.Names) == 0 {
		return nil
	}
	measures := make([]measure, len(b.pools.Names))
	needed := make([]bool, len(b.pools.Names))
	for k, need := range b.problem.Needs {
		measures[need.Pool].include(b.pools.amounts[k])
		needed[need.Pool] = true
	}
	for pool, name := range b.pools.Names {
		if err := b.settleCapacity(name, b.pools.capacities[pool], &measures[pool]); err != nil {
			return err
		}
		if _, isGiven := b.Pools[name]; isGiven && !needed[pool] {
			b.Warn("--pool has no effect on %.80q: no task needs it", name)
		}
	}
	for k := range b.problem.Needs {
		need := &b.problem.Needs[k]
		var fits bool
		if need.Amount, fits = measures[need.Pool].steps(b.pools.amounts[k]); !fits {
			return b.errorIn(need.Task, fmt.Errorf("its need of %v passes the limit of 2^52", b.pools.amounts[k]))
		}
	}
	return nil
}

func (b *Builder) settleCapacity(name string, capacity Amount, m *measure) error {
	m.include(capacity)
	if m.bare && m.unit != 0 {
		if m.mixed {
			return fmt.Errorf("the amounts of pool %.80q have several units, and some have none: give each its unit", name)
		}
		b.Warn("amounts of pool %.80q that have no unit are taken to be in %s, like the others", name, sizes[m.unit].name)
	}
	steps, fits := m.steps(capacity)
	if !fits || steps > kernel.MaxSpan {
		return fmt.Errorf("pool %.80q holds %v, which passes the limit of 2^52 of its smallest step", name, capacity)
	}
	if step := m.step(); step != "" {
		b.Warn("pool %.80q is counted in %s", name, step)
	}
	b.problem.Pools = append(b.problem.Pools, kernel.Pool{Name: name, Capacity: steps})
	return nil
}
