package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/internal/analysis"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/internal/summary"
	"github.com/myopic-sched/myopic/kernel"
)

func verifyCommand() *cobra.Command {
	var reading format.Options
	var demands results.Demands
	command := &cobra.Command{
		Use:   "verify PROBLEM RESULT",
		Short: "Check a schedule against its problem, and name each violation",
		Long: `Check the schedule in RESULT against PROBLEM, and name each violation. The checker
shares no logic with any search.

RESULT is JSON, JSON Lines or CSV, from solve or from any other tool. Give the
same flags for reading PROBLEM as solve was given. Either file may be -.

Exit status: 0 valid, 1 invalid or with no schedule to check, 2 bad input.`,
		Example: `  myopic solve docs/examples/robot.json --format json > result.json
  myopic verify docs/examples/robot.json result.json
  myopic solve docs/examples/pump.yaml --format csv | myopic verify docs/examples/pump.yaml -`,
		Args: wantFiles("PROBLEM", "RESULT"),
		RunE: func(command *cobra.Command, args []string) error {
			_, err := unlessInterrupted(command.Context(), func() (struct{}, error) {
				return struct{}{}, verifyFiles(args[0], args[1], reading, demands)
			})
			return err
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&demands.Repeat, "repeat", false, "check that the table can run round after round")
	flags.BoolVar(&demands.AllowLate, "allow-late", false, "let tasks miss their deadlines, as --minimize lateness may")
	addReadFlags(command, &reading)
	return command
}

func verifyFiles(problemPath, resultPath string, reading format.Options, demands results.Demands) error {
	if problemPath == "-" && resultPath == "-" {
		return errors.New("only one of PROBLEM and RESULT can be standard input")
	}
	collectSeldom()
	problems, err := format.Open(problemPath, reading)
	if err != nil {
		return err
	}
	defer problems.Close()
	claims, err := format.OpenResults(resultPath, reading)
	if err != nil {
		return err
	}
	defer claims.Close()
	v := verifier{demands: demands, out: bufio.NewWriter(os.Stdout), several: problems.IsLines()}
	err = v.verifyAll(problems, claims)
	return cmp.Or(v.out.Flush(), err)
}

type verifier struct {
	demands              results.Demands
	out                  *bufio.Writer
	several              bool
	count, bad, rejected int
}

func (v *verifier) verifyAll(problems, claims *format.File) error {
	nextClaim, stop := iter.Pull2(claims.Claims())
	defer stop()
	for input, problemErr := range problems.Problems() {
		claim, claimErr, found := nextClaim()
		v.count++
		err := cmp.Or(problemErr, claimErr)
		switch {
		case !found:
			return fmt.Errorf("%s has no result for problem %d", claims.Name, v.count)
		case err != nil && !v.several:
			return err
		case err != nil:
			v.bad++
			printMessage(err.Error())
		default:
			v.verify(input, &claim)
		}
	}
	if _, _, found := nextClaim(); found {
		return fmt.Errorf("%s has more results than the %s in %s",
			claims.Name, plaintext.Count(v.count, "problem"), problems.Name)
	}
	return v.conclude()
}

func (v *verifier) verify(input draft.Input, claim *results.Claim) {
	schedule, violations := claim.CheckWith(input.Problem, v.demands)
	if violations != nil {
		v.reject(violations, claim)
	} else if !v.several {
		v.accept(input, schedule)
	}
}

func (v *verifier) reject(violations []kernel.Violation, claim *results.Claim) {
	v.rejected++
	if v.several {
		fmt.Fprintf(v.out, "problem %d: ", v.count)
	}
	fmt.Fprintf(v.out, "invalid: %s\n", plaintext.Count(len(violations), "violation"))
	for _, violation := range violations {
		fmt.Fprintf(v.out, "  %s: %s\n", violation.Rule, plaintext.Escape(violation.Message))
	}
	if claim.Lateness != nil && results.OnlyLate(violations) && !v.demands.AllowLate && !v.several {
		fmt.Fprintln(v.out, "Only deadlines are missed, by the stated lateness. To accept that, add --allow-late.")
	}
}

func (v *verifier) accept(input draft.Input, schedule kernel.Schedule) {
	p := input.Problem
	fmt.Fprintf(v.out, "valid: %s, makespan %s",
		plaintext.Count(len(p.Tasks), "task"), plaintext.Time(p.Unit, schedule.Makespan(p)))
	if lateness, exists := analysis.Lateness(p, schedule); exists && v.demands.AllowLate {
		fmt.Fprintf(v.out, ", lateness %s", plaintext.Time(p.Unit, lateness))
	}
	fmt.Fprintln(v.out)
	if p.Cycle == nil {
		return
	}
	r := kernel.Result{Status: kernel.Feasible, Schedule: schedule, RepeatObstacle: p.RepeatObstacle()}
	if r.RepeatObstacle == "" {
		if seam := kernel.CheckRepeatingLate(p, schedule); seam != nil {
			r.RepeatObstacle = seam[0].Message
		}
	}
	r.Repeats = r.RepeatObstacle == ""
	fmt.Fprintln(v.out, summary.RepeatNote(p, r))
}

func (v *verifier) conclude() error {
	if v.several {
		valid := v.count - v.bad - v.rejected
		fmt.Fprintf(v.out, "%s of %s valid\n", plaintext.Number(valid), plaintext.Count(v.count, "result"))
	}
	switch {
	case v.bad > 0:
		return exitBadInput
	case v.rejected > 0:
		return exitFailed
	}
	return nil
}
