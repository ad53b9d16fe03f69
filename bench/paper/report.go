package paper

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/internal/curves"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

type file struct {
	name    string
	content []byte
}

// A drawn figure is a figure with its data.
type drawn struct {
	chart.Figure
	text, command string
	csv           []byte
}

// files renders everything, so that nothing is written unless all of it can be.
func (s *study) files() ([]file, error) {
	all, err := s.drawAll()
	if err != nil {
		return nil, err
	}
	page := chart.Page{Title: "The myopic algorithm's study, repeated", Text: s.introduction()}
	var files []file
	for i, d := range all {
		svg, err := d.SVG()
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("figure-%02d", i+1)
		files = append(files, file{name + ".svg", svg}, file{name + ".csv", d.csv})
		section := chart.Section{Heading: fmt.Sprint("Figure ", i+1), Figures: []chart.Figure{d}, Command: d.command}
		if d.text != "" {
			section.Text = []string{d.text}
		}
		page.Sections = append(page.Sections, section)
	}
	page.Sections = append(page.Sections, s.claimSections()...)
	html, err := page.HTML()
	var runs bytes.Buffer
	err = errors.Join(err, s.table.WriteCSV(&runs))
	return append(files, file{"runs.csv", runs.Bytes()}, file{"claims.csv", csvOf(s.claimsData())}, file{"claims.md", s.claimsMarkdown()}, file{"index.html", html}), err
}

func (s *study) drawAll() ([]drawn, error) {
	var all []drawn
	for i, f := range figures {
		grid := s.common().With(f.grid)
		runs, err := s.table.Select(grid)
		if err != nil {
			return nil, err
		}
		pooled := runs.Pool()
		var data bytes.Buffer
		if err := pooled.WriteCSV(&data); err != nil {
			return nil, err
		}
		command := fmt.Sprintf("myopic sweep %v --sets %d --out figure.csv", grid, s.Sets)
		all = append(all, drawn{f.draw(i+1, s.sample()+", with 95% intervals.", pooled), "", command, data.Bytes()})
	}
	return append(all, s.drawTimings(len(all)+1), s.drawAuto(len(all)+2)), nil
}

func (s *study) drawTimings(number int) drawn {
	var budgets, limits []string
	for _, budget := range timedBudgets {
		budgets = append(budgets, fmt.Sprint(budget))
	}
	for _, limit := range s.timedLimits() {
		limits = append(limits, chart.Seconds(limit.Seconds()))
	}
	plot := curves.Plot{
		Title: fmt.Sprintf("Figure %d (ours). Success against measured time, R %v, Use_P 0.7", number, timedLaxity),
		Note: fmt.Sprintf("The same %s for each point, with 95%% intervals. The budgets are %s. Auto's limits are %s, and its time includes checking the schedule. One core of %s.",
			plaintext.Count(s.timings[0].Sets, "set"), strings.Join(budgets, ", "), strings.Join(limits, ", "), s.machine),
		X: chart.Axis{Label: "mean time for a set", Log: true, Format: chart.Seconds},
	}
	for _, t := range s.timings {
		plot.Add(t.setting().String(), t.algorithm, t.secondsPerSet(), t)
	}
	return drawn{plot.Figure(), "The paper counts evaluations of H. This is what they cost in time, with the ordering and packing of each set.", "", csvOf(trialsData(s.timings))}
}

func (s *study) drawAuto(number int) drawn {
	plot := curves.Plot{
		Title: fmt.Sprintf("Figure %d (ours). The paper's algorithms beside auto, Use_P 0.7", number),
		Note: fmt.Sprintf("The same %s for each point, with 95%% intervals. The paper's algorithms have a budget of %d. Auto has a limit of %s a set, on one core of %s.",
			plaintext.Count(s.AutoSets, "set"), amplest, chart.Seconds(s.AutoLimit.Seconds()), s.machine),
		X: axes["laxity"],
	}
	for _, t := range s.besideAuto {
		plot.Add(t.setting().String(), t.algorithm, t.sets.Laxity, t)
	}
	return drawn{plot.Figure(), "Auto starts with the myopic search, and goes on to stronger methods. It may take far more time than the others.", "", csvOf(trialsData(s.besideAuto))}
}

func (s *study) introduction() []string {
	return []string{
		`Section IV of Ramamritham, Stankovic and Shiah, "Efficient Scheduling Algorithms for Real-Time Multiprocessor Systems" (1990), run again with ` + s.sample() +
			". Every set is feasible, so a perfect scheduler would score 100%. The paper's claims are judged after the figures.",
		"The paper draws each deadline between SC, the end of the hidden schedule, and (1 + R) × SC. Staggered deadlines are our alternative, and are not in the paper: (1 + R) times a draw between the task's own finish and SC.",
		"At R = 0 the paper's deadlines are all equal, so Min_D + Min_S and Min_S are the same heuristic. A line that cannot be seen lies under another. Below each of the paper's figures is the sweep that gives its data.",
	}
}

func (s *study) claimSections() []chart.Section {
	return []chart.Section{
		{Heading: "Verdicts", Tables: []chart.Table{s.verdictCounts()}, Text: []string{
			"Quantities are in percentage points, with 95% intervals; two algorithms are compared set by set. A claim in words holds if its whole interval meets the bound under Paper, fails if none of it does, and is otherwise unclear. Those bounds are our reading of the words. " +
				"A number holds if it is within the sampling error of both studies.",
			fmt.Sprintf("One number belongs to its hardware, and has no verdict. The paper's prototype took about 40 ms on a Motorola 68020 for 12 tasks, with k = 5 and a budget of 100. Here that search takes %s on %s.",
				chart.Seconds(s.prototype.secondsPerSet()), s.machine),
		}},
		{Heading: "Claims: local memory", Tables: []chart.Table{s.claimsTable(literal, staggered)}},
		{Heading: "Claims: shared memory", Tables: []chart.Table{s.claimsTable(literal.shared(), staggered.shared())},
			Text: []string{"The paper prints results only for local memory, so its numbers are here for comparison alone."}},
	}
}

func (s *study) claimsMarkdown() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "# The paper's claims\n\nWritten by `myopic paper`, from %s, with seeds from %d. Staggered deadlines are ours, and not in the paper.\n", s.sample(), s.Seed)
	for _, section := range s.claimSections() {
		fmt.Fprintf(&out, "\n## %s\n\n", section.Heading)
		for _, paragraph := range section.Text {
			fmt.Fprintf(&out, "%s\n\n", paragraph)
		}
		out.WriteString(section.Tables[0].Markdown())
	}
	return out.Bytes()
}

func csvOf(t chart.Table) []byte {
	var out bytes.Buffer
	csv.NewWriter(&out).WriteAll(append([][]string{t.Header}, t.Rows...)) // a Buffer does not fail
	return out.Bytes()
}
