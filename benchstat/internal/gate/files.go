package gate

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

var errNoMatch = errors.New("no benchmark matches the filter")

// Files compares two recorded runs. The filter, if not nil, selects benchmarks by name.
func Files(oldPath, newPath string, filter *regexp.Regexp, limits Limits) (*Report, error) {
	old, err := record.Open(oldPath)
	if err != nil {
		return nil, err
	}
	changed, err := record.Open(newPath)
	if err != nil {
		return nil, err
	}
	for _, f := range []*record.File{old, changed} {
		f.Benchmarks = slices.DeleteFunc(f.Benchmarks, func(b *record.Benchmark) bool { return !selects(filter, b.Name) })
	}
	if len(old.Benchmarks) == 0 {
		return nil, errNoMatch
	}
	r := &Report{Limits: limits}
	if was, now := old.Config[countedWith], changed.Config[countedWith]; was != now && was != "" {
		r.note("instructions were not compared: they were counted with %s, and now with %s", was, cmp.Or(now, "nothing (is valgrind installed?)"))
		for _, b := range old.Benchmarks {
			delete(b.Samples, instructions)
		}
	}
	if err := r.match(old, changed); err != nil {
		return nil, err
	}
	for _, key := range []string{"cpu", "cpu-model", "cpu-count", "go-version"} {
		if was, now := old.Config[key], changed.Config[key]; was != now && was != "" && now != "" && !limits.ExactOnly {
			r.note("the runs differ in %s (%s, then %s), which changes times by itself", key, was, now)
		}
	}
	if r.compareExact(old, changed); len(r.Exact) > 0 || limits.ExactOnly {
		return r, nil
	}
	for _, was := range old.Benchmarks {
		if len(was.Samples[record.Time]) == 0 {
			return nil, fmt.Errorf("%s gives no time for %q", old.Name, was.Name)
		}
		r.Timings = append(r.Timings, independent(was.Name, was.Samples[record.Time], changed.Counterpart(was).Samples[record.Time]))
	}
	judge(r.Timings, len(r.Timings), limits.Time)
	if slices.ContainsFunc(r.Timings, func(t Timing) bool {
		return t.Verdict == Fail && strings.Contains(t.Name, "/variant="+record.Yardstick+"/")
	}) {
		r.note("%s slowed too, and it is not Go: suspect the machine, and use --base, which measures both sides at once", record.Yardstick)
	}
	return r, nil
}

func selects(filter *regexp.Regexp, name string) bool {
	return filter == nil || filter.MatchString("Benchmark"+name)
}
