// Package summary writes a result for a person to read in a terminal.
package summary

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/internal/gantt"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	defaultWidth = 80
	leastWidth   = 40
	mostWidth    = 160

	mostListed = 60 // a schedule or a conflict of more tasks is summarised
	sampleSize = 10 // the rows in a summary's table
)

// Write describes r, a result for the valid problem p. Its first word is the
// verdict. Charts fit the width, or 80 columns if width is 0. A table is wider if
// it must be, because times are never cut.
func Write(w io.Writer, p *kernel.Problem, r kernel.Result, width int) error {
	if width <= 0 {
		width = defaultWidth
	}
	s := summary{p: p, r: r, width: min(max(width, leastWidth), mostWidth)}
	size := plaintext.Count(len(p.Tasks), "task") + " on " + plaintext.Count(len(p.Processors), "processor")
	if len(p.Resources) > 0 {
		size += ", with " + plaintext.Count(len(p.Resources), "resource")
	}
	s.paragraph(r.Status.String() + ": " + size)
	s.fact("reason", plaintext.Escape(r.Reason))
	s.method()
	switch r.Status {
	case kernel.Feasible:
		s.schedule()
	case kernel.Infeasible:
		s.conflict()
	default:
		s.out.WriteString("\n")
		s.paragraph("No schedule was found, and none is ruled out.")
	}
	_, err := io.WriteString(w, s.out.String())
	return err
}

type summary struct {
	p     *kernel.Problem
	r     kernel.Result
	width int
	out   strings.Builder
}

func (s *summary) paragraph(text string) {
	for _, line := range plaintext.Wrap(text, s.width) {
		s.out.WriteString(line + "\n")
	}
}

// fact writes a labelled value, unless it is empty. It is never wrapped, so that
// grep finds it whole.
func (s *summary) fact(label, value string) {
	if value != "" {
		fmt.Fprintf(&s.out, "%-12s %s\n", label, value)
	}
}

func (s *summary) method() {
	r := s.r
	if r.Method != "" {
		s.fact("method", r.Method+", in "+roughly(r.Elapsed).String())
	}
	if r.Variant != "" {
		s.fact("search", fmt.Sprintf("variant %s, path %v, k %d: %s, %s",
			r.Variant, r.Path, r.K, plaintext.Count(r.Evaluations, "evaluation"), plaintext.Count(r.Backtracks, "backtrack")))
	}
}

// roughly rounds d to three digits.
func roughly(d time.Duration) time.Duration {
	step := time.Nanosecond
	for d/step >= 1000 {
		step *= 10
	}
	return d.Round(step)
}

func (s *summary) chart() {
	s.out.WriteString("\n")
	_ = gantt.WriteText(&s.out, s.p, s.r, s.width) // a strings.Builder cannot fail
}

func (s *summary) time(ticks int64) string { return plaintext.Time(s.p.Unit, ticks) }

// deadline is a table's cell for the deadline of t.
func (s *summary) deadline(t *kernel.Task) string {
	if t.NoDeadline {
		return none
	}
	return s.p.Unit.Format(t.Deadline)
}

func (s *summary) conflict() {
	tasks := s.r.Conflict
	switch count := plaintext.Count(len(tasks), "task"); {
	case len(tasks) == 0:
		return
	case len(tasks) == 1:
		s.fact("conflict", count+", which cannot be scheduled even alone")
	case s.r.Minimal:
		s.fact("conflict", count+", minimal: without any one, the others can be scheduled")
	default:
		s.fact("conflict", count+", not proved minimal: fewer may conflict too")
	}
	if len(tasks) > mostListed {
		tasks = tasks[:sampleSize]
	}
	t := table{columns: []column{{"task", names}, {"processor", names}, {"arrival", times}, {"duration", times}, {"deadline", times}}}
	for _, i := range tasks {
		task := &s.p.Tasks[i]
		t.add(s.holds(task, func(r int) string { return plaintext.Escape(s.p.Resources[r].Name) }),
			plaintext.TaskName(s.p, i), gantt.EligibleName(s.p, task), s.p.Unit.Format(task.Arrival), s.p.Unit.Format(task.Duration), s.deadline(task))
	}
	s.table("The conflict", t)
	if more := len(s.r.Conflict) - len(tasks); more > 0 {
		s.paragraph("and " + plaintext.Number(more) + " more. For all of them, add --format json or --gantt FILE.html.")
	} else {
		s.chart()
	}
}

// holds lists the resources of t, exclusive ones first.
func (s *summary) holds(t *kernel.Task, name func(resource int) string) []string {
	var exclusive, shared []string
	for _, u := range t.Uses {
		if u.IsShared() {
			shared = append(shared, name(u.Resource()))
		} else {
			exclusive = append(exclusive, name(u.Resource()))
		}
	}
	if shared != nil {
		shared[0] = "shared: " + shared[0]
	}
	return append(exclusive, shared...)
}

func (s *summary) table(title string, t table) {
	if s.p.Unit.Name != "" {
		title += ", in " + plaintext.Escape(s.p.Unit.Name)
	}
	s.out.WriteString("\n" + title + ":\n")
	t.write(&s.out, s.width)
}
