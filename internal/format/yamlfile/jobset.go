package yamlfile

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/table"
)

// mostFields bounds the width of the table that a job set becomes.
const mostFields = 64

// readJobSet reads the jobs under the key at root.Content[at] as rows.
func readJobSet(root *yaml.Node, at int, o table.Options) (draft.Input, error) {
	if len(root.Content) > 2 {
		other := root.Content[(at+2)%len(root.Content)]
		return draft.Input{}, fmt.Errorf("line %d: unknown field %.80q: a job set has only \"jobset\", once", other.Line, other.Value)
	}
	jobs := resolve(root.Content[at+1])
	if jobs.Kind != yaml.SequenceNode || len(jobs.Content) == 0 {
		return draft.Input{}, fmt.Errorf("line %d: \"jobset\" must be a list of jobs", jobs.Line)
	}
	set := jobSet{walker: newWalker(mostFields * len(jobs.Content)), header: table.Row{Line: jobs.Line}}
	for _, job := range jobs.Content {
		if err := set.add(job); err != nil {
			return draft.Input{}, err
		}
	}
	for i := range set.rows {
		set.pad(&set.rows[i])
	}
	return table.ReadRows(set.header, set.rows, o)
}

type jobSet struct {
	walker
	header table.Row
	rows   []table.Row
}

func (s *jobSet) add(job *yaml.Node) error {
	pairs, err := s.pairs(resolve(job), 0)
	if err != nil {
		return err
	}
	row := table.Row{Line: job.Line}
	var seen uint64
	for i := 0; i < len(pairs); i += 2 {
		key := pairs[i]
		column := slices.Index(s.header.Cells, key.Value)
		if column < 0 {
			column, s.header.Cells = len(s.header.Cells), append(s.header.Cells, key.Value)
		}
		if column == mostFields {
			return fmt.Errorf("line %d: the jobs pass the limit of %d different fields", key.Line, mostFields)
		} else if seen&(1<<column) != 0 {
			return fmt.Errorf("line %d: duplicate field %.80q", key.Line, key.Value)
		}
		seen |= 1 << column
		s.pad(&row)
		if row.Cells[column], err = s.cell(pairs[i+1], 0); err != nil {
			return err
		}
	}
	s.rows = append(s.rows, row)
	return nil
}

func (s *jobSet) pad(row *table.Row) {
	row.Cells = append(row.Cells, make([]string, len(s.header.Cells)-len(row.Cells))...)
}

// cell flattens a value, with semicolons between its parts.
func (s *jobSet) cell(n *yaml.Node, depth int) (string, error) {
	n = resolve(n)
	if err := s.step(n, depth); err != nil || isNull(n) {
		return "", err
	}
	if n.Kind == yaml.ScalarNode {
		return n.Value, nil
	}
	parts := make([]string, len(n.Content))
	for i, part := range n.Content {
		var err error
		if parts[i], err = s.cell(part, depth+1); err != nil {
			return "", err
		}
	}
	return strings.Join(parts, ";"), nil
}
