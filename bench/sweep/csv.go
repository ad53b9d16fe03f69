package sweep

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
)

// tallyColumns follow the key. The first five are stored; the rest follow from them.
var tallyColumns = []string{"sets", "found", "total_tasks", "total_evaluations", "total_backtracks", "success_ratio", "ci_low", "ci_high"}

func (t *Tally) counts() []*int64 {
	return []*int64{&t.Sets, &t.Found, &t.Tasks, &t.Evaluations, &t.Backtracks}
}

func (r Row) record() []string {
	record := slices.Clone(r.key)
	for _, count := range r.counts() {
		record = append(record, strconv.FormatInt(*count, 10))
	}
	low, high := r.Interval()
	for _, ratio := range []float64{r.Ratio(), low, high} {
		record = append(record, strconv.FormatFloat(ratio, 'f', 6, 64))
	}
	return record
}

// WriteCSV writes a header and the rows.
func (t *Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	out.Write(slices.Concat(t.columns, tallyColumns))
	for _, row := range t.Rows {
		out.Write(row.record())
	}
	out.Flush()
	return out.Error() // the first of any write
}
