package format_test

import (
	"path/filepath"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

// The files in testdata/stored stand for those that users keep. Add to them, and
// never change one: each must open in every later release.
const stored = "testdata/stored"

func TestStoredProblems(t *testing.T) {
	const (
		ours = "[cpu0 cpu1] ms; read 0+2.5<9 @cpu1 !bus ~buffer; =poll#0 1+0.25<6 !buffer; log 0+1"
		jobs = "[0]; T3J1 2+4<12; T3J2 14+4<24"
	)
	for name, want := range map[string]string{
		"problem.json":    ours,
		"problem.yaml":    ours,
		"problem.csv":     "[cpu0 cpu1] ms; read 0+2.5<9 @cpu1 !bus ~buffer; =poll#0 1+0.25<6 @cpu0 @cpu1 !buffer; log 0+1",
		"jobs.csv":        jobs,
		"jobs.yaml":       jobs,
		"generated.jsonl": "[0 1]; t0 0+31<43 @0 !r0; t1 0+40<42 @1 ~r1",
	} {
		if got := sketch(mustOpen(t, filepath.Join(stored, name), format.Options{}).Problem); got != want {
			t.Errorf("%s is read as %s\nwant %s", name, got, want)
		}
	}
}

func TestStoredResults(t *testing.T) {
	p := mustOpen(t, filepath.Join(stored, "problem.json"), format.Options{}).Problem
	for _, name := range []string{"result.json", "result.csv"} {
		file, err := format.OpenResults(filepath.Join(stored, name), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		placed := 0
		for claim, err := range file.Claims() {
			schedule, violations := claim.Check(p)
			if placed += len(schedule.Placements); err != nil || violations != nil {
				t.Errorf("%s: error %v, violations %v", name, err, violations)
			}
		}
		if placed != len(p.Tasks) {
			t.Errorf("%s places %d tasks, want %d", name, placed, len(p.Tasks))
		}
	}
}
