package conformance

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/myopic-sched/myopic/kernel"
)

// The vectors come from an independent implementation of the search. They are
// decoded here, so that the suite depends on no reader of the product.
//
//go:embed search.jsonl.gz
var vectorFile []byte

const vectorCount = 240

type vector struct {
	problem *kernel.Problem
	options kernel.Options
	want    kernel.Outcome // the vectors do not say why a search gave up
}

func recordedVectors(s *subject) error {
	vectors, err := loadVectors()
	if err != nil {
		return err
	}
	if len(vectors) != vectorCount {
		return fmt.Errorf("there are %d, want %d", len(vectors), vectorCount)
	}
	for i, v := range vectors {
		err := s.expect(v.problem, v.options, func(got *kernel.Outcome) error {
			want := v.want
			if want.Stop != kernel.Found && got.Stop != kernel.Found {
				want.Stop = got.Stop
			}
			return compare(got, &want)
		})
		if err != nil {
			return fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	return nil
}

var loadVectors = sync.OnceValues(func() ([]vector, error) {
	text, err := gzip.NewReader(bytes.NewReader(vectorFile))
	if err != nil {
		return nil, err
	}
	var vectors []vector
	for lines := json.NewDecoder(text); lines.More(); {
		var r record
		r.Options.K, r.Options.Budget, r.Options.Backtracks = kernel.All, kernel.Unlimited, kernel.Unlimited // what null leaves
		if err := lines.Decode(&r); err != nil {
			return nil, err
		}
		v, err := r.vector()
		if err != nil {
			return nil, err
		}
		vectors = append(vectors, v)
	}
	return vectors, nil
})

// A record is one line of the file.
type record struct {
	Problem struct {
		Processors int
		Resources  map[string]int
		Tasks      []struct {
			Name                        string
			Arrival, Duration, Deadline int64
			Processors                  []int
			Exclusive, Shared           []string
		}
	}
	Options struct {
		K                          int
		Heuristic                  string
		Weight, Budget, Backtracks int64
	}
	Result struct {
		Found                   bool
		Evaluations, Backtracks int64
		Schedule                []struct {
			Task      string
			Start     int64
			Processor int `json:",string"`
			Instances map[string]int
		}
	}
}

func (r *record) vector() (vector, error) {
	p := r.problem()
	heuristic, err := kernel.ParseHeuristic(r.Options.Heuristic)
	v := vector{
		problem: p,
		options: kernel.Options{K: r.Options.K, Heuristic: heuristic, Weight: r.Options.Weight, Budget: r.Options.Budget, Backtracks: r.Options.Backtracks},
		want:    kernel.Outcome{Evaluations: r.Result.Evaluations, Backtracks: r.Result.Backtracks},
	}
	if r.Result.Found {
		v.want.Stop = kernel.Found
	}
	schedule := &v.want.Schedule
	for _, entry := range r.Result.Schedule {
		task := slices.IndexFunc(p.Tasks, func(t kernel.Task) bool { return t.Name == entry.Task })
		schedule.Placements = append(schedule.Placements, kernel.Placement{Task: task, Processor: entry.Processor, Start: entry.Start})
		for _, u := range p.Tasks[task].Uses {
			if instance, ok := entry.Instances[p.Resources[u.Resource()].Name]; ok {
				schedule.Holdings = append(schedule.Holdings, kernel.Holding{Task: task, Resource: u.Resource(), Instance: instance})
			}
		}
	}
	return v, err
}

func (r *record) problem() *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(r.Problem.Processors)}
	names := slices.Sorted(maps.Keys(r.Problem.Resources))
	for _, name := range names {
		p.Resources = append(p.Resources, kernel.Resource{Name: name, Instances: r.Problem.Resources[name]})
	}
	for _, t := range r.Problem.Tasks {
		task := kernel.Task{Name: t.Name, Arrival: t.Arrival, Duration: t.Duration, Deadline: t.Deadline, Processors: t.Processors}
		for _, name := range t.Exclusive {
			task.Uses = append(task.Uses, kernel.Exclusive(slices.Index(names, name)))
		}
		for _, name := range t.Shared {
			task.Uses = append(task.Uses, kernel.Shared(slices.Index(names, name)))
		}
		p.Tasks = append(p.Tasks, task)
	}
	return p
}
