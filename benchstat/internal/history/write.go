package history

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// A Step is a commit at which figures moved.
type Step struct {
	checkout.Commit
	Moves []Span
}

// Steps returns the steps, oldest first.
func (h *History) Steps() []Step {
	var steps []Step
	for place, commit := range h.Commits {
		step := Step{Commit: commit}
		for _, span := range h.Spans {
			if span.To == place && span.Verdict == gate.Fail {
				step.Moves = append(step.Moves, span)
			}
		}
		if len(step.Moves) > 0 {
			steps = append(steps, step)
		}
	}
	return steps
}

// alternatives returns the commits just before a step that were skipped, any of which may be its cause.
func (h *History) alternatives(step Step) []string {
	widest := slices.MinFunc(step.Moves, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	var hashes []string
	for _, commit := range h.Commits[widest.From+1 : widest.To] {
		hashes = append(hashes, commit.Hash)
	}
	return hashes
}

func (h *History) short(place int) string { return checkout.Short(h.Commits[place].Hash) }

func (h *History) table() chart.Table {
	const subjectWidth = 50
	label := record.Labeller(h.Benchmarks)
	t := chart.Table{Header: []string{"Commit", "Benchmark", "Before", "After", "Change", "Interval", "Step", "Subject"}}
	for _, step := range h.Steps() {
		for _, m := range step.Moves {
			value := record.Formatter(plaintext.Escape(m.Unit))
			interval := gate.Interval(m.Ratio)
			if m.Certain {
				interval = ""
			}
			t.Rows = append(t.Rows, []string{
				h.short(m.To), label(m.ID), value(m.Old), value(m.New), gate.Change(m.Ratio.Center), interval,
				m.Direction(), plaintext.Shorten(plaintext.Escape(step.Subject), subjectWidth),
			})
		}
	}
	return record.DropEmptyColumns(t)
}

// notes returns what a reader must know beside the steps. They are safe to print.
func (h *History) notes() []string {
	label := record.Labeller(h.Benchmarks)
	notes := append([]string{}, h.Remarks...)
	add := func(format string, args ...any) {
		notes = append(notes, plaintext.Escape(fmt.Sprintf(format, args...)))
	}
	for _, place := range slices.Sorted(maps.Keys(h.Skipped)) {
		add("%s was skipped: %s %s", h.short(place), label(h.Skipped[place].ID), h.Skipped[place].Why)
	}
	for _, step := range h.Steps() {
		if others := h.alternatives(step); len(others) > 0 {
			add("the step at %s may come from the %s just before it",
				checkout.Short(step.Hash), plaintext.Count(len(others), "skipped commit"))
		}
	}
	for _, s := range h.Gradual {
		add("%s moved by %s from %s to %s, in steps that are each within the threshold",
			label(s.ID), gate.Change(s.Ratio.Center), h.short(s.From), h.short(s.To))
	}
	for _, s := range h.Spans {
		if s.Verdict == gate.Inconclusive {
			add("%s could not be judged at %s: %s", label(s.ID), h.short(s.To), s.Why)
		}
	}
	for _, run := range h.uncovered() {
		add("no benchmark was compared over %s..%s", h.short(run[0]-1), h.short(run[1]))
	}
	for _, id := range h.Unmeasured {
		add("%s works at too few commits to be compared", label(id))
	}
	for _, id := range h.Unfinished {
		add("the time budget ran out before %s was finished", label(id))
	}
	return notes
}

func (h *History) conclusion() string {
	sentence := fmt.Sprintf("Found %s in %s, over %s.", plaintext.Count(len(h.Steps()), "step"),
		plaintext.Count(len(h.Commits)-1, "commit"), plaintext.Count(len(h.Benchmarks), "benchmark"))
	switch {
	case len(h.Unfinished) > 0:
		sentence += " Not everything could be judged: run it again to go on from here."
	case h.Verdict() == gate.Inconclusive:
		sentence += " Not everything could be judged."
	}
	return sentence
}

// Text returns the history for a terminal.
func (h *History) Text() string {
	var text strings.Builder
	if t := h.table(); len(t.Rows) > 0 {
		text.WriteString(record.Columns(t) + "\n")
	}
	for _, note := range h.notes() {
		text.WriteString("Note: " + note + "\n")
	}
	return text.String() + h.conclusion() + "\n"
}

// Markdown returns the history for an issue or a job's summary.
func (h *History) Markdown() string {
	var page strings.Builder
	fmt.Fprintf(&page, "### Benchmark history\n\n%s\n", h.conclusion())
	if t := h.table(); len(t.Rows) > 0 {
		page.WriteString("\n" + t.Markdown())
	}
	for _, note := range h.notes() {
		fmt.Fprintf(&page, "\n**Note:** %s\n", record.MarkdownText(note))
	}
	return page.String()
}

type jsonHistory struct {
	Version  int          `json:"version"`
	Complete bool         `json:"complete"`
	Steps    []jsonStep   `json:"steps"`
	Skipped  []string     `json:"skipped"`
	Series   []jsonSeries `json:"series"`
	Notes    []string     `json:"notes"`
}

type jsonStep struct {
	Commit       string     `json:"commit"`
	Subject      string     `json:"subject"`
	Alternatives []string   `json:"or_skipped,omitempty"`
	Moves        []jsonMove `json:"moves"`
}

type jsonMove struct {
	gate.Size
	Direction string `json:"direction"`
}

type jsonSeries struct {
	gate.Name
	Unit   string      `json:"unit"`
	Points []jsonPoint `json:"points"`
}

type jsonPoint struct {
	Commit   string      `json:"commit"`
	Relative gate.Figure `json:"relative"`
}

// JSON returns the history for a program.
func (h *History) JSON() ([]byte, error) {
	out := jsonHistory{
		Version: gate.JSONVersion, Complete: h.Verdict() == gate.Pass,
		Steps: []jsonStep{}, Skipped: []string{}, Series: []jsonSeries{}, Notes: h.notes(),
	}
	for _, step := range h.Steps() {
		entry := jsonStep{Commit: step.Hash, Subject: step.Subject, Alternatives: h.alternatives(step)}
		for _, m := range step.Moves {
			entry.Moves = append(entry.Moves, jsonMove{m.Size(), m.Direction()})
		}
		out.Steps = append(out.Steps, entry)
	}
	for _, place := range slices.Sorted(maps.Keys(h.Skipped)) {
		out.Skipped = append(out.Skipped, h.Commits[place].Hash)
	}
	for _, s := range h.series() {
		entry := jsonSeries{Name: gate.NameOf(s.ID), Unit: s.unit}
		for _, p := range s.points {
			entry.Points = append(entry.Points, jsonPoint{h.Commits[int(p.X)].Hash, gate.Figure(p.Y)})
		}
		out.Series = append(out.Series, entry)
	}
	return json.MarshalIndent(out, "", "  ")
}
