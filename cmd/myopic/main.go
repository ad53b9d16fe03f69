// Command myopic schedules tasks with hard deadlines, and is the lab that
// measures the scheduler. Run "myopic help".
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

// An exitStatus, returned as an error, ends the program with no further message.
// Any other error is printed, and means exitBadInput.
type exitStatus int

const (
	exitFailed   exitStatus = 1 // infeasible, an invalid schedule or a regression
	exitBadInput exitStatus = 2
	exitUnknown  exitStatus = 3 // unknown, inconclusive or interrupted
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() { os.Exit(run()) }

// stopSignals includes a closed terminal, unless nohup has asked for that to be ignored.
func stopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	defer stop()
	// A second Ctrl-C ends the program at once. But timeout(1) sends its one signal
	// twice, to the program and then to its group, and that must not.
	context.AfterFunc(ctx, func() { time.AfterFunc(100*time.Millisecond, stop) })

	err := rootCommand().ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(os.Stderr, "myopic: interrupted")
		return int(exitUnknown)
	}
	printError(err)
	return int(exitBadInput)
}

// printError keeps an error's lines, and defuses any of the user's text in them.
func printError(err error) {
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(err.Error(), "\n\t", "\n  ")), "\n")
	for i := range lines {
		lines[i] = plaintext.Escape(lines[i])
	}
	fmt.Fprintln(os.Stderr, "myopic:", strings.Join(lines, "\n"))
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "myopic",
		Short: "Schedule tasks that have hard deadlines and hold resources, on several processors",
		Example: `  myopic solve docs/examples/robot.json
  myopic gen --sets 100 | myopic solve -
  myopic help solve`,
		Version:           version(),
		PersistentPreRunE: checkEnvironment,
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	root.SetVersionTemplate("myopic {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Scheduling:", []*cobra.Command{solveCommand(), verifyCommand(), genCommand(), admitCommand()}},

		{"The lab:", []*cobra.Command{gateCommand(), historyCommand(), profileCommand(), reportCommand(), benchCommand()}},

		{"Experiments:", []*cobra.Command{paperCommand(), sweepCommand(), mergeCommand(), loadCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, command := range group.commands {
			command.GroupID = group.title
			root.AddCommand(command)
		}
	}
	refuseUnknownTopics(root)
	return root
}
