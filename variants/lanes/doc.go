// Package lanes holds the benchmarks of the solver's restarts, which run many myopic
// descents at once. Each path is timed beside a yardstick in C:
//
//	go test -bench . ./variants/lanes
//
// The restarts themselves, and their conformance suite, are in internal/solver/restarts.
package lanes
