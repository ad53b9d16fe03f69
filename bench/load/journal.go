package load

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/myopic-sched/myopic"
)

// callerCounts are how many goroutines admit at once. Those that wait together share a sync.
var callerCounts = []int{1, 16}

// mostJournalled keeps the measurement to seconds on a slow disk.
const mostJournalled = 1600

// A Durability is the cost of admissions that are kept in a journal.
type Durability struct {
	Callers   int
	Latency   Latency
	PerSecond float64
}

// measureJournal keeps its journal in the temporary folder. Every task is admitted,
// since a refusal needs no sync.
func measureJournal(ctx context.Context, callers, arrivals int) (Durability, error) {
	folder, err := os.MkdirTemp("", "myopic-load-")
	if err != nil {
		return Durability{}, err
	}
	defer os.RemoveAll(folder)
	admission, err := myopic.OpenAdmission(filepath.Join(folder, "journal"), Defaults().platform(), myopic.AdmissionOptions{})
	if err != nil {
		return Durability{}, err
	}
	defer admission.Close()

	each := max(1, min(arrivals, mostJournalled)/callers)
	samples := make([][]Sample, callers)
	failures := make([]error, callers)
	var group sync.WaitGroup
	began := time.Now()
	for i := range callers {
		group.Go(func() { samples[i], failures[i] = admitMany(ctx, admission, each) })
	}
	group.Wait()
	perSecond := float64(each*callers) / time.Since(began).Seconds()
	return Durability{callers, latencyOf(slices.Concat(samples...)), perSecond}, errors.Join(failures...)
}

func admitMany(ctx context.Context, admission *myopic.Admission, count int) (samples []Sample, err error) {
	for i := 0; i < count && err == nil; i++ {
		began := time.Now()
		_, err = admission.Admit(0, myopic.Task{Duration: minDuration, NoDeadline: true})
		samples = append(samples, Sample{Took: time.Since(began)})
		err = errors.Join(err, ctx.Err())
	}
	return samples, err
}
