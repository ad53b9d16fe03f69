package myopic_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"sync"
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

func TestAJournalKeepsTheGuaranteesOfConcurrentCallers(t *testing.T) {
	const callers, each, now = 8, 25, 7
	path := filepath.Join(t.TempDir(), "journal")
	open := func(processors int) (*myopic.Admission, error) {
		return myopic.OpenAdmission(path, &myopic.Problem{Processors: kernel.Numbered(processors)}, myopic.AdmissionOptions{})
	}
	a, err := open(2)
	if err != nil {
		t.Fatal(err)
	}
	var running sync.WaitGroup
	for caller := range callers {
		running.Go(func() {
			for i := range each {
				name := fmt.Sprint(caller, "-", i)
				_, err := a.Admit(now, myopic.Task{Name: name, Duration: int64(1 + i), NoDeadline: true})
				if err == nil && i%5 == 0 {
					err = a.Cancel(now, name)
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	running.Wait()
	want, _ := a.Plan(now, nil)

	if _, err := open(2); !errors.Is(err, myopic.ErrJournalInUse) {
		t.Errorf("a second owner: %v", err)
	}
	if err := a.Close(); err != nil {
		t.Fatal(err)
	}
	if d, err := a.Admit(now, myopic.Task{NoDeadline: true}); err == nil || d.Admitted {
		t.Error("a closed admission gave a guarantee")
	}
	if _, err := open(3); !errors.Is(err, myopic.ErrJournalOfOtherSystem) {
		t.Errorf("another system: %v", err)
	}
	if a, err = open(2); err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	if a.Now() != now {
		t.Errorf("the time is %d", a.Now())
	}
	if got, err := a.Plan(now, nil); err != nil || len(got) != callers*each*4/5 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v\nwant %v", got, err, want)
	}
}
