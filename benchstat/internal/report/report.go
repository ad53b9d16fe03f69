// Package report turns a recorded run into a page of tables and plots, in Markdown
// and in HTML. A run of the variants gets the sections that it has measurements
// for, and any other run gets one for each package. The same run gives the same bytes.
package report

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/chart"
)

const (
	title = "Results"
	// name is that of the pages, and of the folder beside them that holds their pictures.
	name = "results"
)

// A section's paragraphs may hold `code`, and no other markup.
type section struct {
	heading string
	text    []string
	figures []figure
	tables  []chart.Table
}

type figure struct {
	chart.Figure
	file, caption string
}

func (s section) empty() bool { return len(s.figures) == 0 && len(s.tables) == 0 }

// timesVariants tells a run of myopic's own benchmarks from any other.
func timesVariants(f *record.File) bool {
	return slices.ContainsFunc(f.Benchmarks, func(b *record.Benchmark) bool {
		return b.Key("variant") != "" && (b.Op == "Search" || b.Op == "Solve" || b.Op == "Batch") &&
			(b.Key("n") != "" || b.Samples[record.Evaluations] != nil)
	})
}

func sections(f *record.File) []section {
	if !timesVariants(f) {
		return ordinarySections(f)
	}
	all := []section{setting(f), headline(f), ratios(f), ideas(f)}
	for _, a := range axes {
		all = append(all, a.section(f))
	}
	return append(slices.DeleteFunc(append(all, cores(f), yardsticks(f)), section.empty), biases)
}

func cellTables(f *record.File) []section {
	if !timesVariants(f) {
		return nil
	}
	var all []section
	for _, g := range f.Groups() {
		s := section{heading: code(strings.TrimSpace(g.Op + " " + g.Cell)), tables: []chart.Table{f.Table(g)}}
		if caption := g.Caption(); caption != "" {
			s.text = []string{caption + "."}
		}
		all = append(all, s)
	}
	return slices.DeleteFunc(append(all, ideasTable(f), skips(f)), section.empty)
}

func code(text string) string { return "`" + strings.ReplaceAll(text, "`", "'") + "`" }

// WriteMarkdown writes results.md in dir, and its pictures and the tables of all cells in the folder results.
func WriteMarkdown(f *record.File, dir string) error {
	summary := sections(f)
	files := map[string][]byte{}
	footer := ""
	if cells := cellTables(f); len(cells) > 0 {
		footer = fmt.Sprintf("\n[The table of every cell](%s/tables.md) adds allocations, latencies and what did not run.\n", name)
		back := fmt.Sprintf("\n[%s](../%s.md) gives the command and the machine.\n", title, name)
		files[filepath.Join(name, "tables.md")] = markdown("Every cell", cells, back)
	}
	files[name+".md"] = markdown(title, summary, footer)
	for _, s := range summary {
		for _, picture := range s.figures {
			svg, err := picture.SVG()
			if err != nil {
				return err
			}
			files[filepath.Join(name, picture.file)] = svg
		}
	}
	if err := os.MkdirAll(filepath.Join(dir, name), 0o777); err != nil {
		return err
	}
	for path, content := range files {
		if err := atomicfile.WriteBytes(filepath.Join(dir, path), content); err != nil {
			return err
		}
	}
	return nil
}

func markdown(heading string, sections []section, footer string) []byte {
	page := fmt.Appendf(nil, "# %s\n", heading)
	for _, s := range sections {
		if s.heading != "" {
			page = fmt.Appendf(page, "\n## %s\n", s.heading)
		}
		for _, paragraph := range s.text {
			page = fmt.Appendf(page, "\n%s\n", paragraph)
		}
		for _, picture := range s.figures {
			page = fmt.Appendf(page, "\n![%s](%s/%s)\n", picture.caption, name, picture.file)
		}
		for _, t := range s.tables {
			page = fmt.Appendf(page, "\n%s", t.Markdown())
		}
	}
	return append(page, footer...)
}

// WriteHTML writes results.html in dir: one page that needs no other file.
func WriteHTML(f *record.File, dir string) error {
	page := chart.Page{Title: title}
	for _, s := range sections(f) {
		page.Sections = append(page.Sections, s.plain())
	}
	for i, s := range cellTables(f) {
		// Their names are too many for the page's list of headings.
		s.heading, s.text = "", []string{strings.Join(append([]string{s.heading}, s.text...), ": ")}
		if i == 0 {
			s.heading = "Every cell"
		}
		page.Sections = append(page.Sections, s.plain())
	}
	html, err := page.HTML()
	if err := cmp.Or(err, os.MkdirAll(dir, 0o777)); err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dir, name+".html"), html)
}

func (s section) plain() chart.Section {
	plain := chart.Section{Heading: strings.ReplaceAll(s.heading, "`", ""), Tables: s.tables}
	for _, paragraph := range s.text {
		plain.Text = append(plain.Text, strings.ReplaceAll(paragraph, "`", ""))
	}
	for _, picture := range s.figures {
		plain.Figures = append(plain.Figures, picture.Figure)
	}
	return plain
}
