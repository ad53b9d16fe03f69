package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/myopic-sched/myopic/internal/firmware"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/internal/summary"
	"github.com/myopic-sched/myopic/kernel"
)

// resultFormats are the values of --format.
var resultFormats = []string{"text", "json", "csv", "c"}

// writeOnly writes the result for a file that holds one problem.
func writeOnly(w *bufio.Writer, format string, input draft.Input, r kernel.Result) error {
	switch format {
	case "json":
		results.WriteJSON(w, input, r)
	case "csv":
		columns := results.CSVFor(input, r)
		w.WriteString(columns.Header())
		columns.Write(w, 1, input, r)
		if note := summary.RepeatNote(input.Problem, r); note != "" {
			printMessage(note)
		}
	case "c":
		return writeHeader(w, input.Problem, r)
	default:
		width, _, _ := term.GetSize(int(os.Stdout.Fd())) // 0 unless it is a terminal
		return summary.Write(w, input.Problem, r, input.Ignored, width)
	}
	return nil
}

// writeHeader writes nothing unless the table can run for ever, so that a build cannot go on with it.
func writeHeader(w *bufio.Writer, p *kernel.Problem, r kernel.Result) error {
	switch {
	case r.Status != kernel.Feasible:
		printMessage(fmt.Sprintf("%v, so there is no table to write: %s", r.Status, r.Reason))
		return nil
	case !r.Repeats:
		printMessage(summary.RepeatNote(p, r) + " To search for one that can, use --algorithm auto.")
		return exitUnknown
	}
	return firmware.WriteHeader(w, p, r.Schedule)
}

// A batchWriter writes the results for a file of many problems, which are numbered from 1.
type batchWriter struct {
	format  string
	columns results.CSV
}

func (b *batchWriter) header() string {
	if b.format == "csv" {
		return b.columns.Header()
	}
	return ""
}

func (b *batchWriter) result(w *bufio.Writer, number int, input draft.Input, r kernel.Result) {
	switch b.format {
	case "json":
		results.WriteJSON(w, input, r)
	case "csv":
		b.columns.Write(w, number, input, r)
	default:
		writeLine(w, number, r.Status.String(), resultInBrief(input, r))
	}
}

// fault writes what stands in the place of a problem that could not be read.
func (b *batchWriter) fault(w *bufio.Writer, number int, fault error) {
	switch b.format {
	case "json":
		results.WriteJSONError(w, fault)
	case "csv":
		b.columns.WriteError(w, number, fault)
	default:
		writeLine(w, number, "error", fault.Error())
	}
}

func writeLine(w *bufio.Writer, number int, status, text string) {
	fmt.Fprintf(w, "%6d  %-10s  %s\n", number, status, plaintext.Escape(text))
}

func resultInBrief(input draft.Input, r kernel.Result) string {
	p := input.Problem
	facts := []string{plaintext.Count(len(p.Tasks), "task")}
	if r.HasSchedule() {
		facts = append(facts, "makespan "+plaintext.Time(p.Unit, r.Schedule.Makespan(p)))
		if r.MinimizedLateness {
			facts = append(facts, "lateness "+plaintext.Time(p.Unit, r.Lateness))
		}
		if r.Minimized || r.MinimizedLateness {
			facts = append(facts, "lower bound "+plaintext.Time(p.Unit, r.LowerBound))
		}
		facts = append(facts, "by "+r.Method, plaintext.Count(r.Evaluations, "evaluation")+" on "+r.Path.String())
	}
	if len(input.Ignored) > 0 {
		facts = append(facts, "ignoring "+strings.Join(input.Ignored, " and "))
	}
	brief := strings.Join(facts, ", ")
	if r.Status != kernel.Feasible {
		brief += ": " + r.Reason
	}
	if note := summary.RepeatNote(p, r); note != "" {
		brief += ". " + note
	}
	return brief
}
