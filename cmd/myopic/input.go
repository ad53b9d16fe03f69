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
	"github.com/myopic-sched/myopic/internal/format/table"
	"github.com/myopic-sched/myopic/internal/memory"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// addReadFlags adds the flags that say how to read a problem.
func addReadFlags(command *cobra.Command, o *format.Options) {
	o.Warn = func(message string) { printMessage("warning: " + message) }
	command.PreRun = func(*cobra.Command, []string) { memory.CollectNearCeiling() }
	flags := command.Flags()
	flags.Func("processors", "`N` processors, for a file that gives no count", func(text string) (err error) {
		if o.Processors, err = strconv.Atoi(text); err != nil || o.Processors < 1 {
			return errors.New("it must be a count of at least 1")
		}
		return nil
	})
	flags.Func("pool", "how much there is of a pool, as in memory=16GB: `NAME=AMOUNT`; may be repeated",
		func(text string) error {
			name, amount, _ := strings.Cut(text, "=")
			if !addPair(&o.Pools, name, amount) {
				return errors.New("it must be NAME=AMOUNT, such as memory=16GB, and name each pool once")
			}
			return nil
		})
	flags.StringVar(&o.Horizon, "horizon", "",
		"unroll periodic tasks up to time `T`, such as 500 or 20ms (default one hyperperiod)")
	flags.StringVar(&o.Unit, "unit", "", "the `UNIT` of bare numbers: ns, us, ms, s, min, h or d")
	flags.StringVar(&o.PrecedenceFile, "precedence", "", "the `FILE` that gives the order of an nptest job set")
	flags.BoolVar(&o.IgnorePrecedence, "ignore-precedence", false,
		"treat tasks as independent, though the file states an order")
	flags.StringVar(&o.Format, "input-format", "",
		"the problem's `FORMAT`: "+strings.Join(inputFormats, ", ")+" (default by extension or content)")
	flags.StringVar(&o.Encoding, "encoding", "", "the code `PAGE` of text that is not Unicode (default windows-1252)")
	offerChoices(command, "unit", "ns", "us", "ms", "s", "min", "h", "d")
	offerChoices(command, "input-format", inputFormats...)
	offerChoices(command, "encoding",
		"windows-1252", "windows-1250", "windows-1251", "shift_jis", "gbk", "euc-kr", "macintosh")
	addTableFlags(command, o)
}

var inputFormats = []string{"json", "jsonl", "yaml", "csv", "tsv", "xlsx", "jobshop", "rcp", "sm"}

func addTableFlags(command *cobra.Command, o *format.Options) {
	flags := command.Flags()
	flags.Func("column", `read a table's column as a field, or as "ignore": `+"`FIELD=HEADER`"+` or FIELD=NUMBER; may be repeated`,
		func(text string) error {
			field, header, _ := strings.Cut(text, "=")
			if !addPair(&o.Columns, header, field) {
				return errors.New("it must be FIELD=HEADER or FIELD=NUMBER, such as duration=Runtime, and name each header once")
			}
			return nil
		})
	flags.StringVar(&o.Sheet, "sheet", "", "the `NAME` or number of a workbook's sheet (default the one with tasks)")
	flags.StringVar(&o.Start, "start", "", "the `DATE` or time of day at which work may begin (default the earliest release)")
	flags.StringVar(&o.DateOrder, "date-order", "", "the `ORDER` of day and month, dmy or mdy, where 1/2/2027 is ambiguous")
	flags.StringVar(&o.Decimal, "decimal", "", "a table's decimal `MARK`, point or comma, where 1,234 is ambiguous")
	offerChoices(command, "date-order", "dmy", "mdy")
	offerChoices(command, "decimal", "point", "comma")
	var fields []string
	for _, field := range table.Fields() {
		fields = append(fields, field+"=")
	}
	cobra.CheckErr(command.RegisterFlagCompletionFunc("column",
		cobra.FixedCompletions(fields, cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace)))
}

// addPair reports whether the key is new, and neither it nor the value is empty.
func addPair(pairs *map[string]string, key, value string) bool {
	if _, twice := (*pairs)[key]; twice || key == "" || value == "" {
		return false
	}
	if *pairs == nil {
		*pairs = make(map[string]string)
	}
	(*pairs)[key] = value
	return true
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
