package profiles

import (
	"bytes"
	"context"
	"fmt"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/internal/flame"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// A Subject says what to profile.
type Subject struct {
	Workload *bench.Workload
	Op       bench.Op // Search or Solve
	Variant  variants.Variant
	Path     kernel.Path // the widest code that may run
}

// A Profile holds one variant's CPU time and allocations.
type Profile struct {
	variant, setting string
	cpu, allocations flame.Recording
}

// Take samples the CPU for about the given time, and then records the allocations
// of one pass over the sets. It samples for longer if that time brings no sample.
// Every answer is checked. Profiling is global, so the program must do nothing else
// meanwhile.
func Take(ctx context.Context, s Subject, length time.Duration) (*Profile, error) {
	if length <= 0 {
		return nil, fmt.Errorf("the duration is %v: it must be above 0", length)
	}
	loop, err := s.Workload.Loop(ctx, s.Op, s.Variant, s.Path)
	if err != nil {
		return nil, err
	}
	p := &Profile{variant: s.Variant.Name, setting: fmt.Sprintf("%s %v, path %v", s.Op, s.Workload.Cell(), loop.Path())}
	if p.cpu, err = sampleUntilSeen(ctx, loop, s.Workload.Sets(), length); err != nil {
		return nil, err
	}
	if p.allocations, err = recordAllocations(ctx, loop, s.Workload.Sets()); err != nil {
		return nil, err
	}
	return p, loop.Verify(ctx)
}

const (
	// samplePeriod is the CPU time between two samples of the runtime's profiler.
	samplePeriod = 10 * time.Millisecond
	// patience ends the retries, because some systems never deliver a sample.
	patience = 2 * time.Second
)

// sampleUntilSeen repeats an empty recording at twice the length. A busy machine may
// give the program less than one period of CPU time in the whole of a short recording.
func sampleUntilSeen(ctx context.Context, loop *bench.Loop, sets int, length time.Duration) (flame.Recording, error) {
	for {
		r, err := sampleCPU(ctx, loop, sets, length)
		if err != nil || r.Samples() > 0 || length >= patience {
			return r, err
		}
		length = 2 * max(length, samplePeriod)
	}
}

func sampleCPU(ctx context.Context, loop *bench.Loop, sets int, length time.Duration) (r flame.Recording, err error) {
	var raw bytes.Buffer
	runtime.GC()
	if err := pprof.StartCPUProfile(&raw); err != nil {
		return r, err
	}
	for began := time.Now(); err == nil && time.Since(began) < length; r.Count += sets {
		_, err = loop.Time(ctx, 0, sets)
	}
	if pprof.StopCPUProfile(); err != nil {
		return r, err
	}
	if r.Profile, err = profile.Parse(&raw); err != nil {
		return r, err
	}
	for _, sample := range r.Sample {
		cutAtLoop(sample) // the collector's own stacks stay whole
		flame.SkipPreemption(sample)
	}
	r.Tidy("cpu")
	return r, nil
}

func recordAllocations(ctx context.Context, loop *bench.Loop, sets int) (flame.Recording, error) {
	defer func(rate int) { runtime.MemProfileRate = rate }(runtime.MemProfileRate)
	runtime.MemProfileRate = 1
	before, err := allocationsSoFar()
	if err != nil {
		return flame.Recording{}, err
	}
	if _, err := loop.Time(ctx, 0, sets); err != nil {
		return flame.Recording{}, err
	}
	after, err := allocationsSoFar()
	if err != nil {
		return flame.Recording{}, err
	}
	before.Scale(-1)
	pass, err := profile.Merge([]*profile.Profile{after, before})
	if err != nil {
		return flame.Recording{}, err
	}
	r := flame.Recording{Profile: pass, Count: sets}
	r.Tidy("alloc_space")
	return r, nil
}

// allocationsSoFar returns all that loops have allocated since the program began.
func allocationsSoFar() (*profile.Profile, error) {
	runtime.GC() // the runtime's record lags until a collection
	var raw bytes.Buffer
	if err := pprof.Lookup("allocs").WriteTo(&raw, 0); err != nil {
		return nil, err
	}
	p, err := profile.Parse(&raw)
	if err != nil {
		return nil, err
	}
	p.Sample = slices.DeleteFunc(p.Sample, func(s *profile.Sample) bool { return !cutAtLoop(s) })
	flame.KeepAllocated(p)
	return p, nil
}

// cutAtLoop drops the callers of the loop's step from a stack, and reports whether it has the step.
func cutAtLoop(s *profile.Sample) bool {
	isStep := func(l profile.Line) bool { return strings.HasSuffix(l.Function.Name, "/bench.(*Loop).Step") }
	i := slices.IndexFunc(s.Location, func(l *profile.Location) bool { return slices.ContainsFunc(l.Line, isStep) })
	if i >= 0 {
		s.Location = s.Location[:i+1]
	}
	return i >= 0
}
