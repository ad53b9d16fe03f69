package admission

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
)

// A savedJob is all of a job that later decisions depend on.
type savedJob struct {
	task      kernel.Task
	start     int64
	processor int
	instances []int
}

func stateOf(c *Controller) (jobs []savedJob) {
	for _, j := range c.plan {
		t := j.Task
		t.Processors = append([]int{}, t.Processors...)
		t.Uses = append([]kernel.Use{}, t.Uses...)
		jobs = append(jobs, savedJob{t, j.start, j.processor, append([]int{}, j.instances...)})
	}
	return jobs
}

func mustOpen(t testing.TB, path string, platform *kernel.Problem, o Options) *Controller {
	t.Helper()
	c, err := Open(path, platform, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c
}

// The histories go on through restarts, so the model also checks what is decided after one.
func TestARestartRestoresTheWholeState(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	for seed := range uint64(60) {
		os.Remove(path)
		m := newModel(t, seed, map[string]int{})
		m.c = mustOpen(t, path, m.platform, m.c.options)
		if seed%8 == 0 {
			m.makeLongPlan()
		}
		for restart := range 3 {
			for step := range 40 {
				m.step()
				if restart == 1 && step == 20 {
					m.c.recorder.Rewrite(m.c.wholeState())
				}
			}
			old := m.c
			m.require(old.Pending().Wait() == nil && old.Close() == nil, "cannot write")
			m.c = mustOpen(t, path, m.platform, old.options)
			same := m.c.now == old.now && reflect.DeepEqual(stateOf(m.c), stateOf(old))
			m.require(same, "restored\n%v\nwant\n%v", stateOf(m.c), stateOf(old))
		}
		m.checkAllThatRan()
		m.c.Close()
	}
}

func TestAnyNameSurvives(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	platform := &kernel.Problem{Processors: kernel.Numbered(1)}
	names := []string{"", "", "a\nb", `"\`, "\xff", "\xfe", "é\u2028\x00"}
	c := mustOpen(t, path, platform, Options{})
	for _, name := range names {
		if _, err := c.Admit(0, &kernel.Task{Name: name, Duration: 1, NoDeadline: true}, 0); err != nil {
			t.Fatal(err)
		}
	}
	c.Close()
	var got []string
	for _, slot := range planOf(t, mustOpen(t, path, platform, Options{}), 0) {
		got = append(got, slot.Name)
	}
	if !slices.Equal(got, names) {
		t.Errorf("got %q", got)
	}
}

// FuzzReplay gives any records to a replayer, and then uses what it has built.
func FuzzReplay(f *testing.F) {
	const admitted = `{"now":1,"admitted":{"name":"a","arrival":1,"duration":2,"deadline":9,"uses":[0],"id":1,"start":1}}`
	f.Add(admitted + "\n" + `{"now":1,"moved":{"from":0,"places":[{"id":1,"start":3,"on":1,"instances":[1]}]}}`)
	f.Add(admitted + "\n" + `{"now":1,"moved":{"from":7,"places":[{"id":1,"start":3}]}}`)
	f.Add(admitted + "\n" + `{"left":"a","now":2,"moved":{"from":0,"places":[{"id":1,"start":3}]}}`)
	f.Add(strings.Replace(admitted, `"start"`, `"instances":[2],"start"`, 1))
	f.Fuzz(func(t *testing.T, records string) {
		c, _ := New(&kernel.Problem{Processors: kernel.Numbered(2), Resources: []kernel.Resource{{Instances: 2}}}, Options{})
		r := c.newReplayer()
		for record := range strings.Lines(records) {
			if r.apply([]byte(record)) != nil {
				return
			}
		}
		if !slices.IsSortedFunc(c.plan, compareStarts) {
			t.Error("the plan is out of order")
		}
		c.Admit(c.now, &kernel.Task{Duration: 1, Deadline: after(c.now, 9), Uses: []kernel.Use{0}}, 0)
	})
}
