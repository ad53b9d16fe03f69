// Package benchprofile profiles an ordinary "go test" benchmark, and says which functions grew between two versions.
package benchprofile

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/myopic-sched/myopic/internal/flame"
	"github.com/myopic-sched/myopic/internal/gobench"
)

// A Profile holds the CPU time and allocations of one version of a benchmark.
type Profile struct {
	benchmark        string
	cpu, allocations flame.Recording
}

const (
	// turns is how many processes share a version's time, so that drift in the machine falls on all versions alike.
	turns = 4
	// Recording every allocation is slow, and needs few iterations.
	allocationLength = 20 * time.Millisecond
)

// Take profiles a benchmark in each of the programs, which are versions of one package, for about
// the given time each. All run the same count of iterations. It writes only in the folder scratch.
func Take(
	ctx context.Context, programs []gobench.Program, benchmark string, length time.Duration, scratch string,
) ([]*Profile, error) {
	if err := gobench.Link(ctx, programs); err != nil {
		return nil, err
	}
	iterations, _, err := gobench.Calibrate(length/turns, func(n int) (gobench.Result, error) {
		return programs[len(programs)-1].Run(ctx, benchmark, n, 1)
	})
	if err != nil {
		return nil, err
	}
	few := max(1, int(float64(iterations)*min(1, turns*allocationLength.Seconds()/length.Seconds())))
	r := recorder{benchmark: benchmark, path: filepath.Join(scratch, "profile.pprof")}
	profiles := make([]*Profile, len(programs))
	for i, program := range programs {
		profiles[i] = &Profile{benchmark: benchmark}
		err := r.add(ctx, &profiles[i].allocations, program, few, "-test.memprofilerate=1", "-test.memprofile="+r.path)
		if err != nil {
			return nil, err
		}
	}
	for range turns {
		for i, program := range programs {
			if err := r.add(ctx, &profiles[i].cpu, program, iterations, "-test.cpuprofile="+r.path); err != nil {
				return nil, err
			}
		}
	}
	for _, p := range profiles {
		p.tidy()
	}
	return profiles, nil
}

type recorder struct{ benchmark, path string }

// add runs the benchmark with flags that write a profile, and adds that to the total.
func (r recorder) add(
	ctx context.Context, total *flame.Recording, program gobench.Program, iterations int, flags ...string,
) error {
	if _, err := program.Run(ctx, r.benchmark, iterations, 1, flags...); err != nil {
		return err
	}
	data, err := os.ReadFile(r.path)
	if err != nil {
		return err
	}
	taken, err := profile.ParseData(data)
	if err == nil && total.Profile != nil {
		taken, err = profile.Merge([]*profile.Profile{total.Profile, taken})
	}
	total.Profile = taken
	total.Count += iterations
	return err
}

func (p *Profile) tidy() {
	for _, s := range p.cpu.Sample {
		flame.SkipPreemption(s)
	}
	p.cpu.Tidy("cpu")
	p.allocations.Sample = slices.DeleteFunc(p.allocations.Sample, isOverhead)
	flame.KeepAllocated(p.allocations.Profile)
	p.allocations.Tidy("alloc_space")
}

// isOverhead reports whether an allocation came from starting the program, or from package testing itself.
func isOverhead(s *profile.Sample) bool {
	own := false
	for _, location := range s.Location {
		for _, line := range location.Line {
			name := line.Function.Name
			if name == "runtime.main" || strings.HasPrefix(name, "runtime/pprof.") {
				return true
			}
			if strings.HasPrefix(name, "testing.") && !own {
				return true
			}
			own = own || !strings.HasPrefix(name, "runtime.")
		}
	}
	return !own
}
