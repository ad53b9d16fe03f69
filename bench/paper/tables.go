package paper

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

func (e estimate) String() string {
	if e.low == e.high {
		return fixed(e.value, 0)
	}
	return fmt.Sprintf("%s (%s\u00a0to\u00a0%s)", fixed(e.value, 1), fixed(e.low, 1), fixed(e.high, 1))
}

// claimsTable sets the two readings of the deadlines side by side.
func (s *study) claimsTable(ofPaper, ours setting) chart.Table {
	t := chart.Table{Header: []string{"Figure", "The paper's claim", "Quantity", "Paper", "Measured", "Verdict", "Staggered (ours)", "Verdict"}}
	for i, a := range s.findings[ofPaper] {
		b := s.findings[ours][i]
		t.Rows = append(t.Rows, []string{a.figures, a.says, a.quantity, a.rule.String(), a.String(), string(a.verdict), b.String(), string(b.verdict)})
	}
	return t
}

// claimsData has a row for each claim in each setting.
func (s *study) claimsData() chart.Table {
	t := chart.Table{Header: []string{"figures", "claim", "quantity", "paper", "deadlines", "memory", "measured", "ci_low", "ci_high", "verdict"}}
	for _, in := range settings {
		for _, f := range s.findings[in] {
			t.Rows = append(t.Rows, []string{f.figures, f.says, f.quantity, f.rule.String(), in.deadlines, in.memory, fixed(f.value, 2), fixed(f.low, 2), fixed(f.high, 2), string(f.verdict)})
		}
	}
	return t
}

func fixed(v float64, digits int) string {
	if math.Abs(v) < math.Pow10(-digits)/2 {
		v = 0 // not -0.0
	}
	return strconv.FormatFloat(v, 'f', digits, 64)
}

func (s *study) verdictCounts() chart.Table {
	t := chart.Table{Header: []string{"Setting", "Hold", "Fail", "Unclear"}}
	for _, in := range settings {
		count := map[verdict]int{}
		for _, f := range s.findings[in] {
			count[f.verdict]++
		}
		t.Rows = append(t.Rows, []string{in.String(), strconv.Itoa(count[holds]), strconv.Itoa(count[fails]), strconv.Itoa(count[unclear])})
	}
	return t
}

func (s *study) summary() string {
	var out strings.Builder
	counts := s.verdictCounts()
	counts.Header[0] = "The paper's claims"
	for _, row := range append([][]string{counts.Header}, counts.Rows...) {
		fmt.Fprintf(&out, "%-42s %5s %5s %8s\n", row[0], row[1], row[2], row[3])
	}
	return out.String()
}

func (s *study) sample() string {
	return plaintext.Count(s.Runs, "run") + " of " + plaintext.Count(s.Sets, "set") + " a point"
}

func trialsData(trials []trial) chart.Table {
	t := chart.Table{Header: []string{"memory", "laxity", "use_p", "algorithm", "limit", "sets", "found", "success_ratio", "ci_low", "ci_high", "seconds_per_set"}}
	for _, r := range trials {
		low, high := r.Interval()
		t.Rows = append(t.Rows, []string{
			r.setting().memory, fmt.Sprint(r.sets.Laxity), fmt.Sprint(r.sets.UseP), r.algorithm, r.limit, fmt.Sprint(r.Sets), fmt.Sprint(r.Found),
			fixed(r.Ratio(), 6), fixed(low, 6), fixed(high, 6), fixed(r.secondsPerSet(), 9),
		})
	}
	return t
}
