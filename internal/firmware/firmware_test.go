package firmware

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/gantt/gantttest"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	example = "../../docs/examples/firmware"
	rounds  = 3 // that the example's simulator runs
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func headerOf(t *testing.T, p *kernel.Problem, s kernel.Schedule) string {
	t.Helper()
	must(t, p.Validate())
	var text strings.Builder
	must(t, WriteHeader(&text, p, s))
	return text.String()
}

// run compiles some sources with a header, as strictly as it can, and returns what they print.
func run(t *testing.T, header string, sources ...string) string {
	t.Helper()
	compiler, err := exec.LookPath("cc")
	if err != nil {
		t.Skip("no C compiler on PATH")
	}
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "table.h"), []byte(header), 0o600))
	program := filepath.Join(dir, "program")
	args := strings.Fields("-std=c99 -Wall -Wextra -Wconversion -Wshadow -pedantic -Werror")
	args = append(args, "-I", dir, "-o", program)
	if out, err := exec.Command(compiler, append(args, sources...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v:\n%s\n%s", err, out, header)
	}
	out, err := exec.Command(program).Output()
	must(t, err)
	return string(out)
}

// runMain runs the body of a C function main.
func runMain(t *testing.T, header, body string) string {
	t.Helper()
	source := filepath.Join(t.TempDir(), "main.c")
	text := "#include \"table.h\"\n#include <stdio.h>\nint main(void) {\n" + body + "\nreturn 0;\n}\n"
	must(t, os.WriteFile(source, []byte(text), 0o600))
	return run(t, header, source)
}

// A trace holds what ran: for each job of a round, a placement for each run, and its further processors.
type trace map[int][]ran

type ran struct {
	start      int64
	processors []int
}

func simulate(t *testing.T, p *kernel.Problem, s kernel.Schedule) trace {
	t.Helper()
	out := run(t, headerOf(t, p, s), example+"/dispatcher.c", example+"/simulator.c")
	runs := trace{}
	for line := range strings.Lines(out) {
		var processor, job int
		var start, finish int64
		var name string
		_, err := fmt.Sscan(line, &processor, &start, &finish, &job, &name)
		must(t, err)
		task := slices.IndexFunc(p.Tasks, func(t kernel.Task) bool { return t.Name == fmt.Sprint(name, "#", job) })
		if task < 0 || finish-start != p.Tasks[task].Duration {
			t.Fatalf("no such job ran: %s", line)
		}
		if same := slices.IndexFunc(runs[task], func(r ran) bool { return r.start == start }); same >= 0 {
			runs[task][same].processors = append(runs[task][same].processors, processor)
		} else {
			runs[task] = append(runs[task], ran{start, []int{processor}})
		}
	}
	return runs
}

// check lays the rounds end to end as one problem, and gives what ran to the checker.
// A job may be missing only if it is not due before the simulation ends.
func (runs trace) check(p *kernel.Problem) []kernel.Violation {
	length := p.Cycle.Length
	whole := &kernel.Problem{Processors: p.Processors, Resources: p.Resources}
	var s kernel.Schedule
	type job struct{ task, round int }
	index := map[job]int{}
	for task, t := range p.Tasks {
		t.Series = 0
		for round := 0; round < len(runs[task]) || t.Deadline <= rounds*length; round++ {
			index[job{task, round}] = len(whole.Tasks)
			if round < len(runs[task]) {
				r := runs[task][round]
				s.Placements = append(s.Placements, kernel.Placement{Task: len(whole.Tasks), Processor: r.processors[0], Start: r.start})
				for _, q := range r.processors[1:] {
					s.Extra = append(s.Extra, kernel.ExtraProcessor{Task: len(whole.Tasks), Processor: q})
				}
			}
			whole.Tasks = append(whole.Tasks, t)
			t.Arrival += length
			t.Deadline += length
		}
	}
	for round := range rounds {
		for _, w := range p.Widths {
			if task, exists := index[job{w.Task, round}]; exists {
				whole.Widths = append(whole.Widths, kernel.Width{Task: task, Processors: w.Processors})
			}
		}
		for _, e := range p.Order {
			before, hasBefore := index[job{e.Before, round - int(e.Rounds)}]
			if after, hasAfter := index[job{e.After, round}]; hasBefore && hasAfter {
				whole.Order = append(whole.Order, kernel.Precedence{Before: before, After: after, Delay: e.Delay, FromStart: e.FromStart})
			}
		}
	}
	return kernel.Check(whole, s)
}

func TestTheExampleRunsThreeRounds(t *testing.T) {
	file, err := format.Open(example+"/drive.csv", format.Options{})
	must(t, err)
	defer file.Close()
	input, err := file.Problem()
	must(t, err)
	result, err := myopic.Solve(context.Background(), input.Problem, myopic.Options{Repeat: true})
	must(t, err)
	runs := simulate(t, input.Problem, result.Schedule)
	if broken := runs.check(input.Problem); broken != nil {
		t.Error(broken)
	}
	for _, r := range runs[0] {
		if r.start%input.Problem.Cycle.Length != runs[0][0].start {
			t.Errorf("the first job moves from round to round: %v", runs[0])
		}
	}
}

// deferred has a wide job that starts only in the round after it arrives, and an idle processor.
func deferred() (*kernel.Problem, kernel.Schedule) {
	const round = 1 << 40
	return &kernel.Problem{
			Processors: kernel.Numbered(3),
			Cycle:      &kernel.Cycle{Length: round, Series: []kernel.Series{{Name: "early", Period: round}, {Name: "wide", Period: round}}},
			Tasks: []kernel.Task{
				{Name: "early#0", Duration: 5, Deadline: 5, Series: 1},
				{Name: "wide#0", Arrival: round - 1, Duration: 4, Deadline: round + 9, Series: 2},
			},
			Widths: []kernel.Width{{Task: 1, Processors: 2}},
			Order:  []kernel.Precedence{{Before: 0, After: 1, Rounds: -1}},
		}, kernel.Schedule{
			Placements: []kernel.Placement{{Task: 0}, {Task: 1, Start: round + 5}},
			Extra:      []kernel.ExtraProcessor{{Task: 1, Processor: 2}},
		}
}

func TestJobsCrossTheEndOfARound(t *testing.T) {
	wrapping := gantttest.Wrapping()
	runs := simulate(t, wrapping.Problem, wrapping.Result.Schedule)
	if broken := runs.check(wrapping.Problem); broken != nil {
		t.Error(broken)
	}
	runs[0][1].start-- // into the end of the job that wraps
	if broken := runs.check(wrapping.Problem); len(broken) != 1 || broken[0].Rule != kernel.RuleResourceOverlap {
		t.Errorf("an overlap at the seam gives %v", broken)
	}

	p, s := deferred()
	runs = simulate(t, p, s)
	if broken := runs.check(p); broken != nil || len(runs[1]) != rounds-1 {
		t.Errorf("the wide job ran %v, which breaks %v", runs[1], broken)
	}
}

func TestAnyNameIsDistinctAndStaysText(t *testing.T) {
	long := strings.Repeat("long ", 30)
	names := slices.Concat(gantttest.AwkwardNames, []string{
		"a b", "a-b", "A_B", "a b 2", "*/", "??/", `\`, "\x017", "9", "8", "int", long + "1", long + "2",
	})
	p := &kernel.Problem{Processors: names, Cycle: &kernel.Cycle{Length: 1}, Unit: kernel.Unit{Name: `"*/`}}
	var s kernel.Schedule
	var want string
	for i, name := range names {
		p.Cycle.Series = append(p.Cycle.Series, kernel.Series{Name: name, Period: 1})
		p.Tasks = append(p.Tasks, kernel.Task{Name: name + "#0", Duration: 1, Deadline: 1, Series: int32(i + 1)})
		s.Placements = append(s.Placements, kernel.Placement{Task: i, Processor: i})
		text, _, _ := strings.Cut(name, "\x00") // as C reads it
		want += text + "\n"
	}
	header := headerOf(t, p, s)
	got := runMain(t, header, `for (int i = 0; i < MYOPIC_TASKS; i++) puts(myopic_task_name((enum myopic_task)i));`)
	if got != want {
		t.Errorf("the names are %q, want %q", got, want)
	}
	if strings.ContainsFunc(header, func(r rune) bool { return r > '~' || r < ' ' && r != '\n' }) {
		t.Errorf("the header is not plain ASCII:\n%q", header)
	}
}

func TestIdentifiers(t *testing.T) {
	got := identifiers("T_", []string{"a b", "a-b", "a b 2", "шина", "read/write"})
	if want := []string{"T_A_B", "T_A_B_3", "T_A_B_2", "T_3", "T_READ_WRITE"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnEntryNamesItsInstances(t *testing.T) {
	s := gantttest.Wrapping()
	s.Problem.Resources[0].Instances = 2
	s.Problem.Unit = kernel.Unit{Name: "ms", Decimals: 1}
	s.Result.Schedule.Holdings = []kernel.Holding{{Task: 0}, {Task: 1}, {Task: 2, Instance: 1}}
	got := runMain(t, headerOf(t, s.Problem, s.Result.Schedule), `
		const struct myopic_entry *send = myopic_table_of(MYOPIC_PROCESSOR_1).entries;
		printf("%d %d %d; ", send->holding_count, send->holdings->resource == MYOPIC_RESOURCE_BUS, send->holdings->instance);
		printf("%s is %d/%d s", MYOPIC_TICK, (int)MYOPIC_TICK_NUMERATOR, (int)MYOPIC_TICK_DENOMINATOR);`)
	if want := "1 1 1; 0.1 ms is 1/10000 s"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTicksHoldAStartPlusADuration(t *testing.T) {
	for round, want := range map[int64]string{127: "uint8_t", 128: "uint16_t", 1 << 15: "uint32_t", 1 << 31: "uint64_t"} {
		p := &kernel.Problem{
			Processors: kernel.Numbered(1),
			Cycle:      &kernel.Cycle{Length: round, Series: []kernel.Series{{Name: "a", Period: round}}},
			Tasks:      []kernel.Task{{Duration: round, Deadline: round, Series: 1}},
		}
		header := headerOf(t, p, kernel.Schedule{Placements: []kernel.Placement{{}}})
		if !strings.Contains(header, "typedef "+want+" myopic_ticks;") {
			t.Errorf("a round of %d does not get %s:\n%s", round, want, header)
		}
	}
}

func TestATableThatCannotRepeatIsRefused(t *testing.T) {
	s := gantttest.Wrapping()
	s.Result.Schedule.Placements[0].Start = 0 // send still holds the bus
	var text strings.Builder
	if err := WriteHeader(&text, s.Problem, s.Result.Schedule); err == nil || text.Len() > 0 {
		t.Errorf("error %v, after %q", err, &text)
	}
}
