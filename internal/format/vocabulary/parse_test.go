package vocabulary

import (
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format/times"
)

func TestFields(t *testing.T) {
	for field, names := range map[Field]string{
		Arrival:       "offset|Release Time|ready_time|Earliest start|Available from",
		Duration:      "wcet|ProcessingDays|Max time (us)|Execution time (WCET)|Operation time|Test duration",
		Deadline:      "relative_deadline|DaysUntilDue|Due Date|Needed by",
		Period:        "period_ms|Min interarrival",
		Jitter:        "Jitter|Max jitter (us)",
		ReleaseJitter: "Release jitter|arrival_jitter",
		StartJitter:   "start_jitter|Start-time jitter",
		FixedStart:    "fixed_start|Fixed Start Time|Must start on",
		LatestStart:   "Latest start time|Start by",
		Setup:         "Setup time|Set-up (min)|teardown_s",
		Rate:          "Rate (Hz)|rate_hz|Frequency [kHz]|Hz",
		Name:          "id|Task Name",
		Processor:     "Core|Core number|core_num|Core #|Required core|Cores|Allowed CPUs",
		Width:         "width|Cores needed|CPU count|# cores|Number of cores|num_cpus|CPU cores",
		Exclusive:     "Serial group|Resource(s)|Resource Names",
		After:         "Depends on|depends_on|Predecessor IDs|Depends on IDs|Immediate predecessors|Predecessor(s)",
		Before:        "Successors|Next task",
		Excludes:      "Mutual_exclusions|Conflicts with",
		Note:          "Owner|description",
		Unknown:       "Dealdine|Cost ($)|Lock time|Max cores|CPU %|",
	} {
		for name := range strings.SplitSeq(names, "|") {
			if got := Parse(name).Field; got != field {
				t.Errorf("%q is the %v, want the %v", name, got, field)
			}
		}
	}
}

func TestUnitsAndQualifiers(t *testing.T) {
	if m := Parse("DaysUntilDue"); m.Unit != times.Day {
		t.Errorf("DaysUntilDue is in %v", m.Unit)
	}
	if m := Parse("Rate (kHz)"); !m.SaysHertz || m.PerSecond != 3 {
		t.Errorf("Rate (kHz) is %+v", m)
	}
	if m := Parse("relative_deadline"); !m.Relative {
		t.Errorf("relative_deadline is %+v", m)
	}
	alone, paired := Parse("cost_min"), ParseAll([]string{"cost_min", "cost_max"})[0]
	if alone.Unit != times.Minute || paired.Unit != times.None || paired.Bound != Least {
		t.Errorf("cost_min is %+v alone, and %+v beside cost_max", alone, paired)
	}
}

func TestNoKeyHasTwoMeanings(t *testing.T) {
	for field, tiers := range aliases {
		for key := range strings.FieldsSeq(strings.Join(tiers, " ")) {
			if other := byKey()[key].field; other != Field(field) {
				t.Errorf("%q is both the %v and the %v", key, Field(field), other)
			}
		}
	}
}
