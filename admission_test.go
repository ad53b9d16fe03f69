package myopic_test

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

func newAdmission(t *testing.T, buffers int) (*myopic.Admission, *myopic.Problem) {
	platform := &myopic.Problem{
		Processors: kernel.Numbered(3),
		Resources:  []myopic.Resource{{Name: "bus", Instances: 1}, {Name: "table", Instances: 1}, {Name: "buffer", Instances: buffers}},
	}
	a, err := myopic.NewAdmission(platform, myopic.AdmissionOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return a, platform
}

var admissionUses = [][]myopic.Use{
	nil, nil, nil, {myopic.Exclusive(0)}, {myopic.Shared(1)}, {myopic.Shared(0), myopic.Exclusive(1)}, {myopic.Exclusive(2)},
}

func randomArrival(r *rand.Rand, name string, now, slack int64) myopic.Task {
	duration := 10 + r.Int64N(31)
	return myopic.Task{Name: name, Duration: duration, Deadline: now + duration + r.Int64N(slack), Uses: admissionUses[r.IntN(len(admissionUses))]}
}

// churn is an overloaded caller that does not allocate.
type churn struct {
	admission *myopic.Admission
	random    *rand.Rand
	names     []string
	plan      []myopic.Slot
	now       int64

	events, offered, replanned, refused, finished, cancelled int
}

func (c *churn) run(t *testing.T, events int, slack int64) {
	for end := c.events + events; c.events < end; {
		c.now += c.random.Int64N(13)
		c.offered++
		c.events++
		d, err := c.admission.Admit(c.now, randomArrival(c.random, c.names[c.offered%len(c.names)], c.now, slack))
		if err == nil && c.offered%4 == 0 {
			err = c.withdrawOne()
		}
		switch {
		case err != nil:
			t.Fatal(err)
		case !d.Admitted:
			c.refused++
		case d.Replanned:
			c.replanned++
		}
	}
}

func (c *churn) withdrawOne() (err error) {
	c.events++
	if c.plan, err = c.admission.Plan(c.now, c.plan); err != nil || len(c.plan) == 0 {
		return err
	}
	c.events++
	s := &c.plan[c.random.IntN(len(c.plan))]
	if s.Start < c.now {
		c.finished++
		return c.admission.Finish(c.now, s.Name)
	}
	c.cancelled++
	return c.admission.Cancel(c.now, s.Name)
}

func TestAdmissionNeitherAllocatesNorGrows(t *testing.T) {
	events := 10_000_000
	if testing.Short() {
		events = 100_000
	}
	// Several instances take other code, in admission and in the search.
	t.Run("one instance", func(t *testing.T) { testSteadyState(t, 1, events) })
	t.Run("two instances", func(t *testing.T) { testSteadyState(t, 2, events/20) })
}

func testSteadyState(t *testing.T, buffers, events int) {
	c := churn{random: rand.New(rand.NewPCG(1, 2)), now: 1_790_000_000_000_000_000}
	c.admission, _ = newAdmission(t, buffers)
	for i := range 4096 {
		c.names = append(c.names, strconv.Itoa(i))
	}
	for range 64 {
		c.plan = append(c.plan, myopic.Slot{Uses: make([]myopic.Use, 2), Instances: make([]int, 2)})
	}
	const slack = 150
	c.run(t, 5000, 4*slack) // takes the plan past the largest size that it will reach
	c.run(t, 5000, slack)

	// Counts are of the whole process, whose runtime allocates now and then. This
	// stops it from doing so on another thread.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	c.run(t, events, slack)
	runtime.ReadMemStats(&after)

	allocations, bytes := after.Mallocs-before.Mallocs, after.TotalAlloc-before.TotalAlloc
	t.Logf("%d events made %d allocations, of %d bytes in all", events, allocations, bytes)
	if allocations > 10 || bytes > 2<<10 {
		t.Error("that is not a steady state")
	}
	if rarest := min(c.replanned, c.refused, c.finished, c.cancelled); rarest < events/200 {
		t.Errorf("too few of some event: %d replanned, %d refused, %d finished, %d cancelled", c.replanned, c.refused, c.finished, c.cancelled)
	}
}

// Every task arrives after the test's clock stops, so the last plan has them all.
func TestAdmissionWithConcurrentCallers(t *testing.T) {
	const arrival = 1 << 30
	a, problem := newAdmission(t, 2)
	var clock atomic.Int64
	var admitted sync.Map
	var callers sync.WaitGroup
	for caller := range uint64(8) {
		callers.Go(func() {
			r := rand.New(rand.NewPCG(caller, 0))
			for i := range int64(200) {
				task := randomArrival(r, strconv.FormatUint(r.Uint64(), 36), arrival+20*i, 150)
				task.Arrival = arrival
				d, err := a.Admit(clock.Add(1), task)
				for errors.Is(err, myopic.ErrTimeWentBack) {
					d, err = a.Admit(clock.Add(1), task)
				}
				if err != nil {
					t.Error(err)
				}
				if d.Admitted && (i%5 != 0 || a.Cancel(clock.Add(1), task.Name) != nil) {
					admitted.Store(task.Name, task)
				}
			}
		})
	}
	callers.Wait()

	plan, err := a.Plan(clock.Load(), nil)
	if err != nil || len(plan) < 100 {
		t.Fatalf("%d tasks, %v", len(plan), err)
	}
	var s myopic.Schedule
	for i, slot := range plan {
		task, known := admitted.LoadAndDelete(slot.Name)
		if !known {
			t.Fatalf("%s is planned, and was not admitted", slot.Name)
		}
		problem.Tasks = append(problem.Tasks, task.(myopic.Task))
		s.Placements = append(s.Placements, myopic.Placement{Task: i, Processor: slot.Processor, Start: slot.Start})
		for j, u := range slot.Uses {
			s.Holdings = append(s.Holdings, kernel.Holding{Task: i, Resource: u.Resource(), Instance: slot.Instances[j]})
		}
	}
	for name := range admitted.Range {
		t.Errorf("%s was admitted, and is not planned", name)
	}
	if broken, err := myopic.Verify(problem, s); broken != nil || err != nil {
		t.Fatal(broken, err)
	}
}

func TestAdmissionRefusesTheWiderModelByName(t *testing.T) {
	strict := &kernel.Cycle{Length: 9, Series: []kernel.Series{{Period: 9, BoundsStartJitter: true}}}
	for field, platform := range map[string]myopic.Problem{
		"after":        {Order: []kernel.Precedence{{After: 1}}},
		"width":        {Widths: []kernel.Width{{Processors: 2}}},
		"pools":        {Pools: []kernel.Pool{{Name: "memory", Capacity: 8}}},
		"needs":        {Needs: []kernel.Need{{Amount: 1}}},
		"fixed_start":  {FixedStarts: []kernel.FixedStart{{Start: 3}}},
		"start_jitter": {Cycle: strict},
	} {
		platform.Processors = kernel.Numbered(2)
		_, err := myopic.NewAdmission(&platform, myopic.AdmissionOptions{})
		if err == nil || !strings.Contains(err.Error(), strconv.Quote(field)) {
			t.Errorf("%s: got %v", field, err)
		}
	}
}
