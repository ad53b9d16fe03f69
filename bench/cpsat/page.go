package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/chart"
)

//go:embed page.tmpl
var pageTemplate string

// A page is what page.tmpl shows.
type page struct {
	Machine, PeerVersion             string
	Cores                            int
	Verdicts, Costs                  chart.Table
	UnseenVerdicts, UnseenCosts      chart.Table
	UnseenInfeasible, UnseenProblems int
	BelowCSPLib                      []string
}

// writePage writes the kept runs of auto and CP-SAT.
func writePage(path, results string, families []family) error {
	p := page{Cores: 1, PeerVersion: "(not run)"}
	runs := make([][]*run, len(families))
	for i, f := range families {
		all, err := loadRuns(results, f.name)
		if err != nil {
			return err
		}
		runs[i] = slices.DeleteFunc(all, func(r *run) bool { return r.Solver != autoName && r.Solver != peerName })
		if err := p.noteSetting(runs[i]); err != nil {
			return err
		}
	}
	p.Verdicts.Header = []string{"Family", "auto", "CP-SAT", "Ratio", "auto, all cores", "CP-SAT, all cores", "Losses"}
	p.Costs.Header = []string{"Family", "Limit", "auto", "Proved", "CP-SAT", "Proved", "Losses"}
	p.UnseenVerdicts.Header = p.Verdicts.Header
	p.UnseenCosts.Header = p.Costs.Header
	for i, f := range families {
		p.addFamily(f, runs[i])
	}
	var text bytes.Buffer
	if err := template.Must(template.New("").Parse(pageTemplate)).Execute(&text, p); err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, text.Bytes())
}

func (p *page) noteSetting(runs []*run) error {
	for _, r := range runs {
		if p.Machine != "" && p.Machine != r.Machine {
			return fmt.Errorf("%s of %s ran on %s, and others on %s: take it again", r.label(), r.Family, r.Machine, p.Machine)
		}
		p.Machine = r.Machine
		p.Cores = max(p.Cores, r.Workers)
		if r.Solver == peerName {
			p.PeerVersion = r.Version
		}
	}
	return nil
}

func (p *page) addFamily(f family, runs []*run) {
	verdicts, costs := &p.Verdicts, &p.Costs
	unseen := strings.HasPrefix(f.name, unseenPrefix)
	if unseen {
		verdicts, costs = &p.UnseenVerdicts, &p.UnseenCosts
	}
	one, all := pairOf(runs, 1), pairOf(runs, p.Cores)
	switch {
	case f.goal.minimizes() && all.ours != nil:
		costs.Rows = append(costs.Rows, all.costCells(references(runs)))
		if f.name == csplibFamily {
			p.BelowCSPLib = belowKnown(all.ours)
		}
	case !f.goal.minimizes() && one.ours != nil:
		verdicts.Rows = append(verdicts.Rows, []string{
			f.name, medianCell(one.ours), medianCell(one.theirs), one.ratio(),
			medianCell(all.ours), medianCell(all.theirs), one.losses() + "+" + all.losses(),
		})
		if unseen {
			p.UnseenInfeasible += one.ours.infeasible()
			p.UnseenProblems += len(one.ours.Answers)
		}
	}
}

// A pair is the runs of auto and CP-SAT with as many workers. Either may be nil.
type pair struct{ ours, theirs *run }

func pairOf(runs []*run, workers int) pair {
	return pair{findRun(runs, autoName, workers), findRun(runs, peerName, workers)}
}

const notRun = "–"

func (p pair) ratio() string {
	if p.ours == nil || p.theirs == nil {
		return notRun
	}
	return ratio(p.ours, p.theirs)
}

func (p pair) losses() string {
	if p.ours == nil || p.theirs == nil {
		return notRun
	}
	return fmt.Sprint(len(losses(p.ours, p.theirs)))
}

func (p pair) costCells(references []answer) []string {
	cells := []string{p.ours.Family, seconds(p.ours.Limit.Seconds())}
	for _, r := range []*run{p.ours, p.theirs} {
		if r == nil {
			cells = append(cells, notRun, notRun)
		} else {
			cells = append(cells, r.excess(references), r.settledCell())
		}
	}
	return append(cells, p.losses())
}

func (r *run) settledCell() string { return fmt.Sprintf("%d/%d", r.settled(), len(r.Answers)) }

func medianCell(r *run) string {
	if r == nil {
		return notRun
	}
	return r.timeAt(0.5) + " " + r.settledCell()
}

// belowKnown describes the makespans that are below the published upper bounds.
func belowKnown(r *run) (lines []string) {
	ours, known := common(r.Answers, r.Known)
	for i, a := range ours {
		if a.Scheduled && a.Cost < known[i].Cost {
			lines = append(lines, fmt.Sprintf("%s, %d against %d", a.Problem, a.Cost, known[i].Cost))
		}
	}
	slices.Sort(lines)
	return lines
}
