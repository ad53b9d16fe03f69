// Package jobset reads what is peculiar to nptest, the schedule-abstraction
// analyser: its names for jobs, its file of precedences, and its job sets when they
// hold nothing but whole numbers. Any other job set is a table like the rest.
package jobset

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/cells"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/memory"
)

// Name names a job of a numbered task as nptest does, T1J2, and any other a#2.
func Name(task, job string) string {
	task, job = strings.TrimSuffix(task, ".0"), strings.TrimSuffix(job, ".0")
	switch {
	case task == "" || job == "":
		return cmp.Or(task, job)
	case isWhole(task) && isWhole(job):
		return "T" + task + "J" + job
	}
	return task + "#" + job
}

func isWhole(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

// CountsFromStart reads the word that says what a delay counts from.
func CountsFromStart(word string) (fromStart, known bool) {
	word = strings.ToLower(strings.ReplaceAll(word, "_", "-"))
	fromStart = slices.Contains([]string{"s", "ss", "start", "start-to-start"}, word)
	return fromStart, fromStart || slices.Contains([]string{"f", "fs", "finish", "end", "finish-to-start"}, word)
}

// LongerDelay returns the worse end of a range of delays.
func LongerDelay(least, most times.Time) (times.Time, error) {
	if least.Digits < 0 || most.Digits < 0 {
		return most, errors.New("the delay is negative")
	}
	order, err := times.Compare(least, most)
	if order > 0 {
		return least, err
	}
	return most, err
}

// ParseLink reads a job's task and number, then perhaps the least and the greatest
// delay, and then perhaps f or s.
func ParseLink(row []string) (link draft.Link, err error) {
	const ids, delays = 2, 2
	if len(row) < ids || row[0] == "" || row[1] == "" {
		return link, errors.New("a job needs two numbers: its task's, and its own")
	}
	link.Name = Name(row[0], row[1])
	rest := row[ids:]
	for len(rest) > 0 && rest[len(rest)-1] == "" {
		rest = rest[:len(rest)-1]
	}
	if last := len(rest) - 1; last >= 0 {
		var known bool
		if link.FromStart, known = CountsFromStart(rest[last]); known {
			rest = rest[:last]
		}
	}
	if len(rest) > delays {
		return link, fmt.Errorf("%.40q follows the delays, where only f or s may, for a delay from the finish or the start",
			rest[delays])
	}
	for _, cell := range rest {
		delay, err := times.Parse(cmp.Or(cell, "0"))
		if err != nil {
			return link, fmt.Errorf("the delay %w", err)
		}
		if link.Delay, err = LongerDelay(link.Delay, delay); err != nil {
			return link, err
		}
	}
	return link, nil
}

// ReadPrecedence reads a file that has a row for each edge: the predecessor's task
// and job, and then the successor as [ParseLink] reads it. name is for messages.
func ReadPrecedence(name, text string) ([]draft.Edge, error) {
	const ids = 4
	const edgeBytes = 400 // with its names and its place, and then in the problem
	if err := memory.Check(int64(strings.Count(text, "\n")) * edgeBytes); err != nil {
		return nil, fmt.Errorf("%s: the edges %w", name, err)
	}
	var edges []draft.Edge
	rows := cells.Reader{Text: text, Separator: separatorOf(text)}
	mayBeHeader := true
	for row := rows.Next(nil); row != nil; row = rows.Next(row) {
		if strings.HasPrefix(row[0], "#") {
			continue
		}
		// A first row that has numbers is an edge, and must not vanish as a header.
		isHeader := mayBeHeader && !slices.ContainsFunc(row, isNumber)
		if mayBeHeader = false; isHeader {
			continue
		}
		place := fmt.Sprintf("%s: line %d", name, rows.Line)
		if len(row) < ids || slices.Contains(row[:ids], "") {
			return nil, fmt.Errorf("%s: a row needs the predecessor's task and job, and the successor's task and job", place)
		}
		link, err := ParseLink(row[ids/2:])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", place, err)
		}
		edge := draft.Edge{Place: place, Link: link, After: link.Name}
		edge.Name = Name(row[0], row[1])
		edges = append(edges, edge)
	}
	if rows.Err != nil {
		return nil, fmt.Errorf("%s: %w", name, rows.Err)
	}
	return edges, nil
}

func isNumber(cell string) bool { return isWhole(strings.TrimSuffix(cell, ".0")) }

// separatorOf returns the commonest separator.
func separatorOf(text string) byte {
	return slices.MaxFunc([]byte(cells.Separators), func(a, b byte) int {
		return strings.Count(text, string(a)) - strings.Count(text, string(b))
	})
}
