package record

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/myopic-sched/myopic/internal/lazy"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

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

// longestLine is the most that benchfmt reads. A longer line is a log.
const longestLine = 60_000

// Parse reads the output of go test, with or without -json. It passes over logs, and keeps
// units and keys that it does not know. A file with no results, or one that is cut off, is an error.
func Parse(name string, text []byte) (*File, error) {
	f := &File{Name: name, Config: map[string]string{}, Notes: map[string][]string{}, Units: Units{}}
	f.byID = map[ID]*Benchmark{}
	lines := strings.Split(fromEvents(string(text)), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line[max(0, len(line)-longestLine):], "\r")
	}
	f.readRemarks(lines)
	endsWhole, err := f.readResults(withoutLogs(lines))
	if err != nil {
		return nil, err
	}
	if unended := lines[len(lines)-1]; strings.HasPrefix(unended, "Benchmark") && !endsWhole {
		return nil, fmt.Errorf("%s:%d: the file is cut off in the middle of a result", name, len(lines))
	}
	if len(f.Benchmarks) == 0 && len(f.Failures) > 0 {
		return nil, fmt.Errorf("%s holds no benchmark results: %s failed", name, strings.Join(f.Failures, ", "))
	}
	if len(f.Benchmarks) == 0 {
		return nil, fmt.Errorf("%s holds no benchmark results", name)
	}
	return f, nil
}

// readResults reports whether the last line is a result with all the units of its benchmark.
func (f *File) readResults(lines []string) (endsWhole bool, err error) {
	reader := benchfmt.NewReader(strings.NewReader(strings.Join(lines, "\n")), f.Name)
	for reader.Scan() {
		r, ok := reader.Result().(*benchfmt.Result)
		if !ok {
			continue
		}
		b := f.benchmarkOf(r)
		if err := b.add(r); err != nil {
			return false, err
		}
		_, line := r.Pos()
		endsWhole = line == len(lines) && len(r.Values) >= len(b.Samples)
	}
	if err := reader.Err(); err != nil {
		return false, fmt.Errorf("%s is not in Go's benchmark format: %w", f.Name, err)
	}
	return endsWhole, nil
}

var failure = lazy.Regexp(`--- FAIL: (\S+)|^FAIL\t(\S+)`)

// readRemarks reads what is neither a result nor configuration.
func (f *File) readRemarks(lines []string) {
	for _, line := range lines {
		f.Units.Declare(line)
		if match := failure().FindStringSubmatch(line); match != nil {
			if name := plaintext.Escape(match[1] + match[2]); !slices.Contains(f.Failures, name) {
				f.Failures = append(f.Failures, name)
			}
		}
		if comment, ok := strings.CutPrefix(line, "# "); ok {
			if key, value, ok := strings.Cut(comment, ": "); ok {
				f.Notes[key] = append(f.Notes[key], plaintext.Escape(strings.TrimSpace(value)))
			}
		}
	}
}

func (f *File) benchmarkOf(r *benchfmt.Result) *Benchmark {
	id := ID{Package: strings.TrimSpace(r.GetConfig("pkg")), Name: r.Name.String()}
	if b := f.byID[id]; b != nil {
		return b
	}
	base, parts := r.Name.Parts()
	b := &Benchmark{ID: id, Op: plaintext.Escape(string(base)), Samples: map[string][]float64{}}
	for _, part := range parts {
		if text, ok := strings.CutPrefix(string(part), "/"); ok {
			key, value, _ := strings.Cut(plaintext.Escape(text), "=")
			b.Keys = append(b.Keys, Key{key, value})
		}
	}
	f.byID[id] = b
	f.Benchmarks = append(f.Benchmarks, b)
	for _, c := range r.Config {
		f.Config[c.Key] = plaintext.Escape(string(c.Value))
	}
	return b
}

func (b *Benchmark) add(r *benchfmt.Result) error {
	for _, v := range r.Values {
		unit := Tidy(v.Unit) // benchfmt leaves the unit of a zero as it was
		finite := !math.IsNaN(v.Value) && !math.IsInf(v.Value, 0)
		if unit == Time && !(finite && v.Value >= 0) {
			file, line := r.Pos()
			return fmt.Errorf("%s:%d: %v %s is not a measurement", file, line, v.Value, unit)
		}
		if finite && (unit != Time || v.Value > 0) { // a time of 0 is how a benchmark withholds its time
			b.Samples[unit] = append(b.Samples[unit], v.Value)
		}
	}
	return nil
}
