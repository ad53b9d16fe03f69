// Package stages holds the benchmarks of "myopic solve" from file to output.
//
// BenchmarkStage times each stage alone: read, validate, order and pack, search,
// check and write. BenchmarkProcess takes the CPU time of the built command, start-up
// included, and with -against the ratio to another build that runs in turn with it:
//
//	go test ./bench/stages -bench Process -against /path/to/old/myopic
package stages
