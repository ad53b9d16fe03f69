package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

func verifyCommand() *cobra.Command {
	var reading format.Options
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
				return struct{}{}, verifyFiles(args[0], args[1], reading)
			})
			return err
		},
	}
	command.Flags().SortFlags = false
	addReadFlags(command, &reading)
	return command
}

func verifyFiles(problemPath, resultPath string, reading format.Options) error {
	if problemPath == "-" && resultPath == "-" {
		return errors.New("only one of PROBLEM and RESULT can be standard input")
	}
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
	v := verifier{out: bufio.NewWriter(os.Stdout), several: problems.IsLines()}
	err = v.verifyAll(problems, claims)
	return cmp.Or(v.out.Flush(), err)
}

type verifier struct {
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
		return fmt.Errorf("%s has more results than the %s in %s", claims.Name, plaintext.Count(v.count, "problem"), problems.Name)
	}
	return v.conclude()
}

func (v *verifier) verify(input draft.Input, claim *results.Claim) {
	p, prefix := input.Problem, ""
	if v.several {
		prefix = fmt.Sprintf("problem %d: ", v.count)
	}
	schedule, violations := claim.Check(p)
	if violations != nil {
		v.rejected++
		fmt.Fprintf(v.out, "%sinvalid: %s\n", prefix, plaintext.Count(len(violations), "violation"))
		for _, violation := range violations {
			fmt.Fprintf(v.out, "  %s: %s\n", violation.Rule, plaintext.Escape(violation.Message))
		}
	} else if !v.several {
		fmt.Fprintf(v.out, "valid: %s, makespan %s\n", plaintext.Count(len(p.Tasks), "task"), plaintext.Time(p.Unit, schedule.Makespan(p)))
		if note := repeatNote(input, kernel.Result{Status: kernel.Feasible, Schedule: schedule}); note != "" {
			fmt.Fprintln(v.out, note)
		}
	}
}

func (v *verifier) conclude() error {
	if v.several {
		fmt.Fprintf(v.out, "%s of %s valid\n", plaintext.Number(v.count-v.bad-v.rejected), plaintext.Count(v.count, "result"))
	}
	switch {
	case v.bad > 0:
		return exitBadInput
	case v.rejected > 0:
		return exitFailed
	}
	return nil
}
