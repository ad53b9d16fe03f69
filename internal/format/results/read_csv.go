package results

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

type csvReader struct {
	rows    cells.Reader
	columns map[string]int
	row     []string
}

// ReadCSV yields a result for each run of rows with the same "problem", and at
// least one. It ends after an error.
func ReadCSV(text string) iter.Seq2[Claim, error] {
	return func(yield func(Claim, error) bool) {
		r, err := newCSVReader(text)
		if err != nil {
			yield(Claim{}, err)
			return
		}
		for first := true; first || r.row != nil; first = false {
			claim, err := r.claim()
			if !yield(claim, err) || err != nil {
				return
			}
		}
	}
}

// newCSVReader takes any separator, and a title, since a spreadsheet may have saved
// the file again.
func newCSVReader(text string) (*csvReader, error) {
	const mostTitleRows = 20
	for _, separator := range []byte(cells.Separators) {
		r := &csvReader{rows: cells.Reader{Text: text, Separator: separator, Exact: true}}
		for range mostTitleRows + 1 {
			if found, err := r.readHeader(); found {
				r.row = r.rows.Next(nil)
				return r, err
			}
		}
	}
	return nil, errors.New("this is not a result: write one with solve --format json or csv; " +
		"a table needs the columns task, start and processor")
}

// readHeader reads a row, and reports whether it names the columns that are required.
func (r *csvReader) readHeader() (found bool, err error) {
	r.columns = make(map[string]int)
	for i, header := range r.rows.Next(nil) {
		if header = strings.ToLower(header); r.has(header) && header != "" {
			err = fmt.Errorf("line %d: duplicate column %.40q", r.rows.Line, header)
		}
		r.columns[header] = i
	}
	if r.has("end") && !r.has("finish") {
		r.columns["finish"] = r.columns["end"]
	}
	lacks := func(header string) bool { return !r.has(header) }
	return !slices.ContainsFunc(entryFields[:requiredFields], lacks), err
}

func (r *csvReader) has(header string) bool {
	_, has := r.columns[header]
	return has
}

func (r *csvReader) cell(header string) string {
	if i, has := r.columns[header]; has && i < len(r.row) {
		return r.row[i]
	}
	return ""
}

func (r *csvReader) claim() (Claim, error) {
	c := Claim{HasSchedule: true}
	for problem := r.cell("problem"); r.row != nil && r.cell("problem") == problem; r.row = r.rows.Next(r.row) {
		if err := r.add(&c); err != nil {
			return Claim{}, fmt.Errorf("line %d: %w", r.rows.Line, err)
		}
	}
	return c, r.rows.Err
}

func (r *csvReader) add(c *Claim) error {
	if status := strings.ToLower(r.cell("status")); status != "" && status != kernel.Feasible.String() {
		c.Status = status
		if r.cell("start") == "" {
			return nil
		}
	}
	if r.cell("task") == "" && r.cell("start") == "" {
		return nil // the row of a problem with no tasks
	}
	if len(c.Entries) == kernel.MaxTasks {
		return fmt.Errorf("the schedule passes the limit of %d tasks", kernel.MaxTasks)
	}
	unit, err := times.ParseUnit(r.cell("unit"))
	if err == nil && len(c.Entries) > 0 && unit != c.Unit {
		err = errors.New("the unit differs from that of the rows above")
	}
	c.Unit = unit
	c.Repeats = c.Repeats || strings.EqualFold(r.cell("repeats"), "true")
	e, entryErr := r.entry()
	c.add(e)
	return cmp.Or(err, entryErr, r.figure("makespan", &c.Makespan), r.figure("lateness", &c.Lateness))
}

func (r *csvReader) entry() (Entry, error) {
	e := Entry{Task: unguard(r.cell("task")), Processor: unguard(r.cell("processor"))}
	e.HasFinish = r.cell("finish") != ""
	var startErr, finishErr, heldErr, wideErr error
	e.Start, startErr = parseCell(r, "start", parseInstant)
	if e.HasFinish {
		e.Finish, finishErr = parseCell(r, "finish", parseInstant)
	}
	e.Instances, heldErr = jsonCell(r, "instances", `{"buffer": 0}`, (*jsonReader).instances)
	e.Processors, wideErr = jsonCell(r, "processors", `["cpu0", "cpu1"]`, (*jsonReader).processors)
	return e, cmp.Or(startErr, finishErr, heldErr, wideErr)
}

// figure reads a figure of the whole schedule, from the first row that gives it.
func (r *csvReader) figure(header string, figure **times.Time) error {
	if *figure != nil || r.cell(header) == "" {
		return nil
	}
	t, err := parseCell(r, header, times.Parse)
	*figure = &t
	return err
}

func parseCell[T any](r *csvReader, header string, parse func(string) (T, error)) (T, error) {
	text := r.cell(header)
	if r.rows.Separator == ';' {
		text = strings.Replace(text, ",", ".", 1)
	}
	value, err := parse(text)
	if err != nil {
		return value, fmt.Errorf("%s %w", header, err)
	}
	return value, nil
}

func jsonCell[T any](r *csvReader, header, example string, read func(*jsonReader) []T) ([]T, error) {
	text := r.cell(header)
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	cell := jsonReader{jsonscan.Scanner{Text: text}}
	items := read(&cell)
	if cell.Err != nil || !cell.AtEnd() {
		return nil, fmt.Errorf("%s must be JSON, such as %s, not %.40q", header, example, text)
	}
	return items, nil
}
