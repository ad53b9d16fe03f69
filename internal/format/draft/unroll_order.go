package draft

import (
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// orderJobs turns the order between tasks into one between their jobs.
func (u *unrolled) orderJobs() {
	count := 0
	for _, edge := range u.laid.Order {
		count += u.runs[edge.After].count
	}
	u.order = slices.Grow(u.order, count)
	for _, edge := range u.laid.Order {
		before, after := u.runs[edge.Before], u.runs[edge.After]
		for job := range after.count {
			switch {
			case before.series == nil:
				u.follow(edge, 0, job, 0)
			case after.series != nil && after.series.period == before.series.period:
				u.followSameNumber(edge, job)
			default:
				u.followLatest(edge, job)
			}
		}
	}
}

// follow puts a job of edge.After behind one of edge.Before, so many rounds earlier.
func (u *unrolled) follow(edge kernel.Precedence, before, after int, rounds int64) {
	edge.Before = u.runs[edge.Before].first + before
	edge.After = u.runs[edge.After].first + after
	edge.Rounds = int32(min(max(rounds, -math.MaxInt32), math.MaxInt32))
	u.order = append(u.order, edge)
}

func (u *unrolled) followSameNumber(edge kernel.Precedence, job int) {
	if job < u.runs[edge.Before].count {
		u.follow(edge, job, job, 0)
	} else {
		u.noteUnordered(edge, job)
	}
}

// followLatest puts a job behind the predecessor's last job that arrives no later.
func (u *unrolled) followLatest(edge kernel.Precedence, job int) {
	before, after := u.runs[edge.Before].series, u.runs[edge.After].series
	latest := before.lastBy(u.releaseOf(edge.After, job))
	if latest >= 0 && before.jobs > 0 {
		u.follow(edge, int(min(latest, before.jobs-1)), job, 0)
	}
	if latest >= 0 && latest < before.jobs {
		return
	}
	if after == nil || !u.fillsRound(before) {
		if latest < 0 || before.jobs == 0 {
			u.noteUnordered(edge, job)
		}
		return
	}
	// The job meant is one of another round, in a table that repeats.
	within := (latest%before.jobs + before.jobs) % before.jobs
	u.follow(edge, int(within), job, (within-latest)/before.jobs)
}

// releaseOf returns when a job is due to arrive. A strict layout and a lenient one
// must order the same jobs, so both round it up.
func (u *unrolled) releaseOf(task, job int) int64 {
	s := u.runs[task].series
	if s == nil {
		return u.releases[task]
	}
	return s.release.Up + s.period.times(int64(job)).Up
}

// lastBy returns the number of the last job that arrives by a time, as if the
// series ran for ever in both directions.
func (s *series) lastBy(time int64) int64 {
	if time >= s.release.Up {
		return s.period.in(time - s.release.Up).Down
	}
	return -s.period.in(s.release.Up - time).Up
}

func (u *unrolled) noteUnordered(edge kernel.Precedence, job int) {
	if !u.unordered {
		u.unordered = true
		u.note("%.80q does not wait for %.80q, which has no job for it to follow within the horizon",
			u.jobs[u.runs[edge.After].first+job].Name, u.laid.Tasks[edge.Before].Name)
	}
}
