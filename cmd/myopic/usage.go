package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/myopic-sched/myopic/internal/format/suggest"
	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

// checkEnvironment refuses a MYOPIC_PATH that the library would pass over, so that
// nobody measures one path in the belief that it is another.
func checkEnvironment(*cobra.Command, []string) error {
	if name := os.Getenv("MYOPIC_PATH"); name != "" {
		if _, err := kernel.ParsePath(name); err != nil {
			return fmt.Errorf("the environment variable MYOPIC_PATH: %w", err)
		}
	}
	return nil
}

// refuseUnknownTopics makes an error of what cobra's own commands answer with
// their help and exit status 0.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Args = func(_ *cobra.Command, topic []string) error {
		_, _, err := root.Find(topic)
		return err
	}
	completion, _, _ := root.Find([]string{"completion"})
	completion.Example = "  source <(myopic completion bash)\n  myopic completion fish > ~/.config/fish/completions/myopic.fish"
	completion.Args = cobra.ArbitraryArgs
	completion.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			return command.Help()
		}
		return fmt.Errorf("unknown shell %q: choose from bash, zsh, fish, powershell", args[0])
	}
}

// explainFlagError adds the flag that was probably meant, or else where to look.
func explainFlagError(command *cobra.Command, err error) error {
	wrong, unknown := strings.CutPrefix(err.Error(), "unknown flag: ")
	if !unknown {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	if hint := suggest.Hint(wrong, names); hint != "" {
		return fmt.Errorf("%w%s", err, hint)
	}
	return fmt.Errorf("%w; see \"%s --help\"", err, command.CommandPath())
}

// offerChoices has the shell complete a flag's value.
func offerChoices(command *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// wantFiles checks the count of a command's arguments, and names them if it is wrong.
func wantFiles(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) == len(names) {
			return nil
		}
		return fmt.Errorf("%s takes %s, and was given %s; see \"myopic %[1]s --help\"",
			command.Name(), cmp.Or(strings.Join(names, " and "), "only flags"), plaintext.Count(len(args), "argument"))
	}
}
