package gate

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

// judgeCount gives the verdict on a count, if its samples leave no need for statistics.
func (c *Comparison) judgeCount(old, changed []float64) {
	if !c.Rule.Counted {
		return
	}
	if c.Rule.Better == Neither {
		c.judgeFixed(old, changed)
		return
	}
	apart := slices.Min(changed) > slices.Max(old) || slices.Max(changed) < slices.Min(old)
	if !(steady(old, c.Old) && steady(changed, c.New) || c.Rule.Exact && apart) {
		return
	}
	c.settle(Pass, "ok")
	worsening := c.Rule.Worsening(c.Ratio).Center
	margin := c.Rule.Allowance*math.Abs(c.Old) + c.Rule.Slack
	switch {
	case math.Abs(c.New-c.Old) <= margin:
	case worsening < 1:
		c.Why = "better"
	default:
		c.settle(Fail, c.movement())
	}
}

// judgeFixed judges a figure that should not change either way.
func (c *Comparison) judgeFixed(old, changed []float64) {
	low, high := slices.Min(old), slices.Max(old)
	margin := c.Rule.Allowance * math.Abs(c.Old)
	odd := slices.IndexFunc(changed, func(v float64) bool { return v < low-margin || v > high+margin })
	// A mean may waver with the length of the run. Then only a gap counts.
	overlaps := low < high && slices.Min(changed) <= high && slices.Max(changed) >= low
	switch {
	case odd < 0 || overlaps:
		c.settle(Pass, "ok")
	case c.Unit == record.Answers:
		c.settle(Fail, "the answers changed")
	default:
		c.settle(Fail, fmt.Sprintf("%s changed from %s to %s", c.Unit, exactly(c.Old), exactly(changed[odd])))
	}
}

func (c *Comparison) settle(verdict Verdict, why string) {
	r := ratio(c.New, c.Old)
	c.Ratio = record.Estimate{Center: r, Low: r, High: r}
	c.Certain, c.Verdict, c.Why = true, verdict, why
}

func (c *Comparison) movement() string {
	verb := "rose"
	if c.New < c.Old {
		verb = "fell"
	}
	text := fmt.Sprintf("%s %s from %s to %s", c.Unit, verb, exactly(c.Old), exactly(c.New))
	if c.Rule.Allowance > 0 && c.Old != 0 {
		text += " (" + Change(c.Ratio.Center) + ")"
	}
	return text
}

// steady reports whether samples all equal their median, but for one outlier among enough others.
func steady(samples []float64, median float64) bool {
	const enough = 5
	outliers := 0
	for _, v := range samples {
		if v != median {
			outliers++
		}
	}
	return outliers == 0 || outliers == 1 && len(samples) >= enough
}

func exactly(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
