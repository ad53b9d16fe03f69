package gantt

import (
	"cmp"
	"slices"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

// A level is how much of a pool is in use, from a time until the next level's.
type level struct {
	time, amount int64
}

// poolSection has a lane for each pool that some task takes from, with its use over time.
func (c *chart) poolSection() section {
	s := section{kind: poolLanes, title: string(poolLanes), loadTitle: "peak"}
	for i, bars := range c.poolBars() {
		if len(bars) == 0 {
			continue
		}
		pool := c.problem.Pools[i]
		l := lane{name: plaintext.Escape(pool.Name), rows: 1, levels: c.levels(bars), capacity: pool.Capacity}
		peak := slices.MaxFunc(l.levels, func(a, b level) int { return cmp.Compare(a.amount, b.amount) }).amount
		l.load = plaintext.Percent(float64(peak), float64(pool.Capacity))
		const perMille = 1000
		l.rank = int64(perMille * l.share(peak))
		s.lanes = append(s.lanes, l)
	}
	return s
}

// share returns an amount as a part of the lane's pool.
func (l *lane) share(amount int64) float64 { return float64(amount) / float64(max(l.capacity, 1)) }

// poolBars returns, by pool, a bar for each job that takes from it.
func (c *chart) poolBars() [][]bar {
	bars := make([][]bar, len(c.problem.Pools))
	for i := range c.jobs {
		for _, need := range c.demands.Needs(c.jobs[i].index) {
			if need.Amount > 0 && c.jobs[i].Duration > 0 {
				bars[need.Pool] = append(bars[need.Pool], bar{job: i, amount: need.Amount})
			}
		}
	}
	return bars
}

// levels adds up the amounts of some bars over time. The last level is 0.
func (c *chart) levels(bars []bar) (levels []level) {
	var changes []level
	for _, b := range bars {
		j := &c.jobs[b.job]
		changes = append(changes, level{max(j.start, 0), b.amount}, level{j.finish, -b.amount})
	}
	slices.SortFunc(changes, func(a, b level) int { return cmp.Compare(a.time, b.time) })
	var inUse, shown int64
	for i, change := range changes {
		inUse += change.amount
		if settled := i+1 == len(changes) || changes[i+1].time > change.time; settled && inUse != shown {
			levels = append(levels, level{change.time, inUse})
			shown = inUse
		}
	}
	return levels
}

// peaks divides the axis into columns, and returns the most that is in use within each.
func (a axis) peaks(levels []level, columns int) []int64 {
	column := func(t int64) int { return int(a.fraction(t)*float64(columns) + 0.5) }
	peaks := make([]int64, columns)
	for i := 1; i < len(levels); i++ {
		from := min(column(levels[i-1].time), columns-1)
		for x := from; x < max(column(levels[i].time), from+1); x++ {
			peaks[x] = max(peaks[x], levels[i-1].amount)
		}
	}
	return peaks
}

// contendedPools has a lane for each pool that cannot serve all the jobs at once.
func (c *chart) contendedPools() section {
	var lanes []lane
	for i, bars := range c.poolBars() {
		pool := c.problem.Pools[i]
		var asked float64
		for _, b := range bars {
			asked += float64(b.amount)
		}
		if asked > float64(pool.Capacity) {
			name := plaintext.Escape(pool.Name) + " ×" + plaintext.Number(pool.Capacity)
			lanes = append(lanes, lane{name: name, bars: bars, load: c.demand(bars, pool.Capacity)})
		}
	}
	return c.windowed(poolLanes, lanes)
}
