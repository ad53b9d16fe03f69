// Package record reads a file in Go's benchmark format, and estimates times and
// ratios from its samples.
package record

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/myopic-sched/myopic/internal/plaintext"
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

	byName, byStem map[string]*Benchmark
	variesCores    bool // as "go test -cpu 1,2" does
}

// A Benchmark is all the samples under one name.
type Benchmark struct {
	Name    string // less the word Benchmark
	Op      string // the base name, such as Search
	Keys    []Key
	Samples map[string][]float64 // by unit, in the order taken

	file *File
	pkg  string
}

// A Key is one part of a benchmark's name, such as k=12.
type Key struct{ Name, Value string }

// Open reads a file.
func Open(path string) (*File, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// PowerShell redirects output as UTF-16.
	if text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return Parse(path, text)
}

// Parse reads the text of a file. A file with no results, a malformed or cut-off
// result, or a failed run is an error. Units and keys that it does not know are kept.
func Parse(name string, text []byte) (*File, error) {
	f := &File{Name: name, Config: map[string]string{}, Notes: map[string][]string{}, byName: map[string]*Benchmark{}, byStem: map[string]*Benchmark{}}
	if err := f.readNotes(string(text)); err != nil {
		return nil, err
	}
	reader := benchfmt.NewReader(bytes.NewReader(text), name)
	unended := bytes.Count(text, []byte("\n")) + 1 // the number of a last line that has no line break
	cutOff := fmt.Errorf("%s:%d: the file is cut off in the middle of a result", name, unended)
	for reader.Scan() {
		_, line := reader.Result().Pos()
		switch r := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			if line == unended {
				return nil, cutOff
			}
			return nil, r
		case *benchfmt.Result:
			b := f.benchmarkOf(r)
			if err := b.add(r); err != nil {
				return nil, err
			}
			if line == unended && len(r.Values) < len(b.Samples) {
				return nil, cutOff
			}
		}
	}
	if err := reader.Err(); err != nil {
		return nil, fmt.Errorf("%s is not in Go's benchmark format: %w", name, err)
	}
	if len(f.Benchmarks) == 0 {
		return nil, fmt.Errorf("%s holds no benchmark results", name)
	}
	return f, nil
}

func (f *File) readNotes(text string) error {
	for i, line := range strings.Split(text, "\n") {
		if strings.HasPrefix(line, "--- FAIL") || strings.HasPrefix(line, "FAIL\t") {
			return fmt.Errorf("%s:%d: the run that wrote this file failed", f.Name, i+1)
		}
		if comment, ok := strings.CutPrefix(line, "# "); ok {
			if key, value, ok := strings.Cut(comment, ": "); ok {
				f.Notes[key] = append(f.Notes[key], plaintext.Escape(strings.TrimSpace(value)))
			}
		}
	}
	return nil
}

func (f *File) benchmarkOf(r *benchfmt.Result) *Benchmark {
	name, pkg := r.Name, r.GetConfig("pkg")
	if b := f.byName[name.String()]; b != nil && b.pkg != pkg {
		// Two packages may each have a benchmark of one name. The later one says whose it is.
		base, parts := name.Parts()
		name = slices.Concat(base, []byte("/pkg="+strings.ReplaceAll(pkg, "/", ".")), slices.Concat(parts...))
	}
	b := f.byName[name.String()]
	if b == nil {
		b = newBenchmark(name, pkg)
		f.byName[b.Name], f.Benchmarks = b, append(f.Benchmarks, b)
		f.variesCores = f.variesCores || f.byStem[b.stem()] != nil
		b.file, f.byStem[b.stem()] = f, b
		for _, c := range r.Config {
			f.Config[c.Key] = plaintext.Escape(string(c.Value))
		}
	}
	return b
}

func (b *Benchmark) add(r *benchfmt.Result) error {
	for _, v := range r.Values {
		if math.IsNaN(v.Value) || math.IsInf(v.Value, 0) || v.Unit == Time && v.Value <= 0 {
			file, line := r.Pos()
			return fmt.Errorf("%s:%d: %v %s is not a measurement", file, line, v.Value, v.Unit)
		}
		b.Samples[v.Unit] = append(b.Samples[v.Unit], v.Value)
	}
	return nil
}

func newBenchmark(name benchfmt.Name, pkg string) *Benchmark {
	base, parts := name.Parts()
	b := &Benchmark{Name: name.String(), Op: plaintext.Escape(string(base)), Samples: map[string][]float64{}, pkg: pkg}
	for _, part := range parts {
		if text, ok := strings.CutPrefix(string(part), "/"); ok {
			key, value, _ := strings.Cut(plaintext.Escape(text), "=")
			b.Keys = append(b.Keys, Key{key, value})
		}
	}
	return b
}

// Counterpart returns f's benchmark that has the name of one from another file, or nil. Go ends
// a name with the machine's count of cores, which may differ if that leaves only one choice.
func (f *File) Counterpart(other *Benchmark) *Benchmark {
	if b := f.byName[other.Name]; b != nil || f.variesCores || other.file.variesCores {
		return b
	}
	return f.byStem[other.stem()]
}

// stem returns the name less its count of cores.
func (b *Benchmark) stem() string { return b.Op + "/" + b.Without() }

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
