package results_test

import (
	"fmt"
	"iter"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

// Release 57c4855 wrote these results. Never change them: each must open in every later release.
func TestAStoredBatchStillVerifies(t *testing.T) {
	for _, path := range []string{"testdata/batch-57c4855.jsonl", "testdata/batch-57c4855.csv"} {
		problems, err := format.Open("testdata/batch.jsonl", format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer problems.Close()
		claims, err := format.OpenResults(path, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer claims.Close()
		next, stop := iter.Pull2(claims.Claims())
		defer stop()
		var got string
		for input, err := range problems.Problems() {
			claim, claimErr, _ := next()
			if err != nil || claimErr != nil {
				t.Fatalf("%s: %v, %v", path, err, claimErr)
			}
			schedule, violations := claim.Check(input.Problem)
			got += fmt.Sprintf("%d placed, %d wrong; ", len(schedule.Placements), len(violations))
		}
		// The second problem is infeasible, so it has no schedule to check.
		if want := "3 placed, 0 wrong; 0 placed, 1 wrong; 2 placed, 0 wrong; "; got != want {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}
