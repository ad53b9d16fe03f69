package gate

import (
	"encoding/json"
	"math"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/benchprofile"
)

// JSONVersion is that of the findings of the gate and of a history.
const JSONVersion = 1

// A Figure is a number that JSON writes as null if it is not known.
type Figure float64

// MarshalJSON writes the figure.
func (f Figure) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(f)) || math.IsInf(float64(f), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(f))
}

// A Name is a benchmark's [record.ID] in JSON.
type Name struct {
	Package   string `json:"package"`
	Benchmark string `json:"benchmark,omitempty"`
}

// NameOf returns the name as go test prints it.
func NameOf(id record.ID) Name {
	if id.Name == "" {
		return Name{Package: id.Package}
	}
	return Name{Package: id.Package, Benchmark: "Benchmark" + id.Name}
}

// A Size is how far a figure moved, in JSON.
type Size struct {
	Name
	Unit     string    `json:"unit"`
	Old      Figure    `json:"old"`
	New      Figure    `json:"new"`
	Change   Figure    `json:"change_percent"`
	Interval [2]Figure `json:"interval_percent"`
}

// Size returns the comparison's figures.
func (c Comparison) Size() Size {
	return Size{NameOf(c.ID), c.Unit, Figure(c.Old), Figure(c.New), percent(c.Ratio.Center), ends(c.Ratio)}
}

func percent(ratio float64) Figure {
	if ratio >= boundless {
		return Figure(math.NaN())
	}
	return Figure(math.Round(1e4*(ratio-1)) / 100)
}

func ends(e record.Estimate) [2]Figure { return [2]Figure{percent(e.Low), percent(e.High)} }

type jsonReport struct {
	Version     int              `json:"version"`
	Verdict     string           `json:"verdict"`
	Summary     string           `json:"summary"`
	Base        string           `json:"base,omitempty"`
	Comparisons []jsonComparison `json:"comparisons"`
	Faults      []jsonFault      `json:"faults"`
	Added       []Name           `json:"added"`
	Profiles    []jsonProfile    `json:"profiles,omitempty"`
	Notes       []string         `json:"notes"`
}

type jsonComparison struct {
	Size
	Control [2]Figure `json:"same_code_percent"`
	P       Figure    `json:"p"`
	Verdict string    `json:"verdict"`
	Reason  string    `json:"reason"`
}

type jsonFault struct {
	Name
	Reason string `json:"reason"`
	Output string `json:"output,omitempty"`
}

type jsonProfile struct {
	Name
	benchprofile.Difference
}

// JSON returns the findings for a program.
func (r *Report) JSON() ([]byte, error) {
	_, sentence := r.conclusion()
	out := jsonReport{
		Version: JSONVersion, Verdict: r.Verdict().String(), Summary: sentence, Base: r.Base,
		Comparisons: []jsonComparison{}, Faults: []jsonFault{}, Added: []Name{}, Notes: append([]string{}, r.Notes...),
	}
	for _, c := range r.Comparisons {
		entry := jsonComparison{c.Size(), ends(c.Control), Figure(c.P), c.Verdict.String(), c.Why}
		out.Comparisons = append(out.Comparisons, entry)
	}
	for _, f := range r.Faults {
		out.Faults = append(out.Faults, jsonFault{NameOf(f.ID), f.Why, f.Output})
	}
	for _, id := range r.Added {
		out.Added = append(out.Added, NameOf(id))
	}
	for _, p := range r.Profiles {
		out.Profiles = append(out.Profiles, jsonProfile{NameOf(p.ID), p.Difference})
	}
	return json.MarshalIndent(out, "", "  ")
}
