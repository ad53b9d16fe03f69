package benchstat

import (
	"fmt"

	"github.com/myopic-sched/myopic/benchstat/internal/block"
	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/benchstat/internal/report"
)

// A Report shows one run of any Go benchmarks, as tables with intervals and as plots. For
// myopic's variants it has a headline, the gain of each idea, time against n, k and H,
// scaling over cores, and the C yardsticks. It leaves out what the run did not measure.
type Report struct{ run *record.File }

// OpenReport reads a file in Go's benchmark format.
func OpenReport(path string) (*Report, error) {
	run, err := record.Open(path)
	if err != nil {
		return nil, err
	}
	return &Report{run}, nil
}

// WriteMarkdown writes results.md in dir, with its pictures in the folder results beside it.
func (r *Report) WriteMarkdown(dir string) error { return report.WriteMarkdown(r.run, dir) }

// WriteHTML writes results.html in dir, which needs no other file.
func (r *Report) WriteHTML(dir string) error { return report.WriteHTML(r.run, dir) }

// WriteHeadline puts the leading table in a Markdown file, between the lines
// <!-- headline --> and <!-- /headline -->, which the file must have.
func (r *Report) WriteHeadline(path string) error {
	text := report.Headline(r.run)
	if text == "" {
		return fmt.Errorf("%s holds no searches, so it has no headline", r.run.Name)
	}
	return block.Replace(path, "headline", text)
}
