// Command dispatcher runs goroutines under the plan of a myopic.Admission.
//
// Requests come at random, faster than two workers can serve them. Each states
// the most time that it needs, and most need less. Some write to a ledger that
// has no lock, and some read it: only the plan keeps them apart.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"time"

	"github.com/myopic-sched/myopic"
)

const tick = time.Millisecond

func main() {
	if err := serve(os.Stdout, makeRequests(20, new(int))); err != nil {
		log.Fatal(err)
	}
}

// A request is a task, and the work that it stands for.
type request struct {
	myopic.Task
	work func()
}

func makeRequests(count int, ledger *int) (requests []request) {
	random, arrival := rand.New(rand.NewPCG(1, 2)), int64(0)
	for i := range count {
		arrival += random.Int64N(20)
		t := myopic.Task{Arrival: arrival, Duration: 30 + random.Int64N(40)}
		t.Deadline = arrival + t.Duration + random.Int64N(200)
		takes := time.Duration(t.Duration) * tick * time.Duration(40+random.IntN(40)) / 100
		work := func() { time.Sleep(takes) }
		switch i % 3 {
		case 0:
			t.Name, t.Uses = fmt.Sprint("write", i), []myopic.Use{myopic.Exclusive(0)}
			work = func() { was := *ledger; time.Sleep(takes); *ledger = was + 1 }
		case 1:
			t.Name, t.Uses = fmt.Sprint("read", i), []myopic.Use{myopic.Shared(0)}
			work = func() {
				was := *ledger
				if time.Sleep(takes); *ledger != was {
					panic("the ledger changed under a reader")
				}
			}
		default:
			t.Name = fmt.Sprint("compute", i)
		}
		requests = append(requests, request{t, work})
	}
	return requests
}

// A dispatcher starts each admitted request when the plan says.
type dispatcher struct {
	out       io.Writer
	admission *myopic.Admission
	began     time.Time
	plan      []myopic.Slot
	waiting   map[string]request
	running   map[string]request
	ended     chan string
}

func serve(out io.Writer, requests []request) error {
	platform := &myopic.Problem{Processors: []string{"worker0", "worker1"}, Resources: []myopic.Resource{{Name: "ledger", Instances: 1}}}
	// With an overhead of one tick, a task that is due now can no longer move.
	admission, err := myopic.NewAdmission(platform, myopic.AdmissionOptions{Overhead: 1})
	if err != nil {
		return err
	}
	d := dispatcher{out, admission, time.Now(), nil, map[string]request{}, map[string]request{}, make(chan string, len(requests))}
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for err == nil && len(requests)+len(d.waiting)+len(d.running) > 0 {
		select {
		case name := <-d.ended:
			err = d.finish(name)
		case <-ticker.C:
			if len(requests) > 0 && requests[0].Arrival <= d.now() {
				err, requests = d.admit(requests[0]), requests[1:]
			}
		}
		if err == nil {
			err = d.startDue()
		}
	}
	return err
}

func (d *dispatcher) now() int64 { return int64(time.Since(d.began) / tick) }

func (d *dispatcher) say(name, format string, args ...any) {
	fmt.Fprintf(d.out, "%4d ms  %-10s %s\n", d.now(), name, fmt.Sprintf(format, args...))
}

func (d *dispatcher) admit(r request) error {
	decision, err := d.admission.Admit(d.now(), r.Task)
	if decision.Admitted {
		d.waiting[r.Name] = r
		d.say(r.Name, "admitted")
	} else if err == nil {
		d.say(r.Name, "refused: %s", decision.Reason)
	}
	return err
}

func (d *dispatcher) finish(name string) error {
	now := d.now()
	d.say(name, "ends, with %d ms to spare", d.running[name].Deadline-now)
	delete(d.running, name)
	err := d.admission.Finish(now, name)
	if errors.Is(err, myopic.ErrNotPlanned) {
		d.say(name, "overran its duration")
		return nil
	}
	return err
}

func (d *dispatcher) startDue() (err error) {
	now := d.now()
	if d.plan, err = d.admission.Plan(now, d.plan); err != nil {
		return err
	}
	planned := map[string]bool{}
	for _, slot := range d.plan {
		planned[slot.Name] = true
	}
	// An operating system promises nothing, so two things can go wrong. If this
	// program is held up, a slot may pass unused.
	for name := range d.waiting {
		if !planned[name] {
			d.say(name, "dropped: its slot has passed")
			delete(d.waiting, name)
		}
	}
	// If a goroutine outlasts its slot, it is not safe to start another.
	for name := range d.running {
		if !planned[name] {
			return nil
		}
	}
	for _, slot := range d.plan {
		if r, waits := d.waiting[slot.Name]; waits && slot.Start <= now {
			d.say(r.Name, "starts on worker%d", slot.Processor)
			delete(d.waiting, r.Name)
			d.running[r.Name] = r
			go func() { r.work(); d.ended <- r.Name }()
		}
	}
	return nil
}
