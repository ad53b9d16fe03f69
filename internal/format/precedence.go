package format

import (
	"fmt"
	"os"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jobset"
	"github.com/myopic-sched/myopic/internal/format/textfile"
)

// readPrecedence reads the file that orders the jobs of a job set, if there is one.
func readPrecedence(o Options) ([]draft.Edge, error) {
	if o.PrecedenceFile == "" {
		return nil, nil
	}
	text, err := readText(o.PrecedenceFile, o.Encoding)
	if err != nil {
		return nil, fmt.Errorf("--precedence: %w", err)
	}
	edges, err := jobset.ReadPrecedence(o.PrecedenceFile, text)
	if err == nil && edges == nil && o.Warn != nil {
		o.Warn("--precedence has no effect: " + o.PrecedenceFile + " has no rows below its header")
	}
	return edges, err
}

func readText(path, encoding string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	// The file holds numbers, so a guess at its encoding needs no warning.
	text, err := textfile.NewReader(file, encoding, func(string) {})
	if err != nil {
		return "", err
	}
	return textfile.NewLines(text).Whole(textfile.MaxSize)
}
