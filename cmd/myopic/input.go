package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// addReadFlags adds the flags that say how to read a problem.
func addReadFlags(command *cobra.Command, o *format.Options) {
	o.Warn = func(message string) { printMessage("warning: " + message) }
	flags := command.Flags()
	flags.Func("processors", "`N` processors, for a file that gives no count", func(text string) (err error) {
		if o.Processors, err = strconv.Atoi(text); err != nil || o.Processors < 1 {
			return errors.New("it must be a count of at least 1")
		}
		return nil
	})
	flags.StringVar(&o.Horizon, "horizon", "", "unroll periodic tasks up to time `T`, such as 500 or 20ms (default one hyperperiod)")
	flags.StringVar(&o.Unit, "unit", "", "the `UNIT` of bare numbers: ns, us, ms, s, min, h or d")
	flags.Func("column", "read a table's column as a field, or as \"ignore\": `FIELD=HEADER`; may be repeated", func(text string) error {
		field, header, found := strings.Cut(text, "=")
		if _, twice := o.Columns[header]; !found || header == "" || twice {
			return errors.New("it must be FIELD=HEADER, such as duration=Runtime, and name each header once")
		}
		if o.Columns == nil {
			o.Columns = make(map[string]string)
		}
		o.Columns[header] = field
		return nil
	})
	flags.BoolVar(&o.IgnorePrecedence, "ignore-precedence", false, "treat tasks as independent, though the file states an order")
	flags.StringVar(&o.Decimal, "decimal", "", "a table's decimal `MARK`, point or comma, where 1,234 is ambiguous")
	flags.StringVar(&o.Encoding, "encoding", "", "the code `PAGE` of text that is not Unicode (default windows-1252)")
	flags.StringVar(&o.Format, "input-format", "", "the problem's `FORMAT`: json, jsonl, yaml, csv or tsv (default by extension or content)")
	offerChoices(command, "unit", "ns", "us", "ms", "s", "min", "h", "d")
	offerChoices(command, "encoding", "windows-1252", "windows-1250", "windows-1251", "shift_jis", "gbk", "euc-kr", "macintosh")
	offerChoices(command, "decimal", "point", "comma")
	offerChoices(command, "input-format", "json", "jsonl", "yaml", "csv", "tsv")
	fields := strings.Fields("name= arrival= duration= deadline= relative-deadline= absolute-deadline= period= jitter= processor= exclusive= shared= ignore=")
	cobra.CheckErr(command.RegisterFlagCompletionFunc("column",
		cobra.FixedCompletions(fields, cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace)))
}

// printMessage writes a line to standard error. It may quote the user's text.
func printMessage(message string) {
	fmt.Fprintln(os.Stderr, "myopic:", plaintext.Escape(message))
}

// unlessInterrupted lets Ctrl-C end a step that cannot watch ctx, such as a read
// from a terminal. The step is left running, so the program must then exit.
func unlessInterrupted[T any](ctx context.Context, step func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = step()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
