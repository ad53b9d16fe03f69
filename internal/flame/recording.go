package flame

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/pprof/profile"

	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// A Recording is a pprof profile of a known amount of work.
type Recording struct {
	*profile.Profile
	Count int // of sets, or of iterations
}

// Tree gathers the stacks, with the mean figure for one piece of work. That piece gives the root its name.
func (r Recording) Tree(piece string) *Node {
	root := &Node{Name: piece}
	for _, s := range r.Sample {
		var stack []string
		for _, location := range slices.Backward(s.Location) {
			for _, line := range slices.Backward(location.Line) {
				stack = append(stack, ShortName(line.Function.Name))
			}
		}
		// The last figure is nanoseconds or bytes.
		root.Add(stack, float64(s.Value[len(s.Value)-1])/float64(r.Count))
	}
	return root
}

// Samples returns how many times the profiler looked.
func (r Recording) Samples() (count int64) {
	for _, s := range r.Sample {
		count += s.Value[0]
	}
	return count
}

// Minus returns the difference from a base, for the same amount of work.
func (r Recording) Minus(base Recording) (*profile.Profile, error) {
	was, now := base.Copy(), r.Copy()
	// Both are scaled up, since scaling down would round rare samples away. The label is how pprof knows a base.
	count := float64(max(base.Count, r.Count))
	now.Scale(count / float64(r.Count))
	was.Scale(-count / float64(base.Count))
	was.SetLabel("pprof::base", []string{"true"})
	return profile.Merge([]*profile.Profile{now, was})
}

// Tidy chooses the figure that is shown, and forgets where the program lay, which is often a temporary folder.
func (r *Recording) Tidy(sampleType string) {
	r.Profile = r.Compact()
	r.DefaultSampleType = sampleType
	for _, m := range r.Mapping {
		m.File = filepath.Base(m.File)
	}
}

// KeepAllocated leaves out of a profile of the heap what is still in use.
func KeepAllocated(p *profile.Profile) {
	const allocatedKinds = 2 // objects and bytes
	p.SampleType = p.SampleType[:allocatedKinds]
	for _, s := range p.Sample {
		s.Value = s.Value[:allocatedKinds]
	}
}

// SkipPreemption gives a sample back to the function that was running. On a busy
// machine the profiler's signal often arrives together with the scheduler's, and
// then finds the thread at the first instruction of runtime.asyncPreempt.
func SkipPreemption(s *profile.Sample) {
	if len(s.Location) < 2 || len(s.Location[0].Line) == 0 {
		return
	}
	if s.Location[0].Line[0].Function.Name == "runtime.asyncPreempt" {
		s.Location = s.Location[1:]
	}
}

// Save writes a profile as stem.pprof, its picture as stem.svg, and pprof's interactive graph as stem.html.
func Save(stem string, p *profile.Profile, svg []byte) error {
	if err := os.MkdirAll(filepath.Dir(stem), 0o777); err != nil {
		return err
	}
	if err := cmp.Or(atomicfile.Write(stem+".pprof", p.Write), atomicfile.WriteBytes(stem+".svg", svg)); err != nil {
		return err
	}
	html, err := page(p, filepath.Base(stem))
	if err != nil {
		return fmt.Errorf("cannot make %s.html: %w", stem, err)
	}
	return atomicfile.WriteBytes(stem+".html", html)
}

var receiver = lazy.Regexp(`\(\*(\w+)\)`)

// ShortName turns "example.com/x/eat.(*Table).Place" into "eat.Table.Place".
func ShortName(function string) string {
	name := receiver().ReplaceAllString(withoutTypes(function), "$1")
	if strings.HasPrefix(name, "internal/runtime/") {
		return strings.TrimPrefix(name, "internal/") // a graph colours the runtime by that word
	}
	return path.Base(name)
}

var typeArguments = lazy.Regexp(`\[.*\]`)

func withoutTypes(function string) string { return typeArguments().ReplaceAllString(function, "") }

// Nanoseconds writes a value of a CPU profile.
func Nanoseconds(v float64) string { return chart.Seconds(v / 1e9) }

// Bytes writes a value of a profile of allocations.
func Bytes(v float64) string {
	unit := 0
	units := []string{"B", "kB", "MB", "GB"}
	for ; v >= 999.5 && unit < len(units)-1; unit++ {
		v /= 1000
	}
	return fmt.Sprintf("%.3g %s", v, units[unit])
}
