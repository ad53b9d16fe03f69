package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/internal/admission"
	"github.com/myopic-sched/myopic/internal/admission/protocol"
)

func admitCommand() *cobra.Command {
	var o protocol.Options
	command := &cobra.Command{
		Use:   "admit",
		Short: "Guarantee tasks as they arrive, through a pipe",
		Long: `Guarantee tasks as they arrive. A task is admitted only if it and every task
admitted before can meet their deadlines.

Standard input is JSON Lines. The first line is a problem with no tasks, and gets
no answer. Each later line gets one at once:

  {"now": 5, "admit": TASK}    {"task": "a", "admitted": true}, or false with a reason
  {"now": 9, "finish": "a"}    {"ok": true}: it ended early, and its time is free again
  {"now": 9, "cancel": "b"}    {"ok": true}, for a task that has not started
  {"now": 9, "plan": true}     {"schedule": [...]}: every task that finishes after now

A bad line gets {"error": "..."}, changes nothing and does not end the stream.

With --journal, a change is on disk before it is answered. Started again with the
same journal and first line, admit carries on with every guarantee that it gave.

The exit status is 0 at the end of the input. It is 2 if the first line is bad, or
if the journal was refused or could not always be written.`,
		Example: `  myopic admit < docs/examples/admit/requests.jsonl
  printf '%s\n' '{"processors": 2}' '{"now": 0, "admit": {"duration": 5, "deadline": 9}}' | myopic admit
  myopic admit --journal plan.journal < docs/examples/admit/requests.jsonl
  myopic admit --overhead 50 --budget 10000 < docs/examples/admit/requests.jsonl`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := o.Validate(); err != nil {
				return err
			}
			if command.Flags().Changed("journal") && (o.Journal == "" || o.Journal == "-") {
				return fmt.Errorf("--journal %q: want the name of a file", o.Journal)
			}
			o.Warn = func(warning string) { printMessage("warning: " + warning) }
			// A read cannot be interrupted, so Ctrl-C leaves it behind.
			served := make(chan error, 1)
			go func() { served <- protocol.Serve(command.InOrStdin(), command.OutOrStdout(), o) }()
			select {
			case err := <-served:
				return err
			case <-command.Context().Done():
				return command.Context().Err()
			}
		},
	}
	flags := command.Flags()
	flags.StringVar(&o.Journal, "journal", "", "keep the guarantees in `FILE`, and carry on from it if it exists")
	flags.Int64Var(&o.Overhead, "overhead", 0, "the `ticks` that an answer takes; nothing is planned to start sooner")
	flags.FuncP("window", "k", fmt.Sprintf("look at `N` tasks at each step of the search (default %d)", admission.DefaultK), func(text string) (err error) {
		if o.K, err = strconv.Atoi(text); err != nil || o.K < 1 {
			return errors.New("it must be a count of at least 1")
		}
		return nil
	})
	flags.Func("budget", "at most `N` evaluations for a decision; 20n is 20 a task; or none (default one descent plus 20n)", func(text string) error {
		total, perTask, err := parseSolveBudget(text)
		if err != nil {
			return err
		}
		if *total == 0 && perTask == 0 {
			return errors.New("it must be above 0; to turn the search off, use --gaps-only")
		}
		o.Budget, o.BudgetPerTask = *total, perTask
		return nil
	})
	flags.BoolVar(&o.GapsOnly, "gaps-only", false, "never replan: refuse a task that fits in no gap")
	return command
}
