package jobset

import (
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// The columns of a job set.
const (
	taskColumn = iota
	jobColumn
	leastArrival
	mostArrival
	leastCost
	mostCost
	deadlineColumn
	priorityColumn
	columns
)

var usualMeanings = [columns]struct {
	field vocabulary.Field
	bound vocabulary.Bound
}{
	taskColumn:     {vocabulary.Name, vocabulary.Exact},
	jobColumn:      {vocabulary.Job, vocabulary.Exact},
	leastArrival:   {vocabulary.Arrival, vocabulary.Least},
	mostArrival:    {vocabulary.Arrival, vocabulary.Most},
	leastCost:      {vocabulary.Duration, vocabulary.Least},
	mostCost:       {vocabulary.Duration, vocabulary.Most},
	deadlineColumn: {vocabulary.Deadline, vocabulary.Exact},
	priorityColumn: {vocabulary.Note, vocabulary.Exact},
}

// Draft is a short cut for a job set that has the usual header and only whole
// numbers, as the largest do. It returns nil for any other text, or if there is
// more to say about it than that priorities are ignored.
func Draft(text string, o draft.Options) *draft.Builder {
	header, rows, _ := strings.Cut(text, "\n")
	priority, isUsual := priorityHeader(header)
	rows = strings.TrimRight(rows, " \r\n")
	if !isUsual || rows == "" {
		return nil
	}
	b := &draft.Builder{Options: o, InferProcessors: true}
	b.Place = func(line int) string { return "line " + strconv.Itoa(line) }
	jobs := strings.Count(rows, "\n") + 1
	if len(rows)+1 < 2*columns*jobs || b.Expect(jobs) != nil {
		return nil
	}
	var names strings.Builder
	for line := 2; rows != ""; line++ {
		var row row
		if rows, isUsual = row.read(rows); !isUsual {
			return nil
		}
		job := draft.Plain{
			At:          line,
			Name:        row.name(&names),
			Arrival:     max(row.values[leastArrival], row.values[mostArrival]),
			Duration:    max(row.values[leastCost], row.values[mostCost]),
			Deadline:    row.values[deadlineColumn],
			HasDeadline: true,
		}
		if job.Deadline < job.Arrival || !b.AddPlain(&job) {
			return nil
		}
	}
	b.Ignore(priority)
	b.Warn("ignoring columns: %q", priority)
	b.WarnOfGuessedCount()
	return b
}

// priorityHeader returns the last cell of a header, if that is a job set's.
func priorityHeader(line string) (header string, isUsual bool) {
	if strings.Count(line, ",") != columns-1 || strings.ContainsAny(line, `"(#`) {
		return "", false
	}
	headers := strings.Split(line, ",")
	for i := range headers {
		headers[i] = cells.Trim(headers[i])
	}
	meanings := vocabulary.ParseAll(headers)
	for i, m := range meanings {
		isTime := m.Field.IsTime()
		isPlain := m.Unit == times.None && !m.Relative && (!isTime || m.Rank < vocabulary.Vague || m.Key == "cost")
		if m.Field != usualMeanings[i].field || m.Bound != usualMeanings[i].bound || !isPlain {
			return "", false
		}
	}
	key := meanings[priorityColumn].Key
	return headers[priorityColumn], key == "priority" || key == "prio"
}

type row struct {
	values [columns]int64
	ids    [2]string // of the task and the job, as they were written
}

// read takes a line of whole numbers, and returns the text after it.
func (r *row) read(text string) (rest string, isUsual bool) {
	const mostDigits = 18
	at := 0
	for column := range columns {
		at = skipSpaces(text, at)
		start, value := at, int64(0)
		for ; at < len(text) && text[at]-'0' <= 9; at++ {
			value = value*10 + int64(text[at]-'0')
		}
		if at == start || at-start > mostDigits {
			return "", false
		}
		r.values[column] = value
		if column < len(r.ids) {
			r.ids[column] = text[start:at]
		}
		if at = skipSpaces(text, at); column == columns-1 {
			break
		}
		if at == len(text) || text[at] != ',' {
			return "", false
		}
		at++
	}
	if at == len(text) {
		return "", true
	}
	return strings.CutPrefix(strings.TrimPrefix(text[at:], "\r"), "\n")
}

func skipSpaces(text string, at int) int {
	for at < len(text) && text[at] == ' ' {
		at++
	}
	return at
}

// name cuts the job's name from a long string, to save an allocation a job.
func (r *row) name(names *strings.Builder) string {
	const block, longest = 1 << 14, 64
	if names.Cap()-names.Len() < longest {
		*names = strings.Builder{}
		names.Grow(block)
	}
	start := names.Len()
	names.WriteByte('T')
	names.WriteString(r.ids[taskColumn])
	names.WriteByte('J')
	names.WriteString(r.ids[jobColumn])
	return names.String()[start:]
}
