package format_test

import (
	"encoding/csv"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/internal/format"
)

func TestPublicJobSets(t *testing.T) {
	file, err := os.Open(sharedData(t, "job-sets/answers.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	answers, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range answers[1:] {
		name, jobs, feasible := row[0], row[1], row[3]
		processors, _ := strconv.Atoi(strings.Replace(row[2], "any", jobs, 1))
		p := mustOpen(t, sharedData(t, "job-sets/"+name), format.Options{Processors: processors}).Problem
		result, err := myopic.Solve(t.Context(), p, myopic.Options{TimeLimit: -1})
		if err != nil || strconv.Itoa(len(p.Tasks)) != jobs || (result.Status == myopic.Feasible) != (feasible == "yes") {
			t.Errorf("%v: %d jobs, %v, error %v", row, len(p.Tasks), result.Status, err)
		}
	}
}

func TestPublicJobSetsInYAML(t *testing.T) {
	for _, name := range []string{"fig1a", "global-fig1"} {
		fromCSV := mustOpen(t, sharedData(t, "job-sets/nptest/"+name+".csv"), format.Options{})
		fromYAML := mustOpen(t, sharedData(t, "job-sets/sag-org/"+name+".yaml"), format.Options{IgnorePrecedence: true})
		if !reflect.DeepEqual(fromCSV.Problem, fromYAML.Problem) {
			t.Errorf("%s differs:\n%s\n%s", name, sketch(fromCSV.Problem), sketch(fromYAML.Problem))
		}
	}
}

func TestPublicPeriodicTables(t *testing.T) {
	for _, c := range []struct {
		name            string
		jobs, resources int
		precedence      bool
	}{{"ESAIL", 15343, 0, false}, {"GAP", 3094, 5, true}, {"UAV", 1121, 4, false}} {
		path := sharedData(t, "periodic/"+c.name+".csv")
		p := mustOpen(t, path, format.Options{}).Problem
		if (len(p.Order) > 0) != c.precedence {
			t.Errorf("%s: %d links of order; it states precedence: %t", c.name, len(p.Order), c.precedence)
		}
		if len(p.Tasks) != c.jobs || len(p.Resources) != c.resources || p.Unit.Name != "ms" {
			t.Errorf("%s: %d jobs and %d resources, in %q", c.name, len(p.Tasks), len(p.Resources), p.Unit.Name)
		}
	}
}

// The data's own list of jobs was unrolled by another program.
func TestPublicUnrolling(t *testing.T) {
	jobs := func(name, horizon string) []string {
		p := mustOpen(t, sharedData(t, "engine-control/"+name), format.Options{Horizon: horizon}).Problem
		var sketches []string
		for i := range p.Tasks {
			sketches = append(sketches, sketchTask(p, &p.Tasks[i]))
		}
		slices.Sort(sketches)
		return sketches
	}
	if !slices.Equal(jobs("periodic-mean.json", "20000000"), jobs("jobs-20ms.json", "")) {
		t.Error("the unrolled tasks differ from the listed jobs")
	}
}
