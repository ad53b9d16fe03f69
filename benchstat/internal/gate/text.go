package gate

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// Text returns the findings for a terminal. The last line is the verdict.
func (r *Report) Text() string {
	word, sentence := r.conclusion()
	text := r.Remarks() + word + ": " + sentence + "\n"
	if table := r.table(Comparison.worthShowing); len(table.Rows) > 0 {
		return record.Columns(table) + "\n" + text
	}
	return text
}

// Remarks returns the notes, the faults and the profiles, for a terminal.
func (r *Report) Remarks() string {
	var text strings.Builder
	for _, remark := range r.remarks() {
		text.WriteString(remark.kind + ": " + remark.text + "\n")
		for _, line := range remark.details {
			text.WriteString("    " + line + "\n")
		}
	}
	return text.String()
}

// worthShowing leaves out the counts that have nothing to say, but for those of instructions.
func (c Comparison) worthShowing() bool {
	return !c.Rule.Counted || !strings.HasPrefix(c.Why, "ok") || c.Unit == Instructions
}

func (r *Report) table(include func(Comparison) bool) chart.Table {
	label := r.labeller()
	t := chart.Table{Header: []string{"Benchmark", "Old", "New", "Change", "Interval", "Same code", "p", "Verdict"}}
	for _, c := range r.Comparisons {
		if !include(c) {
			continue
		}
		value := record.Formatter(plaintext.Escape(c.Unit))
		row := []string{label(c.ID), value(c.Old), value(c.New), Change(c.Ratio.Center), "", "", "", c.Why}
		if !c.Certain && c.Ratio.Known() {
			copy(row[4:], []string{Interval(c.Ratio), Interval(c.Control), chance(c.P)})
		} else if c.Verdict == Fail {
			row[len(row)-1] = strings.ToUpper(c.Direction())
		}
		t.Rows = append(t.Rows, row)
	}
	return record.DropEmptyColumns(t)
}

func chance(p float64) string {
	if math.IsNaN(p) {
		return ""
	}
	return fmt.Sprintf("%.2g", p)
}

// A remark is a line under the table, with any lines that explain it. It is safe to print.
type remark struct {
	kind, text string
	details    []string
}

func (r *Report) remarks() []remark {
	var all []remark
	add := func(kind, text, details string) {
		next := remark{kind: kind, text: plaintext.Escape(text)}
		for line := range strings.Lines(details) {
			next.details = append(next.details, plaintext.Escape(strings.TrimRight(strings.ReplaceAll(line, "\t", " "), "\n")))
		}
		all = append(all, next)
	}
	label := r.labeller()
	if r.Base != "" {
		add("Note", "the base is "+checkout.Short(r.Base), "")
	}
	for _, note := range r.Notes {
		add("Note", note, "")
	}
	for _, id := range r.Added {
		add("Note", label(id)+" is new, so it has nothing to be compared with", "")
	}
	for _, f := range r.Faults {
		kind := map[Verdict]string{Pass: "Note", Inconclusive: "Note", Faulty: "Error", Fail: "Regression"}[f.Verdict]
		add(kind, strings.TrimSpace(label(f.ID)+" "+f.Why), f.Output)
	}
	for _, c := range r.Comparisons {
		if c.Certain && c.Verdict == Fail {
			add("Regression", label(c.ID)+": "+c.Why, "")
		}
	}
	for _, p := range r.Profiles {
		add("Profile", label(p.ID)+" is drawn in "+p.Picture+", and its allocations beside that", p.Summary())
	}
	return all
}

// Err returns the error that goes with the verdict [Faulty], or nil.
func (r *Report) Err() error {
	if r.Verdict() != Faulty {
		return nil
	}
	var lines []string
	for _, remark := range r.remarks() {
		if remark.kind == "Error" {
			lines = append(lines, remark.text)
		}
	}
	const most = 3
	if len(lines) > most {
		lines = append(lines[:most], fmt.Sprintf("and %d more", len(lines)-most))
	}
	return errors.New(strings.Join(lines, "\n"))
}

// conclusion returns the verdict as a word, and a sentence that explains it.
func (r *Report) conclusion() (word, sentence string) {
	verdict := r.Verdict()
	sentence = r.explain(verdict)
	if r.Limits.ExactOnly {
		sentence += " Times were not judged."
	}
	return strings.ToUpper(verdict.String()), sentence
}

func (r *Report) explain(verdict Verdict) string {
	benchmarks := map[record.ID]bool{}
	onlyTimesFail, oneThreshold := true, true
	for _, c := range r.Comparisons {
		benchmarks[c.ID] = true
		onlyTimesFail = onlyTimesFail && (c.Verdict != Fail || c.Unit == record.Time && !c.Certain)
		oneThreshold = oneThreshold && (c.Unit != record.Time || c.Rule.Threshold == r.Limits.Time)
	}
	all := plaintext.Count(len(benchmarks), "benchmark")
	count := len(r.Benchmarks(verdict))
	threshold := "the threshold"
	if oneThreshold {
		threshold = fmt.Sprintf("%.4g%%", 100*r.Limits.Time)
	}
	switch {
	case verdict == Faulty:
		return fmt.Sprintf("not every benchmark could be judged. Mend those named, or skip them in %s.", RulesFile)
	case verdict == Fail && count == 0:
		return "an answer is wrong."
	case verdict == Fail && onlyTimesFail:
		return fmt.Sprintf("%d of %s slowed by more than %s.", count, all, threshold)
	case verdict == Fail:
		return fmt.Sprintf("%d of %s got worse.", count, all)
	case len(benchmarks) == 0:
		return "nothing could be compared."
	case verdict == Inconclusive && count == 0:
		return fmt.Sprintf("none of %s got worse, but others could not be compared.", all)
	case verdict == Inconclusive:
		return fmt.Sprintf("%d of %s could not be judged. Allow more samples or time, or use a quieter machine.", count, all)
	case r.Limits.ExactOnly:
		return "what is exact agrees."
	}
	return fmt.Sprintf("what is exact agrees, and none of %s slowed by more than %s.", all, threshold)
}

// Change writes a ratio as a change in percent. It is empty if there is none to give.
func Change(ratio float64) string {
	if math.IsNaN(ratio) || ratio >= boundless {
		return ""
	}
	return fmt.Sprintf("%+.1f%%", 100*(ratio-1))
}

// Interval writes the ends of an estimated ratio, or nothing if it has none.
func Interval(e record.Estimate) string {
	if !e.Bounded() || e.High >= boundless {
		return ""
	}
	return Change(e.Low) + " to " + Change(e.High)
}
