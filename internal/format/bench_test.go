package format_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/myopic-sched/myopic/bench/generator"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
)

func openText(b *testing.B, name string, text []byte) *format.File {
	file, err := format.New(name, bytes.NewReader(text), format.Options{})
	if err != nil {
		b.Fatal(err)
	}
	return file
}

func benchmarkReading(b *testing.B, name string, text []byte, tasks int) {
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if input, err := openText(b, name, text).Problem(); err != nil || len(input.Problem.Tasks) != tasks {
			b.Fatalf("%d tasks were not read: %v", tasks, err)
		}
	}
}

// BenchmarkGateReadLines reads the paper's sets as JSON Lines, as one worker of a batch does.
func BenchmarkGateReadLines(b *testing.B) {
	sets, err := generator.Sets(generator.Defaults().WithPaperSizes(), 1, 300)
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
		file := openText(b, "sets.jsonl", text)
		reader := file.NewLineReader()
		for line := range file.Lines() {
			if _, err := reader.Read(line); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func BenchmarkGateReadJobSet(b *testing.B) {
	const jobs, tasks, period = 5000, 50, 1_000_000
	text := []byte(jobSetHeader)
	for i := range jobs {
		arrival := i / tasks * period
		text = fmt.Appendf(text, "%d,%d,%d,%[3]d,500,%d,%d,1\n", i%tasks, i/tasks, arrival, 1000+i, arrival+period)
	}
	benchmarkReading(b, "jobs.csv", text, jobs)
}

// graph returns a problem in which each task but the first follows five earlier ones.
func graph(count int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	text := []byte(`{"processors":8,"tasks":[{"name":"step0","duration":1}`)
	for i := 1; i < count; i++ {
		text = fmt.Appendf(text, `,{"name":"step%d","duration":%d,"after":["step%d"`, i, 1+random.IntN(100), random.IntN(i))
		for range 4 {
			text = fmt.Appendf(text, `,"step%d"`, random.IntN(i))
		}
		text = append(text, "]}"...)
	}
	return append(text, "]}"...)
}

func BenchmarkGateReadGraph(b *testing.B) { benchmarkReading(b, "graph.json", graph(2000), 2000) }

func BenchmarkReadLargeGraph(b *testing.B) {
	for _, count := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("tasks=", count), func(b *testing.B) { benchmarkReading(b, "graph.json", graph(count), count) })
	}
}
