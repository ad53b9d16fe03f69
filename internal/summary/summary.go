// Package summary writes a result for a person to read in a terminal.
package summary

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/internal/analysis"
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

// Write describes r, a result for the valid problem p, whose file also had the
// columns or fields that are ignored. Its first word is the verdict.
// Charts fit the width, or 80 columns if width is 0. A table is wider if
// it must be, because times are never cut.
func Write(w io.Writer, p *kernel.Problem, r kernel.Result, ignored []string, width int) error {
	if width <= 0 {
		width = defaultWidth
	}
	s := summary{p: p, r: r, width: min(max(width, leastWidth), mostWidth)}
	s.paragraph(r.Status.String() + ": " + size(p))
	s.fact("reason", plaintext.Escape(r.Reason))
	s.fact("ignored", plaintext.Escape(strings.Join(ignored, ", ")))
	s.method()
	switch {
	case r.HasSchedule():
		s.schedule()
	case r.Status == kernel.Infeasible:
		s.conflict()
	default:
		s.out.WriteString("\n")
		s.paragraph("No schedule was found, and none is ruled out.")
	}
	if note := RepeatNote(p, r); note != "" {
		s.out.WriteString("\n" + note + "\n")
	}
	_, err := io.WriteString(w, s.out.String())
	return err
}

func size(p *kernel.Problem) string {
	text := plaintext.Count(len(p.Tasks), "task") + " on " + plaintext.Count(len(p.Processors), "processor")
	var shared []string
	if len(p.Resources) > 0 {
		shared = append(shared, plaintext.Count(len(p.Resources), "resource"))
	}
	if len(p.Pools) > 0 {
		shared = append(shared, plaintext.Count(len(p.Pools), "pool"))
	}
	if shared != nil {
		text += ", with " + strings.Join(shared, " and ")
	}
	return text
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
	if r.Variant != "" && r.K > 0 { // the paper's search does not run on the wider model
		s.fact("search", fmt.Sprintf("variant %s, path %v, k %d: %s, %s", r.Variant, r.Path, r.K,
			plaintext.Count(r.Evaluations, "evaluation"), plaintext.Count(r.Backtracks, "backtrack")))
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
	return s.p.Unit.Instant(t.Deadline)
}

// holds lists what a task takes: its pools, its exclusive resources, and then its shared ones.
func (s *summary) holds(task int, demands *analysis.Demands, name func(resource int) string) []string {
	var held, shared []string
	for _, need := range demands.Needs(task) {
		held = append(held, plaintext.Escape(s.p.Pools[need.Pool].Name)+" "+strconv.FormatInt(need.Amount, 10))
	}
	for _, u := range s.p.Tasks[task].Uses {
		if u.IsShared() {
			shared = append(shared, name(u.Resource()))
		} else {
			held = append(held, name(u.Resource()))
		}
	}
	if shared != nil {
		shared[0] = "shared: " + shared[0]
	}
	return append(held, shared...)
}

// taskNames lists the first few of some tasks, and counts the rest.
func (s *summary) taskNames(tasks []int) string {
	var names []string
	for _, task := range tasks[:min(len(tasks), sampleSize)] {
		names = append(names, plaintext.Shorten(plaintext.TaskName(s.p, task), widestName))
	}
	if more := len(tasks) - len(names); more > 0 {
		names = append(names, "+"+plaintext.Number(more)+" more")
	}
	return strings.Join(names, ", ")
}

func (s *summary) table(title string, t table) {
	if s.p.Unit.Name != "" {
		title += ", in " + plaintext.Escape(s.p.Unit.Name)
	}
	s.out.WriteString("\n" + title + ":\n")
	t.write(&s.out, s.width)
}
