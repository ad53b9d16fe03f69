package main

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/kernel"
)

func report(rows []row) string {
	alone := chart.Table{Header: []string{"Problems", "Tasks", "Answered", "Median", "Worst"}}
	beside := chart.Table{Header: []string{"Problems", "Count", "auto answered", "CP-SAT answered", "auto median", "CP-SAT median", "Ratio", "Losses"}}
	makespans := chart.Table{Header: []string{"Problem", "Tasks", "Best known", "auto", "Its bound", "Its time", "CP-SAT", "Its bound", "Its time"}}
	var losses []string
	for _, r := range rows {
		if losses = append(losses, r.losses()...); r.minimize {
			makespans.Rows = append(makespans.Rows, r.makespanCells())
			continue
		}
		times := sortedTimes(r.ours)
		alone.Rows = append(alone.Rows, []string{
			r.name, r.sizes(), fmt.Sprintf("%d of %d", len(times), len(r.ours)), quantile(r.ours, 0.5, autoLimit.Seconds()), quantile(r.ours, 1, autoLimit.Seconds()),
		})
		if len(r.theirs) > 0 {
			beside.Rows = append(beside.Rows, r.comparisonCells())
		}
	}
	parts := []string{
		"# auto and CP-SAT",
		fmt.Sprintf("Written by `scripts/remake-auto DATA` on %s, %s. Each solver has one worker, and CP-SAT is a WebAssembly build.\n"+
			"[What biases the comparison](auto.md#beside-cp-sat).", cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), runtime.GOARCH), runtime.Version()),
	}
	section := func(title, intro string, t chart.Table) {
		if len(t.Rows) > 0 {
			parts = append(parts, "## "+title, intro, strings.TrimSpace(t.Markdown()))
		}
	}
	section("auto alone", fmt.Sprintf("A limit of %v for each problem. Generated sets are the first of seed %d.", autoLimit, seed), alone)
	section("Side by side", fmt.Sprintf("The first problems of each row above. auto has %v, and CP-SAT %v. The ratio is of the medians.\n"+
		"A loss is a problem that CP-SAT answered sooner, or alone.", autoLimit, peerLimit), beside)
	section("Least makespan", fmt.Sprintf("Test scheduling, with %v for each solver. Percentages are above the best known makespan.", minimizingLimit), makespans)
	if len(beside.Rows) > 0 {
		parts = append(parts, "## Losses", cmp.Or(strings.Join(losses, "\n"), "None in this run."))
	}
	return strings.Join(parts, "\n\n") + "\n"
}

func (r row) sizes() string {
	least, most := kernel.MaxTasks, 0
	for _, p := range r.problems {
		least, most = min(least, len(p.Tasks)), max(most, len(p.Tasks))
	}
	if least == most {
		return fmt.Sprint(most)
	}
	return fmt.Sprintf("%d to %d", least, most)
}

func (r row) comparisonCells() []string {
	ours, ratio := r.ours[:len(r.theirs)], "–"
	ourTimes, theirTimes := sortedTimes(ours), sortedTimes(r.theirs)
	if middle := rank(len(ours), 0.5); middle < len(ourTimes) && middle < len(theirTimes) {
		ratio = fmt.Sprintf("%.0f", theirTimes[middle]/ourTimes[middle])
	} else if middle < len(ourTimes) {
		ratio = fmt.Sprintf("over %.0f", peerLimit.Seconds()/ourTimes[middle])
	}
	return []string{
		r.name, fmt.Sprint(len(ours)), fmt.Sprint(len(ourTimes)), fmt.Sprint(len(theirTimes)),
		quantile(ours, 0.5, autoLimit.Seconds()), quantile(r.theirs, 0.5, peerLimit.Seconds()), ratio, fmt.Sprint(len(r.losses())),
	}
}

func (r row) makespanCells() []string {
	best := r.published.Makespan
	cells := []string{r.name, r.sizes(), fmt.Sprint(best)}
	for _, answers := range [][]answer{r.ours, r.theirs} {
		switch {
		case len(answers) == 0:
			cells = append(cells, "not run", "–", "–")
		case !answers[0].is(kernel.Feasible):
			cells = append(cells, "none", "–", seconds(answers[0].Seconds))
		default:
			a := answers[0]
			cells = append(cells, fmt.Sprintf("%d (%+.2f%%)", a.Makespan, 100*float64(a.Makespan-best)/float64(best)), fmt.Sprint(a.LowerBound), seconds(a.Seconds))
		}
	}
	return cells
}

// losses describes each problem on which CP-SAT did better.
func (r row) losses() (lines []string) {
	for k, b := range r.theirs {
		a := r.ours[k]
		proved := func(x answer) bool { return !x.is(kernel.Unknown) && x.Makespan == x.LowerBound }
		var how string
		switch {
		case b.is(kernel.Unknown):
			continue
		case a.is(kernel.Unknown):
			how = fmt.Sprintf("CP-SAT answered in %s, and auto did not", seconds(b.Seconds))
		case b.Makespan < a.Makespan || b.LowerBound > a.LowerBound:
			how = fmt.Sprintf("CP-SAT got %d with a bound of %d, and auto %d with %d", b.Makespan, b.LowerBound, a.Makespan, a.LowerBound)
		case proved(b) && b.Seconds < a.Seconds:
			how = fmt.Sprintf("%s; CP-SAT took %s, and auto %s", b.Status, seconds(b.Seconds), seconds(a.Seconds))
		default:
			continue
		}
		lines = append(lines, fmt.Sprintf("- %s, number %d (%d tasks): %s.", r.name, k, len(r.problems[k].Tasks), how))
	}
	return lines
}

// sortedTimes returns the times of the problems that were answered.
func sortedTimes(answers []answer) (times []float64) {
	for _, a := range answers {
		if !a.is(kernel.Unknown) {
			times = append(times, a.Seconds)
		}
	}
	slices.Sort(times)
	return times
}

func rank(count int, share float64) int { return min(int(share*float64(count)), count-1) }

// quantile counts a problem with no answer as slower than any other.
func quantile(answers []answer, share, limit float64) string {
	if times, at := sortedTimes(answers), rank(len(answers), share); at < len(times) {
		return seconds(times[at])
	}
	return "over " + seconds(limit)
}

func seconds(s float64) string {
	if s < 0.9995 {
		return fmt.Sprintf("%.3g ms", 1000*s)
	}
	return fmt.Sprintf("%.3g s", s)
}
