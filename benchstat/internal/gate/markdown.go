package gate

import (
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// Markdown returns the findings for a pull request: the verdict, what needs attention, and the rest folded away.
func (r *Report) Markdown() string {
	var page strings.Builder
	word, sentence := r.conclusion()
	fmt.Fprintf(&page, "### Benchmark gate: %s\n\n%s%s\n", word, strings.ToUpper(sentence[:1]), sentence[1:])
	if table := r.table(func(c Comparison) bool { return c.Verdict != Pass }); len(table.Rows) > 0 {
		page.WriteString("\n" + table.Markdown())
	}
	for _, remark := range r.remarks() {
		fmt.Fprintf(&page, "\n**%s:** %s\n", remark.kind, record.MarkdownText(remark.text))
		if len(remark.details) > 0 {
			page.WriteString("\n    " + strings.Join(remark.details, "\n    ") + "\n")
		}
	}
	if table := r.table(func(c Comparison) bool { return c.Verdict == Pass && c.worthShowing() }); len(table.Rows) > 0 {
		fmt.Fprintf(&page, "\n<details><summary>%s passed</summary>\n\n%s\n</details>\n",
			plaintext.Count(len(table.Rows), "comparison"), table.Markdown())
	}
	return page.String()
}
