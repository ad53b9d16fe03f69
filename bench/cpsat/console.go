package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

const consoleRow = "%-20s %-10s %9s %10s %7s %7s %8s %7s %6s  %s\n"

func printHeader(w io.Writer) {
	fmt.Fprintf(w, consoleRow,
		"family", "solver", "settled", "infeasible", "median", "worst", "excess", "ratio", "losses", "methods")
}

// printRuns prints a row for each run of one family. The ratio and the losses are
// those of the subject against that row, where both have as many workers.
func printRuns(w io.Writer, runs []*run, subject string, verbose bool) {
	for _, r := range runs {
		excess, sooner, lost := "", "", ""
		var notes []string
		if r.Goal.minimizes() {
			excess = r.excess(references(runs))
		}
		if ours := findRun(runs, subject, r.Workers); ours != nil && ours != r {
			notes = losses(ours, r)
			sooner = ratio(ours, r)
			lost = fmt.Sprint(len(notes))
		}
		fmt.Fprintf(w, consoleRow, r.Family, r.label(), fmt.Sprintf("%d/%d", r.settled(), len(r.Answers)),
			fmt.Sprint(r.infeasible()), r.timeAt(0.5), r.timeAt(1), excess, sooner, lost, r.methods())
		if verbose {
			printDetails(w, r, notes)
		}
	}
}

func printDetails(w io.Writer, r *run, losses []string) {
	for _, a := range r.Answers {
		fmt.Fprintf(w, "    %s: %s %s", a.Problem, a.describe(r.Goal), a.Method)
		if _, known := common([]answer{a}, r.Known); len(known) > 0 && known[0].Scheduled {
			fmt.Fprintf(w, ", best known %d", known[0].Cost)
		}
		fmt.Fprintln(w)
	}
	for _, loss := range losses {
		fmt.Fprintln(w, "    loss:", loss)
	}
}

func findRun(runs []*run, solver string, workers int) *run {
	for _, r := range runs {
		if r.Solver == solver && r.Workers == workers {
			return r
		}
	}
	return nil
}

// methods counts the answers of each method.
func (r *run) methods() string {
	answers := make(map[string]int)
	for _, a := range r.Answers {
		if a.Method != "" {
			answers[a.Method]++
		}
	}
	var counts []string
	for _, method := range slices.Sorted(maps.Keys(answers)) {
		counts = append(counts, fmt.Sprintf("%s:%d", method, answers[method]))
	}
	return strings.Join(counts, " ")
}

func printFamilies(w io.Writer, families []family) {
	const row = "%-20s %-9s %5v %6v %6v  %s\n"
	fmt.Fprintf(w, row, "family", "goal", "limit", "sample", peerName, "problems")
	for _, f := range families {
		fmt.Fprintf(w, row, f.name, f.goal, f.limit, f.sample, f.peerSample, f.about)
	}
}
