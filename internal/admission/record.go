package admission

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/myopic-sched/myopic/kernel"
)

// A record says in the journal what one call did, in the order of its fields. It
// holds the outcome and not the request, so it means the same under other options,
// and to a release that searches in another way.
type record struct {
	Left        label    `json:"left,omitempty"` // a task that finished early, was cancelled, or gave up its name
	Now         int64    `json:"now"`
	NamesMadeUp int      `json:"names_made_up,omitempty"`
	Admitted    *entry   `json:"admitted,omitempty"`
	Moved       *stretch `json:"moved,omitempty"`
}

// An entry is an admitted task.
type entry struct {
	Name       label        `json:"name,omitempty"`
	Arrival    int64        `json:"arrival"`
	Duration   int64        `json:"duration"`
	Deadline   int64        `json:"deadline"`
	NoDeadline bool         `json:"no_deadline,omitempty"`
	Processors []int        `json:"processors,omitempty"`
	Uses       []kernel.Use `json:"uses,omitempty"`
	Resources  []label      `json:"resources,omitempty"` // the name for each use, if the platform declares none
	place
}

// A place is where a task stands in the plan.
type place struct {
	Serial    uint64 `json:"id"`
	Start     int64  `json:"start"`
	Processor int    `json:"on"`
	Instances []int  `json:"instances,omitempty"` // left out if all are 0
}

// A stretch is tasks that follow one another in the plan, from some index on.
type stretch struct {
	From   int     `json:"from"`
	Places []place `json:"places"`
}

// A label is a name that keeps its bytes in JSON, even if they are not UTF-8.
type label string

func (l label) MarshalText() ([]byte, error) {
	quoted := strconv.AppendQuote(nil, string(l))
	return quoted[1 : len(quoted)-1], nil
}

func (l *label) UnmarshalText(text []byte) error {
	name, err := strconv.Unquote(`"` + string(text) + `"`)
	*l = label(name)
	return err
}

func (r *record) encode() []byte {
	text, _ := json.Marshal(r) // nothing in a record can fail
	return text
}

func (c *Controller) entryOf(j *job) *entry {
	e := &entry{
		Name:       label(j.Name),
		Arrival:    j.Arrival,
		Duration:   j.Duration,
		Deadline:   j.Deadline,
		NoDeadline: j.NoDeadline,
		Processors: j.Processors,
		Uses:       j.Uses,
		place:      j.record(),
	}
	if c.declared == 0 {
		for _, u := range j.Uses {
			e.Resources = append(e.Resources, label(c.platform.Resources[u.Resource()].Name))
		}
	}
	return e
}

// record returns j's place, and notes that the journal has it.
func (j *job) record() place {
	j.recordedStart = j.start
	p := place{Serial: j.serial, Start: j.start, Processor: j.processor}
	if slices.ContainsFunc(j.instances, func(instance int) bool { return instance != 0 }) {
		p.Instances = j.instances
	}
	return p
}

// stretchOf records the plan between two indexes. It returns nil if nothing is there.
func (c *Controller) stretchOf(from, to int) *stretch {
	if from >= to {
		return nil
	}
	s := &stretch{From: from, Places: make([]place, 0, to-from)}
	for _, j := range c.plan[from:to] {
		s.Places = append(s.Places, j.record())
	}
	return s
}

// wholeState returns records that lead from an empty plan to this one.
func (c *Controller) wholeState() [][]byte {
	r := record{Now: c.now, NamesMadeUp: c.NamesMadeUp}
	records := [][]byte{r.encode()}
	for _, j := range c.plan {
		r.Admitted = c.entryOf(j)
		records = append(records, r.encode())
	}
	return records
}

// describeSystem says what a journal's indexes and times refer to. The digest tells
// systems apart, and the words are for the message when it does.
func describeSystem(p *kernel.Problem) string {
	digest := sha256.New()
	fmt.Fprintf(digest, "%q %q %d", p.Processors, p.Unit.Name, p.Unit.Decimals)
	for _, r := range p.Resources {
		fmt.Fprintf(digest, " %q %d", r.Name, r.Instances)
	}
	const words = "processors: %d, resources: %d, digest of their names and the unit: %x"
	return fmt.Sprintf(words, len(p.Processors), len(p.Resources), digest.Sum(nil)[:8])
}
