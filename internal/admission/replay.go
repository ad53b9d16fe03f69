package admission

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// A replayer does to a controller what the records of a journal say was done.
// They have passed their checksums, so it checks them only enough never to panic.
type replayer struct {
	*Controller
	bySerial map[uint64]*job // an entry is stale once its job has another serial
}

func (c *Controller) newReplayer() replayer { return replayer{c, make(map[uint64]*job)} }

func (c replayer) apply(text []byte) error {
	var r record
	if err := json.Unmarshal(text, &r); err != nil {
		return err
	}
	if err := c.checkTime(r.Now); err != nil {
		return err
	}
	if r.Left != "" {
		j := c.named[string(r.Left)]
		if j == nil {
			return fmt.Errorf("task %.80q: %w", r.Left, ErrNotPlanned)
		}
		c.remove(j)
	}
	c.advance(r.Now)
	c.NamesMadeUp = r.NamesMadeUp
	if r.Admitted != nil {
		if err := c.enter(r.Admitted); err != nil {
			return err
		}
	}
	if r.Moved != nil {
		return c.rearrange(r.Moved)
	}
	return nil
}

func (c replayer) enter(e *entry) error {
	if err := c.nameResources(e); err != nil {
		return err
	}
	t := kernel.Task{
		Name:       string(e.Name),
		Arrival:    e.Arrival,
		Duration:   e.Duration,
		Deadline:   e.Deadline,
		Processors: e.Processors,
		Uses:       e.Uses,
	}
	j := c.blank()
	if err := c.describe(j, c.now, &t); err != nil {
		return err
	}
	if err := c.put(j, e.place); err != nil {
		return err
	}
	if c.named[j.Name] != nil {
		return fmt.Errorf("task %.80q is admitted twice", j.Name)
	}
	if e.NoDeadline {
		j.NoDeadline = true
		j.kinds |= openKind
	}
	j.serial = e.Serial
	c.keep()
	c.insert(j)
	c.remember(j)
	c.bySerial[j.serial] = j
	c.lastSerial = max(c.lastSerial, j.serial)
	return nil
}

// nameResources brings back the resources that were added for a task.
func (c replayer) nameResources(e *entry) error {
	for i, name := range e.Resources {
		if c.declared > 0 || i >= len(e.Uses) || e.Uses[i].Resource() >= kernel.MaxResources {
			return fmt.Errorf("resource %.80q cannot be added", name)
		}
		for e.Uses[i].Resource() >= len(c.platform.Resources) {
			c.AddResource()
		}
		c.NameResource(e.Uses[i].Resource(), string(name))
	}
	return nil
}

var errBadPlace = errors.New("a task has a place that it cannot have")

func (c replayer) put(j *job, p place) error {
	onTime := j.Arrival <= p.Start && p.Start <= j.latestStart()
	if !onTime || !slices.Contains(c.eat.eligible(j), p.Processor) {
		return errBadPlace
	}
	clear(j.instances)
	copy(j.instances, p.Instances)
	for i, u := range j.Uses {
		if j.instances[i] < 0 || j.instances[i] >= c.platform.Resources[u.Resource()].Instances {
			return errBadPlace
		}
	}
	j.moveTo(p.Start)
	j.recordedStart = p.Start
	j.processor = p.Processor
	return nil
}

// rearrange keeps even the order of tasks that start together, since later searches break ties by it.
func (c replayer) rearrange(s *stretch) error {
	jobs := make([]*job, len(s.Places))
	moved := make(map[*job]bool, len(jobs))
	for i, p := range s.Places {
		j := c.bySerial[p.Serial]
		if j == nil || j.serial != p.Serial || p.Serial == 0 || moved[j] {
			return fmt.Errorf("task number %d: %w", p.Serial, ErrNotPlanned)
		}
		if err := c.put(j, p); err != nil {
			return err
		}
		jobs[i] = j
		moved[j] = true
	}
	if s.From < 0 || s.From > len(c.plan)-len(jobs) {
		return errBadPlace
	}
	c.plan = slices.DeleteFunc(c.plan, func(j *job) bool { return moved[j] })
	c.plan = slices.Insert(c.plan, s.From, jobs...)
	if !slices.IsSortedFunc(c.plan, compareStarts) {
		return errBadPlace
	}
	return nil
}
