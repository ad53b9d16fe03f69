package gate

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// ErrNoMatch is the error if the limits select no benchmark.
var ErrNoMatch = errors.New("no benchmark matches the filter, or all are skipped")

// CountedWith is the key of the configuration line that holds all else that a count
// of instructions depends on. Two files' counts are compared only if it agrees.
const CountedWith = "counted-with"

// Files compares two recorded runs.
func Files(oldPath, newPath string, limits Limits) (*Report, error) {
	old, err := record.Open(oldPath)
	if err != nil {
		return nil, err
	}
	changed, err := record.Open(newPath)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(old.Benchmarks, func(b *record.Benchmark) bool { return limits.Selects(b.ID) }) {
		return nil, ErrNoMatch
	}
	r := &Report{Limits: limits}
	r.compareMachines(old, changed)
	r.CompareFiles(old, changed)
	judge(r.Comparisons)
	if slices.ContainsFunc(r.Comparisons, func(c Comparison) bool {
		return c.Verdict == Fail && c.Unit == record.Time && strings.Contains(c.Name, "/variant="+record.Yardstick+"/")
	}) {
		r.Note("%s slowed too, and it is not Go: suspect the machine, and use --base, which measures both sides at once",
			record.Yardstick)
	}
	return r, nil
}

func (r *Report) compareMachines(old, changed *record.File) {
	if was, now := old.Config[CountedWith], changed.Config[CountedWith]; was != now && was != "" {
		r.Note("instructions were not compared: they were counted with %s, and now with %s",
			was, cmp.Or(now, "nothing (is valgrind installed?)"))
		for _, b := range old.Benchmarks {
			delete(b.Samples, Instructions)
		}
	}
	for _, key := range []string{"cpu", "cpu-model", "cpu-count", "go-version"} {
		if was, now := old.Config[key], changed.Config[key]; was != now && was != "" && now != "" && !r.Limits.ExactOnly {
			r.Note("the runs differ in %s (%s, then %s), which changes times by itself", key, was, now)
		}
	}
}

// CompareFiles compares what both runs have, and names what only one has.
func (r *Report) CompareFiles(old, changed *record.File) {
	declared := maps.Clone(old.Units)
	maps.Copy(declared, changed.Units)
	counterparts := record.Match(old, changed)
	matched := map[*record.Benchmark]bool{}
	for _, was := range old.Benchmarks {
		now := counterparts[was]
		matched[now] = true
		if !r.Limits.Selects(was.ID) {
			continue
		}
		if now == nil {
			r.Fault(was.ID, "is in %s but missing from %s", old.Name, changed.Name)
			continue
		}
		for _, unit := range record.SortedUnits(was.Samples) {
			rule, judged := r.Limits.Rule(was.ID, unit, declared)
			if judged && len(now.Samples[unit]) == 0 {
				r.Fault(was.ID, "has %s in %s but not in %s", unit, old.Name, changed.Name)
			} else if judged {
				subject := Subject{ID: was.ID, Unit: unit, Rule: rule}
				r.Comparisons = append(r.Comparisons, subject.Independent(was.Samples[unit], now.Samples[unit]))
			}
		}
	}
	for _, now := range changed.Benchmarks {
		if !matched[now] && r.Limits.Selects(now.ID) {
			r.Added = append(r.Added, now.ID)
		}
	}
	for _, f := range []*record.File{old, changed} {
		for _, name := range f.Failures {
			if id := (record.ID{Name: strings.TrimPrefix(name, "Benchmark")}); id.Name == name || r.Limits.Selects(id) {
				r.Fault(id, "failed in the run that wrote %s", f.Name)
			}
		}
	}
}
