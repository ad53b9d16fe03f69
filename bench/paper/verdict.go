package paper

import (
	"cmp"
	"fmt"
	"math"

	"github.com/myopic-sched/myopic/bench/sweep"
)

type verdict string

const (
	holds   verdict = "holds"
	fails   verdict = "fails"
	unclear verdict = "unclear" // the sample cannot tell
)

// A rule is what a claim requires of a quantity.
type rule struct {
	relation relation
	bound    float64
}

type relation string

const (
	equals relation = ""
	above  relation = "> "
	atMost relation = "≤ "
)

func (r rule) String() string { return fmt.Sprint(r.relation, r.bound) }

// What the paper's words are taken to mean, in percentage points.
var (
	better      = rule{above, 0}
	substantial = rule{above, 10}
	slight      = rule{atMost, 5}
	noWorse     = rule{above, -5}
	poor        = rule{atMost, 25}
)

func number(printed float64) rule { return rule{equals, printed} }

const (
	paperSets    = 1000 // behind each of the paper's numbers
	rounding     = 0.5  // it prints whole percentages
	widestMargin = 10   // past this, to agree with a number means little
)

// apply gives a verdict only if the whole interval gives it.
func (r rule) apply(e estimate, sets int64) verdict {
	var sure, ruledOut bool
	switch r.relation {
	case above:
		sure, ruledOut = e.low > r.bound, e.high <= r.bound
	case atMost:
		sure, ruledOut = e.high <= r.bound, e.low > r.bound
	case equals:
		// The paper's number is a sample too, so both errors count.
		both := math.Sqrt(1 + float64(sets)/paperSets)
		under, over := (e.value-e.low)*both+rounding, (e.high-e.value)*both+rounding
		ruledOut = r.bound < e.value-under || r.bound > e.value+over
		sure = !ruledOut && max(under, over) <= widestMargin
	}
	switch {
	case sure:
		return holds
	case ruledOut:
		return fails
	}
	return unclear
}

// A finding is a claim's quantity as measured in one setting.
type finding struct {
	claim
	estimate
	verdict verdict
}

// judge returns a finding for each claim, from the rows that lie in a grid, which
// have so many sets for each point.
func judge(t *sweep.Table, within sweep.Grid, sets int64) (findings []finding, err error) {
	at := probe{row: func(g sweep.Grid) sweep.Row {
		rows, missing := t.Select(within.With(g))
		if missing != nil {
			err = cmp.Or(err, missing)
			return sweep.Row{Outcomes: make([]bool, sets)}
		}
		return rows.Pool().Rows[0]
	}}
	for _, c := range claims {
		e := c.measure(at)
		findings = append(findings, finding{c, e, c.rule.apply(e, sets)})
	}
	return findings, err
}

// sameInBothModels judges the claim that the memory model changes no observation.
func sameInBothModels(local, shared []finding) finding {
	reversed, v := 0.0, holds
	for i, a := range local {
		switch b := shared[i]; {
		case a.rule.relation == equals: // the paper gives numbers for local memory alone
		case a.verdict == unclear || b.verdict == unclear:
			v = unclear
		case a.verdict != b.verdict:
			reversed++
		}
	}
	if reversed > 0 {
		v = fails
	}
	c := claim{figures: "all", says: "The same goes for shared memory", quantity: "claims in words whose verdict is reversed", rule: number(0)}
	return finding{c, exactly(reversed), v}
}

// claimedPoints returns every point that a claim looks at, by watching them look.
func claimedPoints() (points []sweep.Grid) {
	seen := map[string]bool{}
	at := probe{row: func(g sweep.Grid) sweep.Row {
		if !seen[g.String()] {
			seen[g.String()], points = true, append(points, g)
		}
		return sweep.Row{}
	}}
	for _, c := range claims {
		c.measure(at)
	}
	return points
}
