package gate

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/gobench"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// RulesFile is the name of the file in which a repository keeps its exceptions.
const RulesFile = ".myopic-gate.yaml"

const rulesVersion = 1

// An Exception changes the rule for some benchmarks, or for one unit of them.
type Exception struct {
	Bench          gobench.Pattern
	Package, Unit  string  // empty for all
	Threshold      float64 // a fraction, or 0 to leave it as it is
	Better, Assume string  // as in a Unit line
	Skip           bool
}

var coresAtEnd = lazy.Regexp(`-\d+$`)

func (e Exception) covers(id record.ID) bool {
	name := "Benchmark" + id.Name
	return e.coversPackage(id.Package) && (e.Bench.Matches(name) || e.Bench.Matches(coresAtEnd().ReplaceAllString(name, "")))
}

func (e Exception) coversPackage(importPath string) bool {
	if tree, below := strings.CutSuffix(e.Package, "..."); below {
		return strings.Contains("/"+importPath+"/", "/"+tree)
	}
	return e.Package == "" || strings.HasSuffix("/"+importPath, "/"+e.Package)
}

// FindRules returns the path of the nearest rules file from dir up to the top of its repository, or "".
func FindRules(dir string) string {
	dir, err := filepath.Abs(dir)
	for err == nil {
		path := filepath.Join(dir, RulesFile)
		if _, err := os.Lstat(path); err == nil {
			return path
		}
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil || filepath.Dir(dir) == dir {
			break
		}
		dir = filepath.Dir(dir)
	}
	return ""
}

// rules and rule are the file as it is written. Their names appear in the YAML library's messages.
type rules struct {
	Version int
	Rules   []rule
}

type rule struct {
	Bench, Package, Unit, Threshold, Better, Assume string
	Skip                                            bool
}

// ReadRules reads a rules file.
func ReadRules(path string) ([]Exception, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var file rules
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	err = decoder.Decode(&file)
	if file.Version > rulesVersion {
		return nil, fmt.Errorf("%s has version %d, which needs a later myopic", path, file.Version)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w\nThe file has a version and a list of rules. "+
			"A rule may have bench, package, unit, threshold, better, assume and skip", path, err)
	}
	exceptions := make([]Exception, len(file.Rules))
	for i, written := range file.Rules {
		if exceptions[i], err = written.exception(); err != nil {
			return nil, fmt.Errorf("%s: rule %d: %w", path, i+1, err)
		}
	}
	return exceptions, nil
}

// withPackage is a benchmark's name as the gate prints it, such as parser.Parse.
var withPackage = lazy.Regexp(`^([a-z][\w/-]*)\.([A-Z].*)$`)

func (r rule) exception() (e Exception, err error) {
	if parts := withPackage().FindStringSubmatch(r.Bench); parts != nil && r.Package == "" {
		r.Package, r.Bench = parts[1], parts[2]
	}
	e = Exception{Unit: record.Tidy(r.Unit), Better: r.Better, Assume: r.Assume, Skip: r.Skip}
	e.Package = strings.Trim(strings.TrimPrefix(r.Package, "./"), "/")
	switch {
	case r.Better != "" && directions[r.Better] == Neither:
		return e, fmt.Errorf("better is %q: choose from higher, lower", r.Better)
	case r.Assume != "" && r.Assume != "exact" && r.Assume != "nothing":
		return e, fmt.Errorf("assume is %q: choose from exact, nothing", r.Assume)
	case r.Better+r.Assume != "" && r.Unit == "":
		return e, errors.New("better and assume describe a unit, so give unit too")
	case r.Threshold+r.Better+r.Assume == "" && !r.Skip:
		return e, errors.New("it changes nothing: give threshold, skip, better or assume")
	}
	if r.Threshold != "" {
		percent, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(r.Threshold, "%")), 64)
		if err != nil {
			return e, fmt.Errorf("the threshold is %q: give a percentage, such as 10", r.Threshold)
		}
		if e.Threshold, err = Fraction(percent); err != nil {
			return e, err
		}
	}
	e.Bench, err = gobench.ParsePattern(cmp.Or(r.Bench, "."))
	return e, err
}

// Fraction checks a threshold in percent, and returns it as a fraction.
func Fraction(percent float64) (float64, error) {
	if !(percent > 0 && percent <= 1e6) {
		return 0, fmt.Errorf("a threshold is %v: give a percentage above 0, such as 10", percent)
	}
	return percent / 100, nil
}
