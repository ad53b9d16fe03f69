package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	outputBuffer     = 1 << 16
	resultFlushDelay = 10 * time.Millisecond // a fast stream fills buffers, and a slow one is still prompt
	loggedProgress   = 5 * time.Second       // between lines of progress that is not on a terminal
)

// A resultPrinter shares the terminal between results, on standard output, and
// progress, on standard error. It counts the verdicts for the exit status.
type resultPrinter struct {
	several bool

	mu           sync.Mutex
	out          *bufio.Writer
	flushDue     bool
	count, bad   int
	byStatus     [3]int
	progressAt   time.Time
	progressLine bool // one is on the terminal
}

func newResultPrinter(several bool) *resultPrinter {
	return &resultPrinter{several: several, out: bufio.NewWriterSize(os.Stdout, outputBuffer), progressAt: time.Now()}
}

// printOnly has write print the result for a file of one problem.
func (p *resultPrinter) printOnly(status kernel.Status, write func(*bufio.Writer) error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clearProgress()
	p.byStatus[status]++
	if err := write(p.out); err != nil {
		return err
	}
	return p.out.Flush()
}

// printNext prints the text of a batch's next result, or of the fault that stands in its place.
func (p *resultPrinter) printNext(text []byte, status kernel.Status, fault error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clearProgress()
	p.count++
	if fault != nil {
		p.bad++
		printMessage(fault.Error())
	} else {
		p.byStatus[status]++
	}
	if !p.flushDue {
		p.flushDue = true
		time.AfterFunc(resultFlushDelay, func() { p.flush() })
	}
	_, err := p.out.Write(text) // the writer keeps its first error
	return err
}

// progress keeps one line up to date on a terminal, and elsewhere adds a line now and then.
func (p *resultPrinter) progress(state myopic.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	line := fmt.Sprintf("%.1fs: %s", state.Elapsed.Seconds(), plaintext.Escape(state.Message))
	if p.several {
		line = fmt.Sprintf("%s done; %s", plaintext.Count(p.count, "problem"), line)
	}
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 {
		p.out.Flush()
		fmt.Fprint(os.Stderr, "\r\x1b[K", plaintext.Shorten(line, width-1))
		p.progressLine = true
	} else if time.Since(p.progressAt) >= loggedProgress {
		p.progressAt = time.Now()
		printMessage(line)
	}
}

func (p *resultPrinter) clearProgress() {
	if p.progressLine {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		p.progressLine = false
	}
}

func (p *resultPrinter) flush() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.flushDue = false
	p.clearProgress()
	return p.out.Flush()
}

// printTally counts a batch's results for a person.
func (p *resultPrinter) printTally() {
	if p.count == 0 {
		return
	}
	var counts []string
	for _, status := range []kernel.Status{kernel.Feasible, kernel.Infeasible, kernel.Unknown} {
		if n := p.byStatus[status]; n > 0 {
			counts = append(counts, plaintext.Number(n)+" "+status.String())
		}
	}
	if p.bad > 0 {
		counts = append(counts, plaintext.Number(p.bad)+" not read")
	}
	fmt.Fprintf(os.Stderr, "%s: %s. For the schedules, add --format json or csv.\n",
		plaintext.Count(p.count, "problem"), strings.Join(counts, ", "))
}

func (p *resultPrinter) exitStatus() error {
	switch {
	case p.bad > 0:
		return exitBadInput
	case p.byStatus[kernel.Infeasible] > 0:
		return exitFailed
	case p.byStatus[kernel.Unknown] > 0:
		return exitUnknown
	}
	return nil
}
