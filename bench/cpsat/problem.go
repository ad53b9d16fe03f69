package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

// A problem is a file for myopic solve.
type problem struct {
	name   string
	text   []byte
	format string // for --input-format; JSON is one line of "jsonl"
	known  answer // its Status is empty if nothing is known
	parsed *kernel.Problem
}

var knownFeasible = answer{Status: kernel.Feasible.String()}

func (p *problem) digest() string {
	sum := sha256.Sum256(p.text)
	return fmt.Sprintf("%x", sum[:8])
}

func (p *problem) parse() (err error) {
	if p.parsed, err = myopic.Read(bytes.NewReader(p.text), myopic.ReadOptions{Format: p.format}); err != nil {
		return fmt.Errorf("%s: %w", p.name, err)
	}
	p.parsed.FillDeadlines()
	return nil
}

// A source returns the first problems of a family: count of them, if it has that many.
type source func(data string, count int) ([]problem, error)

// A document is a problem as JSON states it.
type document struct {
	Processors any              `json:"processors"`
	Resources  map[string]int   `json:"resources,omitempty"`
	Pools      map[string]int64 `json:"pools,omitempty"`
	Tasks      []task           `json:"tasks"`
}

type task struct {
	Name        string           `json:"name"`
	Arrival     int64            `json:"arrival,omitempty"`
	Duration    int64            `json:"duration"`
	Deadline    int64            `json:"deadline,omitempty"`
	Period      int64            `json:"period,omitempty"`
	Processors  []any            `json:"processors,omitempty"`
	Exclusive   []string         `json:"exclusive,omitempty"`
	Shared      []string         `json:"shared,omitempty"`
	After       []any            `json:"after,omitempty"` // names and links
	Width       int              `json:"width,omitempty"`
	Needs       map[string]int64 `json:"needs,omitempty"`
	FixedStart  *int64           `json:"fixed_start,omitempty"`
	StartJitter *int64           `json:"start_jitter,omitempty"`
}

type link struct {
	Task  string `json:"task"`
	Delay int64  `json:"delay"`
	From  string `json:"from,omitempty"`
}

// add appends a task, and names it by its index.
func (d *document) add(t task) {
	t.Name = taskName(len(d.Tasks))
	d.Tasks = append(d.Tasks, t)
}

func taskName(index int) string { return "t" + strconv.Itoa(index) }

func resourceName(index int) string { return "r" + strconv.Itoa(index) }

func (d *document) line() ([]byte, error) {
	text, err := json.Marshal(d)
	return append(text, '\n'), err
}

// dice draw the numbers of a generated problem.
type dice struct{ *rand.Rand }

func (d dice) between(least, most int64) int64 { return least + d.Int64N(most-least+1) }

func (d dice) chance(probability float64) bool { return d.Float64() < probability }

// some returns a few different processors.
func (d dice) some(few, processors int) (chosen []any) {
	for _, q := range d.Perm(processors)[:min(few, processors)] {
		chosen = append(chosen, q)
	}
	return chosen
}

// use makes t hold each of the first resources with some probability, and share half of those.
func (d dice) use(t *task, resources int, probability float64) {
	for r := range resources {
		switch {
		case !d.chance(probability):
		case d.chance(0.5):
			t.Shared = append(t.Shared, resourceName(r))
		default:
			t.Exclusive = append(t.Exclusive, resourceName(r))
		}
	}
}

// drawn is the source whose problem i is drawn from seed i.
func drawn(draw func(dice) document, known answer) source {
	return func(_ string, count int) ([]problem, error) {
		problems := make([]problem, count)
		for i := range problems {
			d := draw(dice{rand.New(rand.NewPCG(uint64(i), 0))})
			text, err := d.line()
			if err != nil {
				return nil, err
			}
			problems[i] = problem{name: strconv.Itoa(i), text: text, format: "jsonl", known: known}
		}
		return problems, nil
	}
}
