// Package profiles shows where a variant spends its time and its allocations.
//
// [Take] profiles one [bench.Loop]. [Profile.Save] writes pprof's files, flame graphs
// as SVG, and pprof's interactive flame graphs as pages that need no server.
// [SaveDifference] does the same for the difference between two variants.
//
// The pictures in this folder are the current flame graphs, on the paper's sets.
package profiles
