package restarts

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/simd"
)

// A run under an emulator names the path that it is there to test, so that it
// cannot pass by quietly testing another.
func TestWidestPathConforms(t *testing.T) {
	if want := os.Getenv("MYOPIC_TEST_PATH"); want != "" && want != widestPath.String() {
		t.Fatalf("the widest path is %v, want %s", widestPath, want)
	}
	conform(t, widestPath)
}

func TestNarrowerPathsConform(t *testing.T) {
	for _, path := range simd.Paths()[1:] {
		if path != widestPath {
			conform(t, path)
		}
	}
}

// conform holds a path to the plain kernels.
func conform(t *testing.T, path kernel.Path) {
	sizes := []int{1, 2, 15, 16, 17, 33, 64, 65, 96, 97}
	if testing.Short() {
		sizes = []int{1, 16, 17, 40}
	}
	t.Run(path.String()+"/searches", func(t *testing.T) {
		for seed, s := range append(shapes(sizes...), shape{tasks: 260, tick: 1}) {
			if err := compareSearches(s, uint64(seed), path); err != nil {
				t.Errorf("%+v: %v", s, err)
			}
		}
	})
	t.Run(path.String()+"/extremes", func(t *testing.T) {
		for seed := range uint64(30) {
			if err := compareOnNoise(seed, path); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	})
}

func compareSearches(s shape, seed uint64, path kernel.Path) error {
	m := modelOf(s.draw(seed))
	want, got := searchOf(m, seed, kernel.Scalar), searchOf(m, seed, path)
	for round := range 3 {
		if !reflect.DeepEqual(got.Step(), want.Step()) {
			return fmt.Errorf("round %d: the reports differ", round)
		}
		if part := difference(&got.lanes, &want.lanes); part != "" {
			return fmt.Errorf("round %d: %s differs", round, part)
		}
		if got.means.Meter.Work() != want.means.Meter.Work() {
			return fmt.Errorf("round %d: the work differs", round)
		}
	}
	return nil
}

// compareOnNoise runs each kernel on values that a search seldom meets: ties, set
// sign bits, and sums that overflow.
func compareOnNoise(seed uint64, path kernel.Path) error {
	m := modelOf(shape{tasks: 20, tick: 1, choices: true, pools: true}.draw(seed))
	for name, run := range map[string]func(*kernels, *lanes){
		"choose": func(k *kernels, l *lanes) { k.choose(l, &l.order[0]) },
		"place":  func(k *kernels, l *lanes) { k.place(l, &l.order[0]) },
		"clamp":  func(k *kernels, l *lanes) { k.clamp(l) },
		"blame":  func(k *kernels, l *lanes) { k.blame(l) },
		"claim":  func(k *kernels, l *lanes) { k.claim(l) },
	} {
		want, got := searchOf(m, seed, kernel.Scalar), searchOf(m, seed, path)
		for _, s := range []*Search{want, got} {
			scramble(&s.lanes, seed)
			run(s.kernels, &s.lanes)
		}
		if part := difference(&got.lanes, &want.lanes); part != "" {
			return fmt.Errorf("after %s, %s differs", name, part)
		}
	}
	return nil
}

func scramble(l *lanes, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 1))
	fill := func(r *row, values ...uint16) {
		for lane := range r {
			r[lane] = values[random.IntN(len(values))]
		}
	}
	noise := func(r *row) { fill(r, 0, 1, 2, lastTick, lastTick+1, allOnes-1, allOnes, uint16(random.Uint32())) }
	for _, rows := range append([][]row{l.earliest, l.bias, l.urgency, l.facts}, l.freeTimes...) {
		for k := range rows {
			noise(&rows[k])
		}
	}
	noise(&l.latest.start)
	noise(&l.latest.finish)
	fill(&l.order[0], 0, 1, 7, uint16(len(l.order)-1))
	l.nudge = uint16(random.Uint32())
	l.terms[0].bias = allOnes
	l.terms[1].biasLimit = 1
}

// difference names a part of the state in which a and b differ, or returns "".
func difference(a, b *lanes) string {
	parts := func(l *lanes) map[string][]row {
		return map[string][]row{
			"earliest": l.earliest, "bias": l.bias, "urgency": l.urgency,
			"order": l.order, "facts": l.facts, "freeTimes": slices.Concat(l.freeTimes...),
		}
	}
	others := parts(b)
	for name, rows := range parts(a) {
		if !slices.Equal(rows, others[name]) {
			return name
		}
	}
	if *a.latest != *b.latest {
		return "latest"
	}
	return ""
}
