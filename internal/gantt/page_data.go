package gantt

import (
	"time"

	"github.com/myopic-sched/myopic/internal/plaintext"
)

// pageData is the chart as page/chart.js reads it. Times travel as strings,
// because a JavaScript number would round a Unix time in nanoseconds.
type pageData struct {
	Scheduled bool          `json:"scheduled"`
	Unit      string        `json:"unit"`
	Decimals  int           `json:"decimals"`
	Base      int64         `json:"base,string"`
	From      int64         `json:"from,string"`
	To        int64         `json:"to,string"`
	Round     int64         `json:"round,string"`
	Steps     []int64       `json:"steps"`
	Clock     *pageClock    `json:"clock"`
	Links     [][4]int      `json:"links"` // before, after, 1 if from the start, and 1 if critical
	Palette   []string      `json:"palette"`
	Jobs      []pageJob     `json:"jobs"`
	Sections  []pageSection `json:"sections"`
}

// pageClock lets the page print what [kernel.Unit.Instant] does.
type pageClock struct {
	Day    int64  `json:"day,string"`    // in ticks
	Origin int64  `json:"origin,string"` // of the local time, in seconds
	Dates  bool   `json:"dates"`
	Zone   string `json:"zone"`
}

type pageJob struct {
	Name      string `json:"name"`
	Processor string `json:"processor"` // or the eligible ones, if there is no schedule
	Colour    int    `json:"colour"`
	Arrival   int64  `json:"arrival,string"`
	Start     int64  `json:"start,string"`
	Duration  int64  `json:"duration,string"`
	Deadline  *int64 `json:"deadline,string"`
	Shift     int64  `json:"shift,string,omitempty"`
	Critical  bool   `json:"critical,omitempty"`
	Facts     []fact `json:"facts,omitempty"`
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

	Levels   []pageLevel `json:"levels,omitempty"`
	Capacity string      `json:"capacity,omitempty"`
}

type pageLevel struct {
	Time   int64   `json:"time,string"`
	Share  float64 `json:"share"`
	Amount string  `json:"amount"`
}

func (c *chart) pageData() pageData {
	data := pageData{
		Scheduled: c.scheduled(), Unit: plaintext.Escape(c.axis.unit.Name), Decimals: c.axis.unit.Decimals,
		Base: c.axis.base, From: c.axis.from, To: c.axis.to,
		Round: c.round, Steps: c.axis.steps(), Clock: c.axis.pageClock(), Links: make([][4]int, len(c.links)),
		Palette: palette, Jobs: make([]pageJob, len(c.jobs)), Sections: []pageSection{},
	}
	for i := range c.jobs {
		data.Jobs[i] = c.pageJob(&c.jobs[i])
	}
	for i, k := range c.links {
		data.Links[i] = [4]int{k.before, k.after, bit(k.fromStart), bit(k.critical)}
	}
	sections := []section{c.processors, c.resources, c.pools, c.tasks}
	if c.tasksLead() {
		sections = []section{c.tasks, c.processors, c.resources, c.pools}
	}
	for _, s := range sections {
		if len(s.lanes) > 0 {
			lanes := pageLanes(s.lanes)
			data.Sections = append(data.Sections, pageSection{s.kind, s.title, s.loadTitle, s.windows, lanes})
		}
	}
	return data
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

func (a axis) pageClock() *pageClock {
	if a.day == 0 {
		return nil
	}
	calendar := a.unit.Calendar
	clock := &pageClock{Day: a.day, Origin: calendar.Origin + int64(calendar.Offset), Dates: calendar.Dates}
	if calendar.Zoned {
		clock.Zone = time.Time{}.In(time.FixedZone("", calendar.Offset)).Format("Z07:00")
	}
	return clock
}

// pageJob gives the job's true times, which the page moves back by any shift.
func (c *chart) pageJob(j *job) pageJob {
	t := &c.problem.Tasks[j.index]
	out := pageJob{
		Name: j.name, Colour: j.colour, Arrival: t.Arrival, Start: j.start + j.shift, Duration: t.Duration,
		Shift: j.shift, Critical: j.critical, Facts: c.demandFacts(j),
	}
	if c.scheduled() {
		out.Processor = ProcessorNames(c.problem, c.processorsOf(j))
	} else {
		out.Processor = EligibleName(c.problem, t)
	}
	if !t.NoDeadline {
		out.Deadline = &t.Deadline
	}
	return out
}

func pageLanes(lanes []lane) []pageLane {
	out := make([]pageLane, len(lanes))
	for i, l := range lanes {
		out[i] = pageLane{Name: l.name, Load: l.load, Rows: l.rows, Bars: make([][3]int, len(l.bars))}
		for n, b := range l.bars {
			out[i].Bars[n] = [3]int{b.job, b.row, bit(b.shared)}
		}
		for _, at := range l.levels {
			out[i].Levels = append(out[i].Levels, pageLevel{at.time, l.share(at.amount), plaintext.Number(at.amount)})
			out[i].Capacity = plaintext.Number(l.capacity)
		}
	}
	return out
}
