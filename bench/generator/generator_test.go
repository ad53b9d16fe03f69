package generator

import (
	"crypto/sha256"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

func mustNew(t testing.TB, p Params) *Generator {
	t.Helper()
	g, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func mustSet(t testing.TB, g *Generator, seed uint64, i int) *kernel.Problem {
	t.Helper()
	set, err := g.Set(seed, i)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func with(change func(*Params)) Params {
	p := Defaults()
	change(&p)
	return p
}

var families = map[string]Params{
	"paper":     Defaults().WithPaperSizes(),
	"large":     with(func(p *Params) { p.Length = 400 }).WithPaperSizes(),
	"staggered": with(func(p *Params) { p.Staggered, p.SharedMemory = true, true }),
	"wide":      with(func(p *Params) { p.Processors, p.Resources, p.UseP, p.ShareP = 7, 150, 0.3, 0.8 }),
	"greedy":    with(func(p *Params) { p.UseP, p.ShareP, p.Laxity, p.Resources = 1, 0, 0, 64 }),
	"bare":      with(func(p *Params) { p.Processors, p.Resources, p.MaxDuration = 1, 0, 10 }),
	"long":      with(func(p *Params) { p.MinDuration, p.MaxDuration, p.Length = 1<<45, 1<<47, 1<<49 }),
}

// eachSet calls check on sets of every family, while g still holds the hidden schedule.
func eachSet(t *testing.T, check func(t *testing.T, g *Generator, set *kernel.Problem)) {
	for name, p := range families {
		t.Run(name, func(t *testing.T) {
			g := mustNew(t, p)
			for i := 0; i < 100 && !t.Failed(); i++ {
				check(t, g, mustSet(t, g, 7, i))
			}
		})
	}
}

func TestHiddenScheduleIsFeasible(t *testing.T) {
	eachSet(t, func(t *testing.T, g *Generator, set *kernel.Problem) {
		if err := set.Validate(); err != nil {
			t.Fatal(err)
		}
		var hidden kernel.Schedule
		for _, s := range g.slots {
			hidden.Placements = append(hidden.Placements, kernel.Placement{Task: int(s.task), Processor: int(s.processor), Start: s.start})
		}
		if broken := kernel.Check(set, hidden); broken != nil {
			t.Fatal(broken)
		}
	})
}

func TestTasksGoToTheFirstFreeProcessorUntilNoneFits(t *testing.T) {
	eachSet(t, func(t *testing.T, g *Generator, set *kernel.Problem) {
		p, free := g.params, make([]int64, g.params.Processors)
		for _, s := range g.slots {
			task, start := set.Tasks[s.task], slices.Min(free)
			q := slices.Index(free, start)
			if s.start != start || int(s.processor) != q || p.Length-start < p.MinDuration {
				t.Fatalf("slot %+v, with processors free at %v", s, free)
			}
			if task.Duration < p.MinDuration || task.Duration > p.MaxDuration || task.Arrival != 0 {
				t.Fatalf("task %+v", task)
			}
			if p.SharedMemory && task.Processors != nil || !p.SharedMemory && !slices.Equal(task.Processors, []int{q}) {
				t.Fatalf("a task laid on %d may run on %v", q, task.Processors)
			}
			free[q] += task.Duration
		}
		if p.Length-slices.Min(free) >= p.MinDuration || g.end != slices.Max(free) {
			t.Fatalf("stopped with processors free at %v, and SC %d", free, g.end)
		}
		if n := len(set.Tasks); n < p.MinTasks || p.MaxTasks > 0 && n > p.MaxTasks {
			t.Fatalf("%d tasks", n)
		}
	})
}

func TestDeadlinesAreInRange(t *testing.T) {
	eachSet(t, func(t *testing.T, g *Generator, set *kernel.Problem) {
		stretch := 1 + g.params.Laxity
		for _, s := range g.slots {
			low, high := float64(g.end), stretch*float64(g.end)+0.1
			if g.params.Staggered {
				low = stretch*float64(s.finish) - 1
			}
			if d := float64(set.Tasks[s.task].Deadline); d < low || d > high {
				t.Fatalf("deadline %v is outside %v to %v", d, low, high)
			}
		}
	})
}

// A mean estimates an expected value.
type mean struct{ sum, squares, n float64 }

func (m *mean) add(x float64) { m.sum, m.squares, m.n = m.sum+x, m.squares+x*x, m.n+1 }

func (m *mean) count(yes bool) { m.add(map[bool]float64{true: 1}[yes]) }

func (m *mean) expect(t *testing.T, what string, want float64) {
	t.Helper()
	got := m.sum / m.n
	if slack := 4 * math.Sqrt((m.squares/m.n-got*got)/m.n); !(math.Abs(got-want) <= slack) {
		t.Errorf("%s is %.4f ± %.4f, want %.4f", what, got, slack, want)
	}
}

func TestDrawsAreUniform(t *testing.T) {
	g := mustNew(t, Defaults())
	var duration, shortest, longest, deadline, place, unmoved mean
	for i := range 3000 {
		set := mustSet(t, g, 1, i)
		first := g.slots[0]
		d := set.Tasks[first.task].Duration
		duration.add(float64(d))
		shortest.count(d == 10)
		longest.count(d == 40)
		deadline.add(float64(set.Tasks[0].Deadline-g.end) / float64(g.end/5))
		place.add(float64(first.task) / float64(len(set.Tasks)-1))
		unmoved.count(first.task == 0)
	}
	duration.expect(t, "the mean duration", 25)
	shortest.expect(t, "the share of the least duration", 1.0/31)
	longest.expect(t, "the share of the greatest duration", 1.0/31)
	deadline.expect(t, "a deadline's place in its range", 0.5)
	place.expect(t, "the first task's place after the shuffle", 0.5)
	unmoved.expect(t, "the share of first tasks that stay first", 1.0/25)
}

func TestRequestsHaveTheirProbabilities(t *testing.T) {
	for _, c := range [][2]float64{{0.1, 0.5}, {0.7, 0.25}, {0.999, 0.9}, {1, 1}, {0.5, 0}} {
		// With one processor nothing conflicts, so every request shows.
		g := mustNew(t, with(func(p *Params) { p.Processors, p.Resources, p.UseP, p.ShareP = 1, 70, c[0], c[1] }))
		var asked, shared mean
		for i := range 200 {
			for _, task := range mustSet(t, g, 1, i).Tasks {
				asked.add(float64(len(task.Uses)) / 70)
				for _, u := range task.Uses {
					shared.count(u.IsShared())
				}
			}
		}
		asked.expect(t, "Use_P", c[0])
		shared.expect(t, "Share_P", c[1])
	}
}

func TestOnlyConflictingRequestsAreDropped(t *testing.T) {
	// Every task asks for the one resource, so a task without it met a conflict.
	for _, shareP := range []float64{0, 0.5, 1} {
		g := mustNew(t, with(func(p *Params) { p.Resources, p.UseP, p.ShareP, p.Length = 1, 1, shareP, 5000 }))
		set := mustSet(t, g, 1, 0)
		var heldUntil int64
		for _, s := range g.slots {
			if len(set.Tasks[s.task].Uses) > 0 {
				heldUntil = max(heldUntil, s.finish)
			} else if heldUntil <= s.start || shareP == 1 {
				t.Fatalf("Share_P %v: the request at %d was dropped", shareP, s.start)
			}
		}
	}
}

// Stored sweeps and benchmark records name their sets by seed and number, so
// these digests must never change.
func TestSetsArePinned(t *testing.T) {
	for name, want := range map[string]string{
		"paper": "848ce82be2993d79", "large": "507d19df92b000e5", "staggered": "5724f9f30741bc93", "wide": "974a0a789bee7718",
	} {
		g, digest := mustNew(t, families[name]), sha256.New()
		for _, i := range []int{0, 1, 999, 1 << 30} {
			for _, task := range mustSet(t, g, 1, i).Tasks {
				fmt.Fprintln(digest, task.Name, task.Duration, task.Deadline, task.Processors, task.Uses)
			}
		}
		if got := fmt.Sprintf("%.8x", digest.Sum(nil)); got != want {
			t.Errorf("%s: digest %s, want %s", name, got, want)
		}
	}
}

func TestASetDependsOnlyOnItsSeedAndNumber(t *testing.T) {
	sets, err := Sets(families["paper"], 3, 20)
	if err != nil {
		t.Fatal(err)
	}
	g := mustNew(t, families["paper"])
	for i, want := range slices.Backward(sets) {
		if got, _ := g.Borrow(3, i); !reflect.DeepEqual(got, want) {
			t.Errorf("set %d differs when it is borrowed, and drawn in another order", i)
		}
		for j := range sets {
			if other, _ := g.Borrow(4, j); reflect.DeepEqual(other, want) {
				t.Errorf("set %d of one seed is set %d of the next", i, j)
			}
		}
	}
}

func TestVaryEqualsAFreshDraw(t *testing.T) {
	g := mustNew(t, Defaults())
	mustSet(t, g, 1, 5)
	for _, p := range []Params{families["staggered"], with(func(p *Params) { p.Laxity = 0.5 }), Defaults()} {
		if p.TasksOnly() != Defaults().TasksOnly() || !reflect.DeepEqual(g.Vary(&p), mustSet(t, mustNew(t, p), 1, 5)) {
			t.Errorf("the sets differ for %+v", p)
		}
	}
	mustSet(t, g, 1, 6)
	shared := with(func(p *Params) { p.SharedMemory = true })
	for _, p := range []Params{Defaults(), with(func(p *Params) { p.Laxity = 0.5 }), shared, families["staggered"]} {
		if !reflect.DeepEqual(g.Redate(&p), mustSet(t, mustNew(t, p), 1, 6)) {
			t.Errorf("the sets differ after Redate for %+v", p)
		}
	}
	if families["wide"].TasksOnly() == Defaults().TasksOnly() {
		t.Error("other resources are said to give the same tasks")
	}
}

func TestBorrowDoesNotAllocate(t *testing.T) {
	g := mustNew(t, families["paper"])
	if allocs := testing.AllocsPerRun(20, func() { g.Borrow(1, 2) }); allocs != 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func TestLaxityIsReadAsADecimal(t *testing.T) {
	if got := (&Params{Laxity: 0.29}).relax(100); got != 129 {
		t.Errorf("1.29 × 100 = %d", got)
	}
}

func TestBadParametersAreNamed(t *testing.T) {
	for want, change := range map[string]func(*Params){
		"0 processors":     func(p *Params) { p.Processors = 0 },
		"4097 processors":  func(p *Params) { p.Processors = 4097 },
		"-1 resources":     func(p *Params) { p.Resources = -1 },
		"use-p is NaN":     func(p *Params) { p.UseP = math.NaN() },
		"share-p is 1.5":   func(p *Params) { p.ShareP = 1.5 },
		"durations are 0":  func(p *Params) { p.MinDuration = 0 },
		"are 10 to 9":      func(p *Params) { p.MaxDuration = 9 },
		"no task fits":     func(p *Params) { p.Length = 9 },
		"laxity is -1":     func(p *Params) { p.Laxity = -1 },
		"laxity +Inf":      func(p *Params) { p.Laxity = math.Inf(1) },
		"2^52":             func(p *Params) { p.MaxDuration = math.MaxInt64 },
		"limit is 5000000": func(p *Params) { p.Length = 1e9 },
		"requests a set":   func(p *Params) { p.Length, p.Resources = 1e6, 1e6 },
		"is empty":         func(p *Params) { p.MinTasks, p.MaxTasks = 5, 4 },
		"no draw fell":     func(p *Params) { p.MinTasks = 100 },
	} {
		if _, err := Sets(with(change), 1, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := Sets(Defaults(), 1, -1); err == nil {
		t.Error("a negative count was accepted")
	}
}
