package benchstat

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/chart"
)

// WriteTables writes results in Go's benchmark format as tables for a terminal, one for each cell.
func WriteTables(w io.Writer, results []byte) error {
	f, err := record.Parse("the run", results)
	if err != nil {
		return err
	}
	var text strings.Builder
	for i, g := range f.Groups() {
		if i > 0 {
			text.WriteString("\n")
		}
		fmt.Fprintf(&text, "%s %s\n%s\n%s", g.Op, g.Cell, g.Caption(), columns(f.Table(g)))
	}
	_, err = io.WriteString(w, text.String())
	return err
}

func columns(t chart.Table) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{t.Header}, t.Rows...) {
		fmt.Fprintln(w, "  "+strings.Join(row, "\t"))
	}
	_ = w.Flush() // a Builder cannot fail
	return text.String()
}
