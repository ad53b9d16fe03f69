// Package record reads a file in Go's benchmark format, and estimates times and
// ratios from its samples.
package record

import (
	"slices"
	"strings"
)

// The units that the lab treats specially, as benchfmt tidies them.
const (
	Time        = "sec/op"
	Allocations = "allocs/op"
	Bytes       = "B/op"
	Evaluations = "evals/op"
	Found       = "found/op"
	Tasks       = "tasks/op"
	Answers     = "answers"
	ColdBytes   = "cold-B"
	PathBits    = "path-bits"
)

// A File is one run. Its notes, configuration, operations and keys are safe to print.
type File struct {
	Name       string
	Config     map[string]string   // such as cpu-model
	Notes      map[string][]string // from comments such as "# command: …"
	Benchmarks []*Benchmark        // in the order of the file
	Units      Units
	Failures   []string // the benchmarks, tests and packages that failed

	byID map[ID]*Benchmark
}

// A Benchmark is all the samples under one name in one package.
type Benchmark struct {
	ID
	Op      string // the base name, such as Search
	Keys    []Key
	Samples map[string][]float64 // by unit, in the order taken
}

// A Key is one part of a benchmark's name, such as k=12.
type Key struct{ Name, Value string }

// Find returns the benchmark of a variant whose name goes on with rest, or nil.
func (f *File) Find(op, variant, rest string) *Benchmark {
	for _, b := range f.Benchmarks {
		if b.Op == op && b.Key("variant") == variant && b.Without("variant") == rest {
			return b
		}
	}
	return nil
}

// Key returns the value of a part of the name, or "".
func (b *Benchmark) Key(name string) string {
	for _, k := range b.Keys {
		if k.Name == name {
			return k.Value
		}
	}
	return ""
}

// Without returns the parts of the name after the base, less the given keys.
func (b *Benchmark) Without(names ...string) string {
	var parts []string
	for _, k := range b.Keys {
		if !slices.Contains(names, k.Name) {
			parts = append(parts, strings.TrimSuffix(k.Name+"="+k.Value, "="))
		}
	}
	return strings.Join(parts, "/")
}

// Cell returns the part of the name that says which sets were searched, and how.
func (b *Benchmark) Cell() string { return b.Without("variant", "path", "cores") }

// Contestant returns the variant, with the path that it was held to and its cores, if any.
func (b *Benchmark) Contestant() string {
	name := b.Key("variant")
	for _, key := range []string{"path", "cores"} {
		if value := b.Key(key); value != "" {
			name += " " + key + "=" + value
		}
	}
	return name
}

// Path returns the code that ran, or "" if the file does not say.
func (b *Benchmark) Path() string {
	return map[float64]string{64: "scalar", 256: "avx2", 512: "avx512"}[b.Median(PathBits)]
}

// A Group is the benchmarks of one operation on one cell.
type Group struct {
	Op, Cell   string
	Benchmarks []*Benchmark
}

// Groups returns the benchmarks by operation and cell, in the order of the file.
func (f *File) Groups() []Group {
	var groups []Group
	for _, b := range f.Benchmarks {
		cell := b.Cell()
		i := slices.IndexFunc(groups, func(g Group) bool { return g.Op == b.Op && g.Cell == cell })
		if i < 0 {
			i, groups = len(groups), append(groups, Group{Op: b.Op, Cell: cell})
		}
		groups[i].Benchmarks = append(groups[i].Benchmarks, b)
	}
	return groups
}
