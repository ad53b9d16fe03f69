// Package bench times the variants of the search, side by side.
//
// A [Cell] names a family of task sets and the options of the search. [Load]
// draws its sets and works out the right answers, which gives a [Workload]. A
// [Loop] runs one variant round and round a workload and checks each answer; it
// is what "go test -bench", the profiler and the gate all time.
//
// A [Job] says what to time on one cell, and [Suite] returns the usual lists of
// jobs. [Runner.Run] interleaves the variants and the C yardsticks of each job, and
// writes Go's benchmark format, for package benchstat or the benchstat command.
package bench
