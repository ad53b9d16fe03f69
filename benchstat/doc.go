// Package benchstat compares measurements in Go's benchmark format, with the
// statistics of golang.org/x/perf.
//
// [WriteTables] prints a run for a person to read, and [Report] makes a page of
// tables and plots from one. A [Gate] decides whether a change is a regression,
// in two files of results or in any Go module, and finds the commits that made one.
//
// The file current.txt, in this folder, is the run that the results page shows.
package benchstat
