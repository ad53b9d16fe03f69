package gantt

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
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
	//go:embed page/paint.js
	paintScript string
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
	script := strings.ReplaceAll(chartScript+paintScript+controlsScript, "\r", "")
	hash := sha256.Sum256([]byte(script))
	fields := map[string]any{
		"Title": c.title, "Note": c.note, "Scheduled": c.scheduled(), "Style": template.CSS(pageStyle),
		"Script": template.JS(script), "ScriptHash": base64.StdEncoding.EncodeToString(hash[:]),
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
	count := 0
	for _, s := range []section{c.processors, c.resources, c.tasks} {
		for _, l := range s.lanes {
			count += len(l.bars)
		}
	}
	return count
}

// pageData is the chart as page/chart.js reads it. Times travel as strings,
// because a JavaScript number would round a Unix time in nanoseconds.
type pageData struct {
	Scheduled bool          `json:"scheduled"`
	Unit      string        `json:"unit"`
	Decimals  int           `json:"decimals"`
	Base      int64         `json:"base,string"`
	From      int64         `json:"from,string"`
	To        int64         `json:"to,string"`
	Palette   []string      `json:"palette"`
	Jobs      []pageJob     `json:"jobs"`
	Sections  []pageSection `json:"sections"`
}

type pageJob struct {
	Name      string `json:"name"`
	Processor string `json:"processor"` // or the eligible ones, if there is no schedule
	Colour    int    `json:"colour"`
	Arrival   int64  `json:"arrival,string"`
	Start     int64  `json:"start,string"`
	Duration  int64  `json:"duration,string"`
	Deadline  *int64 `json:"deadline,string"`
}

type pageSection struct {
	Kind      laneKind   `json:"kind"`
	Title     string     `json:"title"`
	LoadTitle string     `json:"loadTitle"`
	Windows   bool       `json:"windows"`
	Lanes     []pageLane `json:"lanes"`
}

type pageLane struct {
	Name string   `json:"name"`
	Load string   `json:"load"`
	Rows int      `json:"rows"`
	Bars [][3]int `json:"bars"` // job, row, and 1 if shared
}

func (c *chart) pageData() pageData {
	data := pageData{
		Scheduled: c.scheduled(), Unit: plaintext.Escape(c.axis.unit.Name), Decimals: c.axis.unit.Decimals,
		Base: c.axis.base, From: c.axis.from, To: c.axis.to,
		Palette: palette, Jobs: make([]pageJob, len(c.jobs)), Sections: []pageSection{},
	}
	for i := range c.jobs {
		data.Jobs[i] = c.pageJob(&c.jobs[i])
	}
	sections := []section{c.processors, c.resources, c.tasks}
	if c.tasksLead() {
		sections = []section{c.tasks, c.processors, c.resources}
	}
	for _, s := range sections {
		if len(s.lanes) > 0 {
			data.Sections = append(data.Sections, pageSection{s.kind, s.title, s.loadTitle, s.windows, pageLanes(s.lanes)})
		}
	}
	return data
}

func (c *chart) pageJob(j *job) pageJob {
	out := pageJob{Name: j.name, Colour: j.colour, Arrival: j.Arrival, Start: j.start, Duration: j.Duration}
	if c.scheduled() {
		out.Processor = c.processors.lanes[j.processor].name
	} else {
		out.Processor = EligibleName(c.problem, j.Task)
	}
	if !j.NoDeadline {
		out.Deadline = &j.Deadline
	}
	return out
}

func pageLanes(lanes []lane) []pageLane {
	out := make([]pageLane, len(lanes))
	for i, l := range lanes {
		out[i] = pageLane{l.name, l.load, l.rows, make([][3]int, len(l.bars))}
		for n, b := range l.bars {
			out[i].Bars[n] = [3]int{b.job, b.row}
			if b.shared {
				out[i].Bars[n][2] = 1
			}
		}
	}
	return out
}
