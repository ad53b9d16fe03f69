package classic

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// A shop is a job shop as it is read.
type shop struct {
	scanner
	jobs, machines int
	operations     []operation // job by job
}

type operation struct {
	job, line         int
	machine, duration int64
}

// ReadJobShop reads the counts of jobs and machines, and then a row a job of pairs
// of a machine and a duration. It also reads Taillard's own layout, which has a
// matrix of durations under "Times" and one of machines under "Machines".
// Operation 2 of job 1 becomes the task J1.2.
func ReadJobShop(text string, o draft.Options) (draft.Input, error) {
	s := shop{scanner: newScanner(text)}
	for s.nextLine() && !s.startsWithNumber() {
		// The OR-Library puts a description first.
	}
	counts := s.wordsInLine()
	s.jobs = s.count("the count of jobs", kernel.MaxTasks)
	s.machines = s.count("the count of machines", kernel.MaxProcessors)
	ahead := s.scanner
	ahead.nextLine()
	switch {
	case s.jobs == 0 || s.machines == 0:
		s.fail("a job shop needs at least one job and one machine")
	case strings.EqualFold(ahead.text, "Times"):
		s.readMatrices()
	case counts != 2:
		s.fail("a job shop begins with two numbers, the counts of jobs and machines, and this line has %d; "+
			"a flexible job shop is not read", counts)
	default:
		s.readRows()
	}
	s.checkEnd()
	b := newBuilder(o)
	s.build(b)
	return finish(&s.scanner, b)
}

// BeginsJobShop reports whether two lines are the counts of a job shop, and its first job.
func BeginsJobShop(counts, job string) bool {
	first, second := newScanner(counts), newScanner(job)
	first.number("")
	machines := first.number("")
	numbers := int64(0)
	for ; !second.atEnd(); numbers++ {
		second.number("")
	}
	return first.atEnd() && first.err == nil && second.err == nil && machines > 1 && numbers == 2*machines
}

func (s *shop) add(o operation) {
	if len(s.operations) == kernel.MaxTasks {
		s.fail("too many operations: the limit is %d", kernel.MaxTasks)
	}
	s.operations = append(s.operations, o)
}

func (s *shop) readRows() {
	wrapped := s.isWrapped()
	full := 0 // the rows that visit as many machines as there are
	for job := 0; job < s.jobs && s.err == nil; job++ {
		if s.atEnd() {
			s.fail("the file ends after %d of its %d jobs; is it cut off?", job, s.jobs)
		}
		steps := s.machines
		if !wrapped {
			steps = s.stepsInRow()
		}
		if steps == s.machines {
			full++
		} else if steps < s.machines && job == s.jobs-1 && full == job && !strings.HasSuffix(s.text, "-1") {
			s.fail("the last job has %d operations, and not %d; is the file cut off?", steps, s.machines)
		}
		for range steps {
			s.add(operation{job: job, machine: s.number("a machine"), duration: s.number("a duration"), line: s.line})
		}
		if !wrapped {
			s.text = ""
		}
	}
}

// stepsInRow counts the pairs in the current line. Some sets end each row with -1 -1.
func (s *shop) stepsInRow() int {
	words := s.wordsInLine()
	if words%2 != 0 {
		s.fail("the row has %d numbers: a job is pairs of a machine and a duration", words)
		return 0
	}
	if rest, ended := strings.CutSuffix(s.text, "-1"); ended && strings.HasSuffix(strings.TrimSpace(rest), "-1") {
		words -= 2
	}
	return int(min(words/2, kernel.MaxTasks+1))
}

// isWrapped reports whether every job visits every machine, on more lines than there are jobs.
func (s *shop) isWrapped() bool {
	var lines, words int64
	for ahead := s.scanner; ahead.nextLine() && ahead.startsWithNumber(); lines++ {
		words += ahead.wordsInLine()
	}
	return lines != int64(s.jobs) && words == 2*int64(s.jobs)*int64(s.machines)
}

func (s *shop) readMatrices() {
	s.nextLine()
	s.text = ""
	for job := 0; job < s.jobs && s.err == nil; job++ {
		for range s.machines {
			s.add(operation{job: job, duration: s.number("a duration")})
		}
	}
	if s.atEnd() || !strings.EqualFold(s.word(), "Machines") {
		s.fail(`expected "Machines" after %d rows of %d times`, s.jobs, s.machines)
	}
	for i := range s.operations {
		s.operations[i].machine = s.number("a machine")
		s.operations[i].line = s.line
	}
}

func (s *shop) checkEnd() {
	for !s.atEnd() {
		if strings.Trim(s.text, "+") != "" { // the OR-Library's rule between instances
			s.fail("more follows the last of the %d jobs; a file holds one job shop", s.jobs)
		}
		s.text = ""
	}
}

// firstMachine returns 0, or 1 if the file evidently counts its machines from 1.
func (s *shop) firstMachine() int64 {
	uses := func(machine int) bool {
		return slices.ContainsFunc(s.operations, func(o operation) bool { return o.machine == int64(machine) })
	}
	if !uses(0) && uses(s.machines) {
		return 1
	}
	return 0
}

func (s *shop) build(b *draft.Builder) {
	if s.err != nil {
		return
	}
	explain(b, "rows", "jobs, whose operations run in order")
	explain(b, "pairs", "an operation's machine and duration")
	first := s.firstMachine()
	machines := make([]string, s.machines)
	for i := range machines {
		machines[i] = strconv.FormatInt(first+int64(i), 10)
		s.stop(b.DeclareProcessor(machines[i]))
	}
	s.stop(b.Expect(len(s.operations)))
	var t draft.Task
	step := 0
	for i, o := range s.operations {
		if o.machine >= first+int64(s.machines) {
			s.stop(fmt.Errorf("%s: machine %d does not exist: they are %s to %s",
				placeOf(o.line), o.machine, machines[0], machines[s.machines-1]))
			return
		}
		if i > 0 && s.operations[i-1].job == o.job {
			s.failIf(b.Order(i-1, i))
		} else {
			step = 0
		}
		step++
		t.Reset(o.line)
		t.Name = "J" + strconv.Itoa(o.job+1) + "." + strconv.Itoa(step)
		t.Set(draft.Duration, times.Time{Digits: o.duration})
		t.Processors = append(t.Processors, machines[o.machine-first])
		if s.stop(b.Add(&t)); s.err != nil {
			return
		}
	}
}
