package chart

import (
	"bytes"
	_ "embed"
	"html/template"
	"strings"

	"github.com/myopic-sched/myopic/internal/lazy"
)

// A Page is one HTML file that needs no other. All its strings are plain text.
type Page struct {
	Title    string
	Text     []string // paragraphs
	Sections []Section
}

// A Section shows its text, then its figures and tables, then its command.
type Section struct {
	Heading string
	Text    []string // paragraphs
	Figures []Figure
	Tables  []Table
	Command string // that makes them again
}

// A Table is rows of plain text. Columns of numbers are set to the right.
type Table struct {
	Header []string
	Rows   [][]string
}

//go:embed page.html
var pageSource string

// HTML writes the page.
func (p Page) HTML() ([]byte, error) {
	t, err := template.New("page").Funcs(template.FuncMap{"inline": inline, "numeric": Table.numeric}).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, p)
	return out.Bytes(), err
}

func inline(f Figure) (template.HTML, error) {
	svg, err := f.SVG()
	return template.HTML(svg), err // a figure escapes its own text
}

// Markdown writes the table for a document.
func (t Table) Markdown() string {
	var out strings.Builder
	escape := strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", "&lt;", "*", `\*`, "[", `\[`, "\n", " ")
	writeRow := func(cells []string) {
		for _, cell := range cells {
			out.WriteString("| " + escape.Replace(cell) + " ")
		}
		out.WriteString("|\n")
	}
	rule := make([]string, len(t.Header))
	for i := range rule {
		if rule[i] = "---"; t.numeric(i) {
			rule[i] = "---:"
		}
	}
	writeRow(t.Header)
	writeRow(rule)
	for _, row := range t.Rows {
		writeRow(row)
	}
	return out.String()
}

// quantity matches a number with a short unit, or a cell left blank.
var quantity = lazy.Regexp(`^([-+−]?[\d.,]+ ?\S{0,3}|[-–]?)$`)

func (t Table) numeric(column int) bool {
	for _, row := range t.Rows {
		if column < len(row) && !quantity().MatchString(row[column]) {
			return false
		}
	}
	return true
}
