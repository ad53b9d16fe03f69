package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// RepeatNote says whether a schedule of periodic tasks can run again and again.
// It is empty for any other result.
func RepeatNote(p *kernel.Problem, r kernel.Result) string {
	if p.Cycle == nil || !r.HasSchedule() {
		return ""
	}
	length := plaintext.Time(p.Unit, p.Cycle.Length)
	if r.Repeats {
		return fmt.Sprintf("This table can repeat every %s as it stands.", length)
	}
	obstacle := plaintext.Escape(r.RepeatObstacle)
	return fmt.Sprintf("This table cannot repeat every %s as it stands: %s.", length, obstacle)
}

// periodic gives each processor's load, and each periodic task's response.
func (s *summary) periodic() {
	var loads []string
	span := float64(analysis.Span(s.p, &s.r))
	for q, busy := range analysis.Busy(s.p, s.r.Schedule) {
		loads = append(loads, plaintext.Percent(float64(busy), span)+" on "+s.processorName(q))
	}
	if len(loads) > 1 && len(loads) <= mostListed {
		s.fact("load", strings.Join(loads, ", "))
	}

	series, responses := s.p.Cycle.Series, analysis.Responses(s.p, s.r.Schedule)
	var listed []int
	for i := range series {
		if responses[i].Jobs > 0 {
			listed = append(listed, i)
		}
	}
	title := "The periodic tasks"
	if len(listed) > mostListed {
		share := func(i int) float64 { return float64(responses[i].Worst) / float64(series[i].Period) }
		slices.SortStableFunc(listed, func(a, b int) int { return cmp.Compare(share(b), share(a)) })
		listed = listed[:sampleSize]
		title += " that respond latest in their periods"
	}
	t := table{columns: []column{
		{"task", names}, {"period", times}, {"jobs", times}, {"worst response", times}, {"start jitter", times},
	}}
	for _, i := range listed {
		format, r := s.p.Unit.Format, responses[i]
		t.add(nil, plaintext.Escape(series[i].Name), format(series[i].Period), plaintext.Number(r.Jobs),
			format(r.Worst), format(r.StartJitter))
	}
	if len(listed) > 0 {
		s.table(title, t)
	}
}
