package record

import (
	"path"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/lazy"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// An ID tells a benchmark from all others.
type ID struct {
	Package string // the import path, or empty if it is not known
	Name    string // less the word Benchmark
}

// Labeller returns a function that names benchmarks for people. If there are several
// packages among all, a label begins with as much of its package as tells them apart.
func Labeller(all []ID) func(ID) string {
	packages := map[string]bool{}
	lastParts := map[string]int{}
	for _, id := range all {
		if !packages[id.Package] {
			packages[id.Package] = true
			lastParts[path.Base(id.Package)]++
		}
	}
	return func(id ID) string {
		switch {
		case id.Name == "":
			return plaintext.Escape(id.Package)
		case len(packages) < 2 || id.Package == "":
			return plaintext.Escape(id.Name)
		case lastParts[path.Base(id.Package)] == 1:
			return plaintext.Escape(path.Base(id.Package) + "." + id.Name)
		}
		return plaintext.Escape(id.Package + "." + id.Name)
	}
}

var (
	numberAtEnd = lazy.Regexp(`-\d+$`)
	// In a name such as Sort/size-10, the number may be a size or a count of cores.
	wordAndNumber = lazy.Regexp(`/[\pL_]+-\d+$`)
)

// Cores returns the ending, such as "-8", that Go gave to every name for the count of cores.
// It is empty for a run on one core or on several counts of cores, and if the names leave a doubt.
func (f *File) Cores() string {
	first := f.Benchmarks[0].Name
	ending := numberAtEnd().FindString(first)
	doubtful := wordAndNumber().FindString(first)
	for _, b := range f.Benchmarks {
		if !strings.HasSuffix(b.Name, ending) {
			return ""
		}
		if !strings.HasSuffix(b.Name, doubtful) {
			doubtful = ""
		}
	}
	if doubtful != "" && ending != "-"+f.Config["cpu-count"] {
		return ""
	}
	return ending
}

// Match returns the counterpart in changed of each benchmark in old that has one. The two
// runs may have had different counts of cores: it takes the reading of the names that pairs the most.
func Match(old, changed *File) map[*Benchmark]*Benchmark {
	var best map[*Benchmark]*Benchmark
	for _, oldCores := range []string{"", old.Cores()} {
		for _, newCores := range []string{"", changed.Cores()} {
			if pairs := matchWithout(old, changed, oldCores, newCores); len(pairs) > len(best) {
				best = pairs
			}
		}
	}
	return best
}

func matchWithout(old, changed *File, oldCores, newCores string) map[*Benchmark]*Benchmark {
	byName := map[string][]*Benchmark{}
	for _, b := range changed.Benchmarks {
		name := strings.TrimSuffix(b.Name, newCores)
		byName[name] = append(byName[name], b)
	}
	// A file that was cut down to its results has lost its packages.
	byNameAlone := !old.namesPackages() || !changed.namesPackages()
	pairs := map[*Benchmark]*Benchmark{}
	for _, was := range old.Benchmarks {
		name := strings.TrimSuffix(was.Name, oldCores)
		namesakes := byName[name]
		for _, now := range namesakes {
			if now.Package == was.Package || byNameAlone && len(namesakes) == 1 {
				pairs[was] = now
			}
		}
	}
	return pairs
}

func (f *File) namesPackages() bool {
	return slices.ContainsFunc(f.Benchmarks, func(b *Benchmark) bool { return b.Package != "" })
}
