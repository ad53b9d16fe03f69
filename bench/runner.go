package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/bench/internal/yardstick"
)

// A Runner times jobs. Start from [DefaultRunner].
type Runner struct {
	Count   int           // the samples of each benchmark
	Sample  time.Duration // the least length of a sample, which goes round the sets a whole number of times
	MaxWork int64         // a cell is skipped if one descent takes more evaluations
	Command string        // recorded in the results, as the way to repeat them

	// Filter, if not nil, selects benchmarks by name.
	Filter *regexp.Regexp

	// Progress, if not nil, is called between samples.
	Progress func(done, total int, cell Cell)

	// Skipped, if not nil, is told what cannot run and why. The results say so too.
	Skipped func(note string)
}

// DefaultRunner takes enough samples for an interval, and keeps the plain variants within about a gigabyte.
func DefaultRunner() Runner {
	return Runner{Count: 10, Sample: 20 * time.Millisecond, MaxWork: 20_000_000}
}

// Run times the jobs and writes Go's benchmark format, a job at a time. The
// benchmarks of one job take turns, so that a slow spell of the machine falls on
// all of them. A wrong answer ends the run.
func (r Runner) Run(ctx context.Context, jobs []Job, out io.Writer) error {
	if r.Count < 1 || r.Sample <= 0 {
		return fmt.Errorf("%d samples of %v each: both must be above 0", r.Count, r.Sample)
	}
	s := &run{Runner: r, noted: map[string]bool{}}
	plan, err := s.plan(jobs)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(slices.Concat(plan...), entry.isYardstick) {
		if s.program, s.compileError = yardstick.Compile(ctx); s.program != nil {
			defer s.program.Remove()
		}
	}
	s.writeHeader()
	for _, entries := range plan {
		if err := s.job(ctx, entries); err != nil {
			return err
		}
		if _, err := io.WriteString(out, s.text.String()); err != nil {
			return err
		}
		s.text.Reset()
	}
	if s.measured == 0 {
		return errors.New("nothing was measured: every benchmark was skipped")
	}
	return nil
}

// A run is the state of one call of Run.
type run struct {
	Runner
	program      *yardstick.Program
	compileError error
	text         strings.Builder // not yet written
	noted        map[string]bool

	done, total, measured int // samples
}

// plan returns the benchmarks of each job that has any.
func (s *run) plan(jobs []Job) ([][]entry, error) {
	var plan [][]entry
	planned := map[entry]bool{}
	for _, j := range jobs {
		if err := j.validate(); err != nil {
			return nil, err
		}
		var entries []entry
		for _, e := range j.entries() {
			if !planned[e] && (s.Filter == nil || s.Filter.MatchString("Benchmark"+e.name())) {
				planned[e], entries = true, append(entries, e)
			}
		}
		if len(entries) > 0 {
			plan, s.total = append(plan, entries), s.total+len(entries)*s.Count
		}
	}
	if len(plan) == 0 {
		return nil, errors.New("no benchmark matches: check the filter, and that the suite has the variant; the C yardsticks have only a search")
	}
	return plan, nil
}

func (s *run) writeHeader() {
	// Notes are comments, which benchstat passes over.
	fmt.Fprintf(&s.text, "# command: %s\n# date: %s\n# revision: %s\n", strings.Join(strings.Fields(s.Command), " "), time.Now().UTC().Format(time.DateOnly), revision())
	if s.program != nil {
		fmt.Fprintf(&s.text, "# compiler: %s\n", s.program.Compiler)
	}
	fmt.Fprintf(&s.text, "goos: %s\ngoarch: %s\n%s%s", runtime.GOOS, runtime.GOARCH, Machine(), unitLines)
}

func (s *run) skip(what string, why error) {
	note := fmt.Sprintf("%s: %v", what, why)
	if s.noted[note] {
		return
	}
	s.noted[note] = true
	fmt.Fprintf(&s.text, "# skipped: %s\n", note)
	if s.Skipped != nil {
		s.Skipped(note)
	}
}

func (s *run) advance(samples int, c Cell) {
	if s.done += samples; s.Progress != nil {
		s.Progress(s.done, s.total, c)
	}
}

// A contender is a benchmark that is being timed.
type contender struct {
	entry
	timer  timer
	passes int
	lines  []string
}

func (s *run) job(ctx context.Context, entries []entry) (err error) {
	cell := entries[0].cell
	s.advance(0, cell)
	if err := cell.Within(s.MaxWork); err != nil {
		s.skip(cell.String(), err)
		s.advance(len(entries)*s.Count, cell)
		return nil
	}
	w, err := Load(ctx, cell)
	if err != nil {
		return err
	}
	field, err := s.enter(ctx, w, entries)
	defer func() {
		for _, c := range field {
			err = cmp.Or(err, c.timer.finish(ctx))
			s.text.WriteString(strings.Join(c.lines, ""))
		}
	}()
	if err != nil {
		return err
	}
	s.advance((len(entries)-len(field))*s.Count, cell)
	runtime.GC()
	return s.race(ctx, w, field)
}

// enter returns the entries that can run, each with its timer. They need finishing even after an error.
func (s *run) enter(ctx context.Context, w *Workload, entries []entry) ([]*contender, error) {
	var field []*contender
	for _, e := range entries {
		var t timer
		var err error
		if e.isYardstick() {
			if t, err = s.startYardstick(ctx, w, e); err != nil && ctx.Err() == nil {
				s.skip(e.variant, err)
				continue
			}
		} else if e, err = w.dropIdleCap(ctx, e); err == nil {
			if slices.ContainsFunc(field, func(c *contender) bool { return c.entry == e }) {
				continue
			}
			t, err = newTimer(ctx, w, e)
		}
		if err != nil {
			return field, cmp.Or(ctx.Err(), err)
		}
		field = append(field, &contender{entry: e, timer: t})
	}
	return field, nil
}

func (s *run) startYardstick(ctx context.Context, w *Workload, e entry) (timer, error) {
	if s.compileError != nil {
		return nil, s.compileError
	}
	process, err := s.program.Start(ctx, e.variant, w.sets, w.options)
	return &yardstickTimer{process, w, e}, err
}

// race takes the samples. Each round begins with a different contender.
func (s *run) race(ctx context.Context, w *Workload, field []*contender) error {
	for _, c := range field {
		once, _, err := c.timer.sample(ctx, 1)
		if err != nil {
			return err
		}
		length := float64(s.Sample)
		if c.op == Batch {
			length *= batchSampleFactor
		}
		c.passes = int(math.Ceil(length / float64(max(once, 1))))
	}
	facts, evaluations := w.Facts(), w.meanEvaluations()
	for round := range s.Count {
		for i := range field {
			c := field[(round+i)%len(field)]
			elapsed, more, err := c.timer.sample(ctx, c.passes)
			if err != nil {
				return err
			}
			ops := c.passes * w.Sets()
			perOp := float64(elapsed) / float64(ops)
			times := []Metric{{math.Round(perOp*100) / 100, "ns/op"}}
			if evaluations > 0 {
				times = append(times, Metric{perOp / evaluations, "ns/eval"})
			}
			c.lines = append(c.lines, resultLine(c.name(), ops, slices.Concat(times, facts, more)))
			s.measured++
			s.advance(1, c.cell)
		}
	}
	return nil
}
