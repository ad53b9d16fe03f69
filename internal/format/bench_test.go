package format_test

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"testing"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/results"
)

// BenchmarkJobSet reads, solves and writes the largest public job set, and ten of
// it end to end. Each step is also given as a multiple of the time that
// encoding/csv takes to read the same file, in the same loop.
func BenchmarkJobSet(b *testing.B) {
	original, err := os.ReadFile(sharedData(b, "job-sets/knokko-jobsets/jobset-pe2-400MHz.csv"))
	if err != nil {
		b.Fatal(err)
	}
	for _, copies := range []int{1, 10} {
		path := filepath.Join(b.TempDir(), "jobs.csv")
		if err := os.WriteFile(path, repeatJobSet(b, original, copies), 0o666); err != nil {
			b.Fatal(err)
		}
		// A command starts with a cold heap, and a server has a warm one.
		b.Run(fmt.Sprint("heap=cold/copies=", copies), func(b *testing.B) { benchmarkSteps(b, path, debug.FreeOSMemory) })
		b.Run(fmt.Sprint("heap=warm/copies=", copies), func(b *testing.B) { benchmarkSteps(b, path, runtime.GC) })
	}
}

func benchmarkSteps(b *testing.B, path string, collect func()) {
	var yardstick, reading, solving, writing time.Duration
	timed := func(total *time.Duration, step func()) {
		began := time.Now()
		step()
		*total += time.Since(began)
	}
	var jobs int
	b.ReportAllocs()
	for b.Loop() {
		b.StopTimer()
		collect()
		timed(&yardstick, func() { readWithEncodingCSV(b, path) })
		collect()
		b.StartTimer()

		var input draft.Input
		var result myopic.Result
		timed(&reading, func() { input = mustOpen(b, path, format.Options{Processors: 1}) })
		timed(&solving, func() { result, _ = myopic.Solve(b.Context(), input.Problem, myopic.Options{}) })
		timed(&writing, func() { results.WriteJSON(bufio.NewWriterSize(io.Discard, 1<<16), input, result) })
		if result.Status != myopic.Feasible {
			b.Fatalf("the job set is %v: %s", result.Status, result.Reason)
		}
		jobs = len(input.Problem.Tasks)
	}
	b.ReportMetric(float64(jobs), "jobs")
	for name, total := range map[string]time.Duration{"read": reading, "solve": solving, "write": writing, "all": reading + solving + writing} {
		b.ReportMetric(float64(total)/float64(yardstick), name+"/csv")
	}
}

func readWithEncodingCSV(b *testing.B, path string) {
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	if _, err := csv.NewReader(file).ReadAll(); err != nil {
		b.Fatal(err)
	}
}

// repeatJobSet lays copies of a job set end to end in time.
func repeatJobSet(b *testing.B, text []byte, copies int) []byte {
	const jobID, arrivalMin, arrivalMax, deadline = 1, 2, 3, 6
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		b.Fatal(err)
	}
	number := func(cell string) int64 {
		n, _ := strconv.ParseInt(cell, 10, 64)
		return n
	}
	var span int64
	for _, row := range rows[1:] {
		span = max(span, number(row[deadline]))
	}
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	w.Write(rows[0])
	for range copies {
		w.WriteAll(rows[1:])
		for _, row := range rows[1:] {
			for column, step := range map[int]int64{jobID: int64(len(rows)), arrivalMin: span, arrivalMax: span, deadline: span} {
				row[column] = strconv.FormatInt(number(row[column])+step, 10)
			}
		}
	}
	return out.Bytes()
}

// BenchmarkLines reads a thousand of the paper's sets as JSON Lines, on one worker.
func BenchmarkLines(b *testing.B) {
	sets, err := generator.Sets(generator.Defaults().WithPaperSizes(), 1, 1000)
	if err != nil {
		b.Fatal(err)
	}
	var text []byte
	for _, set := range sets {
		text = jsonfile.Append(text, set)
	}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		file, err := format.New("sets.jsonl", bytes.NewReader(text), format.Options{})
		if err != nil {
			b.Fatal(err)
		}
		for _, err := range file.Problems() {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
