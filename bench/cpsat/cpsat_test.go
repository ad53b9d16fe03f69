package main

import (
	"context"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// A replay is a solver that gives fixed results.
type replay []string

func (r replay) version() string { return "9.9" }

func (r replay) stop() {}

func (r replay) solve(_ context.Context, problems []problem, _ terms) (results [][]byte, err error) {
	for i := range problems {
		results = append(results, []byte(r[i]))
	}
	return results, nil
}

// toys are problems of two tasks on one processor, which take 3 and 4 ticks.
func toys(g goal, count int, known answer) family {
	draw := func(d dice) document {
		doc := document{Processors: 1}
		doc.add(task{Duration: 3, Deadline: 8})
		doc.add(task{Duration: 4, Deadline: d.between(100, 1e9)})
		return doc
	}
	return family{name: "toys", goal: g, limit: time.Second, sample: count, peerSample: count, source: drawn(draw, known)}
}

const (
	open       = `{"status":"unknown","seconds":1}`
	impossible = `{"status":"infeasible","seconds":1}`
)

// scheduled returns a result in which the second task starts at a given time.
func scheduled(start, fields string) string {
	return `{"status":"feasible",` + fields + `,"schedule":[{"task":"t0","start":0,"processor":"0"},` +
		`{"task":"t1","start":` + start + `,"processor":"0"}]}`
}

func TestThePageCountsOpenProblemsAsSlow(t *testing.T) {
	found := func(seconds string) string { return scheduled("3", `"seconds":`+seconds) }
	s := settings{results: t.TempDir(), workers: 1}
	families := []family{toys(meetDeadlines, 3, knownFeasible)}
	// Each solver runs alone, so the second meets the first through the kept runs.
	for _, e := range []entrant{
		{autoName, replay{found("0.002"), open, found("0.001")}},
		{peerName, replay{found("0.001"), found("0.6"), open}},
	} {
		if err := s.compare(t.Context(), io.Discard, families, []entrant{e}); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "page.md")
	if err := writePage(path, s.results, families); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	for _, want := range []string{"| toys | 2ms 2/3 | 600ms 2/3 | 300 |", "| 2+2 |", "CP-SAT 9.9"} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

func TestFaultsFailTheRun(t *testing.T) {
	valid := scheduled("3", `"seconds":1`)
	best := scheduled("3", `"makespan":7,"lower_bound":7`)
	for _, c := range []struct {
		want          string
		goal          goal
		known         answer
		first, second string
	}{
		{"contradiction", meetDeadlines, answer{}, valid, impossible},
		{"contradiction", meetDeadlines, answer{}, impossible, valid},
		{"the known answer", meetDeadlines, knownFeasible, open, impossible},
		{"contradiction", leastMakespan, answer{}, best, scheduled("4", `"makespan":8,"lower_bound":8`)},
		{"its schedule costs 8", leastMakespan, answer{}, best, scheduled("4", `"makespan":7,"lower_bound":7`)},
		{"the schedule is wrong", meetDeadlines, answer{}, valid, scheduled("2", `"seconds":1`)},
		{"the schedule is wrong", meetDeadlines, answer{}, valid, `{"status":"feasible"}`},
	} {
		s := settings{results: t.TempDir(), workers: 1}
		entrants := []entrant{{"a", replay{c.first}}, {"b", replay{c.second}}}
		err := s.compare(t.Context(), io.Discard, []family{toys(c.goal, 1, c.known)}, entrants)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s and %s: got %v, want %q", c.first, c.second, err, c.want)
		}
	}
}

func TestExcessIsOverTheBestKnown(t *testing.T) {
	cost := func(digest string, cost int64) answer { return answer{Digest: digest, Scheduled: true, Cost: cost} }
	r := &run{
		Answers: []answer{cost("a", 110), cost("b", 192), {Digest: "c"}},
		Known:   []answer{cost("a", 100), cost("b", 200), cost("c", 1)},
	}
	if got := r.excess(references([]*run{r})); got != "3.00% (2/3)" {
		t.Errorf("the excess is %s", got)
	}
}

func TestASampleCoversTheRange(t *testing.T) {
	if got := spread(16)[:4]; !slices.Equal(got, []int{0, 8, 4, 12}) {
		t.Errorf("the first four of sixteen are %v", got)
	}
}

func TestAPlantedTableHasNoOverlap(t *testing.T) {
	d := dice{rand.New(rand.NewPCG(1, 0))}
	var table []slot
	for table == nil {
		table = plantTable(d)
	}
	taken := make([]bool, slices.Max(strictPeriods))
	busy := 0
	for _, s := range table {
		for start := s.offset; start < int64(len(taken)); start += s.period {
			for tick := start; tick < start+s.duration; tick++ {
				if taken[tick] {
					t.Fatalf("two tasks run at %d", tick)
				}
				taken[tick] = true
				busy++
			}
		}
	}
	if load := float64(busy) / float64(len(taken)); load < 0.69 || load > 0.71 {
		t.Errorf("the load is %v", load)
	}
}
