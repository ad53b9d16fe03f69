package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// common returns the answers of a and b to the problems that both have met.
func common(a, b []answer) (inA, inB []answer) {
	byDigest := make(map[string]answer)
	for _, y := range b {
		byDigest[y.Digest] = y
	}
	for _, x := range a {
		if y, found := byDigest[x.Digest]; found {
			inA = append(inA, x)
			inB = append(inB, y)
		}
	}
	return inA, inB
}

// contradictions describes each answer that another run, or a known answer, rules out.
func contradictions(runs []*run) (lines []string) {
	for i, r := range runs {
		against := func(source string, theirs []answer) {
			ours, theirs := common(r.Answers, theirs)
			for k, a := range ours {
				if b := theirs[k]; a.refutes(b) || b.refutes(a) {
					lines = append(lines, fmt.Sprintf("%s, %s: %s says %s, but %s says %s",
						r.Family, a.Problem, r.label(), a.describe(r.Goal), source, b.describe(r.Goal)))
				}
			}
		}
		against("the known answer", r.Known)
		for _, other := range runs[:i] {
			against(other.label(), other.Answers)
		}
	}
	return lines
}

// losses describes each problem on which the rival did better.
func losses(r, rival *run) (lines []string) {
	ours, theirs := common(r.Answers, rival.Answers)
	for k, a := range ours {
		if b := theirs[k]; b.beats(a, r.Goal) {
			lines = append(lines, fmt.Sprintf("%s, %s: %s %s, %s %s",
				r.Family, a.Problem, r.label(), a.describe(r.Goal), rival.label(), b.describe(r.Goal)))
		}
	}
	return lines
}

// beats reports whether a has the better schedule, or else settles the problem alone or sooner.
func (a answer) beats(b answer, g goal) bool {
	switch {
	case a.Scheduled != b.Scheduled:
		return a.Scheduled
	case a.Cost != b.Cost:
		return a.Cost < b.Cost
	}
	return a.settles(g) && (!b.settles(g) || a.Seconds < b.Seconds)
}

func count(answers []answer, counts func(answer) bool) (n int) {
	for _, a := range answers {
		if counts(a) {
			n++
		}
	}
	return n
}

func (r *run) settled() int {
	return count(r.Answers, func(a answer) bool { return a.settles(r.Goal) })
}

func (r *run) infeasible() int {
	return count(r.Answers, func(a answer) bool { return a.is(kernel.Infeasible) })
}

// quantile returns a time to settle a problem. One that was left open takes for ever.
func quantile(answers []answer, g goal, share float64) float64 {
	times := make([]float64, len(answers))
	for i, a := range answers {
		times[i] = math.Inf(1)
		if a.settles(g) {
			times[i] = a.Seconds
		}
	}
	slices.Sort(times)
	return times[min(int(share*float64(len(times))), len(times)-1)]
}

func (r *run) timeAt(share float64) string {
	if time := quantile(r.Answers, r.Goal, share); !math.IsInf(time, 1) {
		return seconds(time)
	}
	return ">" + seconds(r.Limit.Seconds())
}

// ratio says how many times sooner r is than the rival, by their medians on the same problems.
func ratio(r, rival *run) string {
	ours, theirs := common(r.Answers, rival.Answers)
	if len(ours) == 0 {
		return "–"
	}
	ourMedian, theirMedian := quantile(ours, r.Goal, 0.5), quantile(theirs, r.Goal, 0.5)
	switch ourOpen, theirOpen := math.IsInf(ourMedian, 1), math.IsInf(theirMedian, 1); {
	case ourOpen && theirOpen:
		return "–"
	case ourOpen:
		return "<" + twoDigits(theirMedian/r.Limit.Seconds())
	case theirOpen:
		return ">" + twoDigits(rival.Limit.Seconds()/ourMedian)
	}
	return twoDigits(theirMedian / ourMedian)
}

// excess returns the mean percentage by which r's costs pass the least of the
// references, and notes the problems for which r has no schedule.
func (r *run) excess(references []answer) string {
	least := make(map[string]int64)
	for _, a := range references {
		if cost, found := least[a.Digest]; a.Scheduled && (!found || a.Cost < cost) {
			least[a.Digest] = a.Cost
		}
	}
	var sum float64
	var scheduled int
	for _, a := range r.Answers {
		if a.Scheduled {
			scheduled++
			sum += 100 * float64(a.Cost-least[a.Digest]) / max(1, math.Abs(float64(least[a.Digest])))
		}
	}
	switch {
	case scheduled == 0:
		return "none"
	case scheduled < len(r.Answers):
		return fmt.Sprintf("%.2f%% (%d/%d)", sum/float64(scheduled), scheduled, len(r.Answers))
	}
	return fmt.Sprintf("%.2f%%", sum/float64(scheduled))
}

// references returns the best known costs of a family, or else those of all its runs.
func references(runs []*run) []answer {
	var known, found []answer
	for _, r := range runs {
		known = append(known, r.Known...)
		found = append(found, r.Answers...)
	}
	if slices.ContainsFunc(known, func(a answer) bool { return a.Scheduled }) {
		return known
	}
	return found
}

func twoDigits(x float64) string {
	if x < 10 {
		return fmt.Sprintf("%.2g", x)
	}
	step := math.Pow(10, math.Floor(math.Log10(x))-1)
	return fmt.Sprintf("%.0f", math.Round(x/step)*step)
}

func seconds(s float64) string {
	switch {
	case s < 0.995e-3:
		return twoDigits(s*1e6) + "µs"
	case s < 0.995:
		return twoDigits(s*1e3) + "ms"
	}
	return twoDigits(s) + "s"
}
