package gantt

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

var (
	//go:embed page/page.html
	pageMarkup string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/chart.js
	chartScript string
	//go:embed page/view.js
	viewScript string
	//go:embed page/paint.js
	paintScript string
	//go:embed page/wider.js
	widerScript string
	//go:embed page/controls.js
	controlsScript string
)

// mostPageBars is about as many as a browser opens in a few seconds.
const mostPageBars = 1_000_000

// WritePage draws the same as [WriteSVG], with every lane, as one page that has
// zoom, search and details on hover, and loads nothing. A result too large for a
// browser gets the picture instead, and the page says so.
func WritePage(w io.Writer, p *kernel.Problem, r kernel.Result) error {
	return newChart(p, r).writePage(w, mostPageBars)
}

func (c *chart) writePage(w io.Writer, mostBars int) error {
	markup, err := template.New("page").Parse(pageMarkup)
	if err != nil {
		return err
	}
	// A browser hashes the script after dropping any carriage returns that a checkout added.
	script := strings.ReplaceAll(chartScript+viewScript+paintScript+widerScript+controlsScript, "\r", "")
	hash := sha256.Sum256([]byte(script))
	fields := map[string]any{
		"Title": c.title, "Note": c.note, "Scheduled": c.scheduled(), "Style": template.CSS(pageStyle),
		"Script": template.JS(script), "ScriptHash": base64.StdEncoding.EncodeToString(hash[:]),
		"UnscheduledBar": c.unscheduledBar(), "Late": slices.ContainsFunc(c.jobs, func(j job) bool { return j.late() }),
		"Order": len(c.links) > 0, "Critical": slices.ContainsFunc(c.jobs, func(j job) bool { return j.critical }),
		"Repeats": c.round > 0,
	}
	if c.barCount() <= mostBars {
		fields["Data"] = c.pageData()
		return markup.Execute(w, fields)
	}
	var svg strings.Builder
	if err := c.writeSVG(&svg); err != nil {
		return err
	}
	fields["Picture"], fields["MostBars"] = template.HTML(svg.String()), plaintext.Number(mostBars)
	return markup.Execute(w, fields)
}

func (c *chart) barCount() int {
	count := len(c.links)
	for _, s := range []section{c.processors, c.resources, c.pools, c.tasks} {
		for _, l := range s.lanes {
			count += len(l.bars) + len(l.levels)
		}
	}
	return count
}
