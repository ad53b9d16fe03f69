package kernel

import "math"

// Adaptive holds the weights of the paper's rule for choosing k.
type Adaptive struct{ W1, W2, W3 float64 }

// PaperAdaptive returns the weights that the paper chose.
func PaperAdaptive() Adaptive { return Adaptive{7, 10, 10} }

// K returns W1 + W2 × max(0, 0.3 - laxity) + W3 × max(0, useP - 0.3), rounded to
// the nearest integer, halves up, and at least 1.
func (a Adaptive) K(laxity, useP float64) int {
	// The nudge rounds 7.5 up even when binary fractions make it 7.4999….
	const nudge = 1e-9
	k := a.W1 + a.W2*max(0, 0.3-laxity) + a.W3*max(0, useP-0.3)
	return int(min(max(math.Round(k+nudge), 1), MaxTasks))
}

// Estimate guesses the generator's R and Use_P for a problem that did not come
// from the generator.
//
// R compares the latest deadline with the least time that the work needs: the
// load of the busiest processor, or an even share of the whole.
//
// Use_P is the chance that a task asks for a resource, and the generator drops
// requests that conflict. So the estimate is roughly the Use_P at which the
// generator would grant the share of requests that p shows.
func Estimate(p *Problem) (laxity, useP float64) {
	var few [64]int64 // keeps a small problem off the heap
	pinned := few[:]
	if len(p.Processors) > len(few) {
		pinned = make([]int64, len(p.Processors))
	}
	var work, busiest, latest int64
	var tasks, uses, shared int
	earliest := int64(math.MaxInt64)
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if t.Duration == 0 {
			continue
		}
		tasks++
		work += t.Duration
		busiest = max(busiest, t.Duration)
		earliest, latest = min(earliest, t.Arrival), max(latest, t.Deadline)
		if len(t.Processors) == 1 {
			pinned[t.Processors[0]] += t.Duration
			busiest = max(busiest, pinned[t.Processors[0]])
		}
		uses += len(t.Uses)
		for _, u := range t.Uses {
			shared += int(u & 1)
		}
	}
	if tasks == 0 {
		return 0, 0
	}
	needed := max(float64(busiest), float64(work)/float64(len(p.Processors)))
	laxity = max(0, float64(latest-earliest)/needed-1)
	if uses == 0 {
		return laxity, 0
	}
	granted := float64(uses) / float64(tasks) / float64(len(p.Resources))
	sharing := float64(shared) / float64(uses)
	// A request is granted unless a task on another processor holds the
	// resource in a conflicting mode.
	others := float64(min(len(p.Processors), tasks) - 1)
	free := 1 - others*granted*(1-float64(sharing*sharing))*conflictOverlap
	if free <= granted {
		return laxity, 1
	}
	return laxity, granted / free
}

// conflictOverlap discounts for shared holders that overlap, and so block a
// resource once between them.
const conflictOverlap = 0.95
