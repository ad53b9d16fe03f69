package gobench

import (
	"slices"
	"time"
)

const (
	mostIterations = 1e9 // as in package testing
	mostGrowth     = 10  // from one try to the next
	// A benchmark that stops its timer may take far longer than it reports. Up to this many times as long is borne.
	mostUntimed = 20
)

// Seconds returns the least time for one iteration, or 0 if the benchmark withholds its time.
func (r Result) Seconds() float64 {
	if times := r.Values["sec/op"]; len(times) > 0 {
		return slices.Min(times)
	}
	return 0
}

// Calibrate returns how many iterations take about the given time, and the result of the last try.
func Calibrate(length time.Duration, run func(iterations int) (Result, error)) (int, Result, error) {
	iterations := 1
	r, err := run(iterations)
	for setUp := r.Elapsed; err == nil && r.Elapsed-setUp < mostUntimed*length; {
		wanted := min(length.Seconds()/r.Seconds(), mostIterations)
		if wanted < 2*float64(iterations) {
			return max(1, int(wanted)), r, nil
		}
		iterations = int(min(wanted, mostGrowth*float64(iterations)))
		r, err = run(iterations)
	}
	return iterations, r, err
}

// Outlast raises a count of iterations until it outweighs any set-up that the benchmark
// has left inside its timer, which would hide a change in the loop. The sign of such
// a set-up is that more iterations each take less time.
func Outlast(iterations int, run func(iterations int) (Result, error)) (int, Result, error) {
	const (
		growth  = 4
		cheaper = 0.85 // a set-up of a fifth of the whole gives this
		enough  = time.Second
	)
	r, err := run(iterations)
	for err == nil && r.Elapsed < enough && iterations <= mostIterations/growth {
		longer, err := run(growth * iterations)
		if err != nil || longer.Seconds() >= cheaper*r.Seconds() {
			return iterations, r, err
		}
		iterations, r = growth*iterations, longer
	}
	return iterations, r, err
}
