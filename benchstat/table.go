package benchstat

import (
	"fmt"
	"io"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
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
		fmt.Fprintf(&text, "%s %s\n%s\n%s", g.Op, g.Cell, g.Caption(), record.Columns(f.Table(g)))
	}
	_, err = io.WriteString(w, text.String())
	return err
}
