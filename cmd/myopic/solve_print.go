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
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/internal/summary"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	resultFlushDelay = time.Millisecond // a fast stream fills buffers, and a slow one is still prompt
	loggedProgress   = 5 * time.Second  // between lines of progress that is not on a terminal
)

// A resultPrinter writes results to standard output and progress to standard error.
type resultPrinter struct {
	format  string
	several bool

	mu           sync.Mutex
	out          *bufio.Writer
	flushDue     bool
	count, bad   int
	byStatus     [3]int
	progressAt   time.Time
	progressLine bool // one is on the terminal
}

func newResultPrinter(format string, several bool) *resultPrinter {
	return &resultPrinter{format: format, several: several, out: bufio.NewWriterSize(os.Stdout, 1<<16), progressAt: time.Now()}
}

// print writes the next result, or the fault that stands in its place.
func (p *resultPrinter) print(input draft.Input, r kernel.Result, fault error) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clearProgress()
	if p.count++; p.count == 1 && p.format == "csv" {
		p.out.WriteString(results.CSVHeader)
	}
	if fault != nil {
		p.bad++
		p.writeFault(fault)
	} else {
		p.byStatus[r.Status]++
		if err := p.writeResult(input, r); err != nil {
			return err
		}
	}
	if !p.flushDue {
		p.flushDue = true
		time.AfterFunc(resultFlushDelay, func() { p.flush() })
	}
	_, err := p.out.Write(nil) // the writer keeps its first error
	return err
}

func (p *resultPrinter) writeFault(fault error) {
	printMessage(fault.Error())
	switch p.format {
	case "json":
		results.WriteJSONError(p.out, fault)
	case "csv":
		results.WriteCSVError(p.out, p.count, fault)
	default:
		fmt.Fprintf(p.out, "%6d  %-10s  %s\n", p.count, "error", plaintext.Escape(fault.Error()))
	}
}

func (p *resultPrinter) writeResult(input draft.Input, r kernel.Result) error {
	switch {
	case p.format == "json":
		results.WriteJSON(p.out, input, r)
	case p.format == "csv":
		results.WriteCSV(p.out, p.count, input.Problem, r)
		if note := repeatNote(input, r); note != "" && !p.several {
			printMessage(note)
		}
	case p.several:
		fmt.Fprintf(p.out, "%6d  %-10s  %s\n", p.count, r.Status, resultInBrief(input, r))
	default:
		width, _, _ := term.GetSize(int(os.Stdout.Fd())) // 0 unless it is a terminal
		if err := summary.Write(p.out, input.Problem, r, width); err != nil {
			return err
		}
		if note := repeatNote(input, r); note != "" {
			fmt.Fprintf(p.out, "\n%s\n", note)
		}
	}
	return nil
}

func resultInBrief(input draft.Input, r kernel.Result) string {
	p := input.Problem
	brief := plaintext.Count(len(p.Tasks), "task")
	if r.Status != kernel.Feasible {
		return brief + ": " + plaintext.Escape(r.Reason)
	}
	brief += ", makespan " + plaintext.Time(p.Unit, r.Schedule.Makespan(p))
	if r.Minimized {
		brief += ", lower bound " + plaintext.Time(p.Unit, r.LowerBound)
	}
	brief += fmt.Sprintf(", by %s, %s on %v", r.Method, plaintext.Count(r.Evaluations, "evaluation"), r.Path)
	if note := repeatNote(input, r); note != "" {
		brief += ". " + note
	}
	return brief
}

// repeatNote says whether a schedule of periodic tasks can run again and again.
func repeatNote(input draft.Input, r kernel.Result) string {
	if input.Cycle == nil || r.Status != kernel.Feasible {
		return ""
	}
	length := plaintext.Time(input.Problem.Unit, input.Cycle.Length)
	if obstacle := input.Cycle.Obstacle(input.Problem, r.Schedule); obstacle != "" {
		return fmt.Sprintf("This table cannot repeat every %s as it stands: %s.", length, obstacle)
	}
	return fmt.Sprintf("This table can repeat every %s as it stands.", length)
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

// finish flushes the results and, for a person, counts them.
func (p *resultPrinter) finish() error {
	if err := p.flush(); err != nil || !p.several || p.format != "text" || p.count == 0 {
		return err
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
	fmt.Fprintf(os.Stderr, "%s: %s. For the schedules, add --format json or csv.\n", plaintext.Count(p.count, "problem"), strings.Join(counts, ", "))
	return nil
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
