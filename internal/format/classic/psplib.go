package classic

import (
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// A psplib is a project in PSPLIB's own format.
type psplib struct {
	project
	kinds   []byte  // by resource: R is renewable, N is not, and D is both
	budgets []int64 // by resource: what is left, if it is used up
	release int64
}

// ReadPSPLIB reads a project in PSPLIB's single-mode format, .sm.
func ReadPSPLIB(text string, o draft.Options) (draft.Input, error) {
	p := psplib{project: project{scanner: newScanner(text), builder: newBuilder(o)}}
	p.findValue("jobs")
	p.start()
	for _, kind := range []struct {
		label  string
		letter string
	}{{"- renewable", "R"}, {"- nonrenewable", "N"}, {"- doubly constrained", "D"}} {
		p.findValue(kind.label)
		p.kinds = append(p.kinds, strings.Repeat(kind.letter, p.count("the count of resources", kernel.MaxResources))...)
	}
	p.readInformation()
	p.readPrecedence()

	// The capacities come last, and the activities refer to them.
	requests := p.scanner
	p.readCapacities()
	if p.err == nil {
		p.scanner = requests
		p.readRequests()
	}
	return finish(&p.scanner, p.builder)
}

// find moves to the next line that begins with a label.
func (p *psplib) find(label string) {
	for p.nextLine() {
		if len(p.text) >= len(label) && strings.EqualFold(p.text[:len(label)], label) {
			return
		}
	}
	p.fail("the file ends, and no line begins with %q; is it cut off, or not a .sm file of PSPLIB?", label)
}

// findValue moves past the colon of a label.
func (p *psplib) findValue(label string) {
	p.find(label)
	_, value, _ := strings.Cut(p.text, ":")
	p.text = strings.TrimSpace(value)
}

// findRows moves to the first row of numbers in a section.
func (p *psplib) findRows(section string) {
	p.find(section)
	for p.nextLine() && !p.startsWithNumber() && p.text[0] != '*' {
		// These are the section's headers.
	}
}

// readInformation takes the release date. The due date is no deadline: it only says
// from when the cost of tardiness counts.
func (p *psplib) readInformation() {
	p.findRows("PROJECT INFORMATION")
	p.number("the project's number")
	p.number("the count of jobs")
	p.release = p.number("the release date")
	if p.nextLine() && p.startsWithNumber() {
		p.fail("a second project begins; a file holds one")
	}
	for _, name := range []string{"horizon", "duedate", "tardcost", "MPM-Time"} {
		p.builder.Ignore(name)
		explain(p.builder, name, "ignored")
	}
}

// startRow checks the number and the mode with which an activity's row begins.
func (p *psplib) startRow(activity int) {
	if number := p.number("an activity's number"); number != int64(activity+1) {
		p.fail("expected activity %d, found %d", activity+1, number)
	}
	if p.number("the count of modes") != 1 {
		p.fail("activity %d has several modes, and the model has no choice between them; "+
			"only single-mode projects are read", activity+1)
	}
}

func (p *psplib) endRow() {
	if p.text != "" {
		p.fail("the row has %d numbers too many", p.wordsInLine())
	}
}

func (p *psplib) readPrecedence() {
	p.findRows("PRECEDENCE RELATIONS")
	for activity := 0; activity < p.activities && p.err == nil; activity++ {
		p.startRow(activity)
		p.readSuccessors(activity)
		p.endRow()
	}
}

func (p *psplib) readCapacities() {
	p.findRows("RESOURCEAVAILABILITIES")
	numbers := make(map[byte]int)
	for r := 0; r < len(p.kinds) && p.err == nil; r++ {
		kind := p.kinds[r]
		numbers[kind]++
		p.budgets = append(p.budgets, p.declarePool(string(kind)+strconv.Itoa(numbers[kind])))
	}
}

func (p *psplib) readRequests() {
	p.findRows("REQUESTS/DURATIONS")
	for activity := 0; activity < p.activities && p.err == nil; activity++ {
		p.startRow(activity)
		p.readDuration(activity)
		p.task.Set(draft.Arrival, times.Time{Digits: p.release})
		for r := range p.pools {
			p.request(r, p.number("a need of a resource"))
		}
		p.endRow()
		p.stop(p.builder.Add(&p.task))
	}
}

// request takes from a resource. With one mode, a resource that is used up either
// lasts under every schedule or under none.
func (p *psplib) request(r int, amount int64) {
	if p.kinds[r] != 'N' {
		p.need(p.pools[r], amount)
	}
	if p.kinds[r] == 'R' {
		return
	}
	if p.budgets[r] -= amount; p.budgets[r] < 0 {
		p.fail("the activities use up more of %s than there is, whatever the schedule", p.pools[r])
	}
}
