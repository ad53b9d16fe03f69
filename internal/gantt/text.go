package gantt

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/plaintext"
	"github.com/myopic-sched/myopic/kernel"
)

const (
	mostTextLanes = 16 // in a section
	leastTextPlot = 20 // cells
)

// WriteText draws a small result for a terminal of the given width: a schedule's
// processors, resources and pools, or else each task's window. It takes the same
// arguments as [WriteSVG].
func WriteText(w io.Writer, p *kernel.Problem, r kernel.Result, width int) error {
	c := newChart(p, r)
	sections := []section{c.tasks}
	if c.scheduled() {
		sections = []section{c.processors, c.resources, c.pools}
	}
	t := textChart{chart: c}
	for _, s := range sections {
		for _, l := range s.busiest(mostTextLanes).lanes {
			t.gutter = max(t.gutter, min(plaintext.Width(l.name), width/4))
		}
	}
	t.plot = max(width-t.gutter-2, leastTextPlot)
	for _, s := range sections {
		t.section(s)
	}
	t.ruler()
	t.legend(width)
	_, err := io.WriteString(w, t.out.String())
	return err
}

type textChart struct {
	*chart
	out                   strings.Builder
	gutter, plot          int  // in cells
	shared, thin, wrapped bool // whether the legend needs them
}

// A line is a row of cells. Text of several cells lies in the first of them, and
// the rest are empty.
type line []string

func (l line) fill(from, to int, cell string) {
	for x := from; x < to; x++ {
		l[x] = cell
	}
}

func (l line) write(x int, text string) {
	l.fill(x, x+plaintext.Width(text), "")
	l[x] = text + l[x]
}

func (t *textChart) x(time int64) int {
	return int(math.Round(t.axis.fraction(time) * float64(t.plot)))
}

func (t *textChart) print(name string, cells line) {
	name = plaintext.Shorten(name, t.gutter)
	t.out.WriteString(strings.TrimRight(name+plaintext.Pad(name, t.gutter)+" "+strings.Join(cells, ""), " ") + "\n")
}

func (t *textChart) blank() line { return slices.Repeat(line{" "}, t.plot+1) }

func (t *textChart) section(s section) {
	if len(s.lanes) == 0 {
		return
	}
	shown := s.busiest(mostTextLanes)
	if t.scheduled() && len(t.resources.lanes)+len(t.pools.lanes) > 0 || len(shown.lanes) < len(s.lanes) {
		t.out.WriteString(shown.title + "\n")
	}
	for _, l := range shown.lanes {
		switch {
		case s.windows:
			t.windowLane(l)
		case s.kind == poolLanes:
			t.poolLane(l)
		default:
			t.scheduleLane(l)
		}
	}
}

// poolLane shows the tenths of a pool that are in use, rounded up.
func (t *textChart) poolLane(l lane) {
	const tenths = ".123456789#"
	cells := t.blank()
	for x, amount := range t.axis.peaks(l.levels, t.plot) {
		const nudge = 1e-9 // keeps 0.3 × 10 from rounding up to 4
		cells[x] = string(tenths[min(int(math.Ceil(10*l.share(amount)-nudge)), 10)])
	}
	t.print(l.name, cells)
}

// scheduleLane takes one line: shared holders, which alone overlap, run together.
func (t *textChart) scheduleLane(l lane) {
	cells := t.blank()
	cells.fill(0, t.plot, ".")
	var thin []int
	for _, b := range l.bars {
		j := &t.jobs[b.job]
		switch from, to := t.x(j.start), t.x(j.finish); {
		case j.Duration == 0:
		case b.shared:
			cells.fill(from, max(to, from+1), "~")
			t.shared = true
		case to-from < 2:
			thin = append(thin, from)
		default:
			box(cells, from, to, j.name)
			if j.wrapped() {
				cells[from] = "<"
				t.wrapped = true
			}
		}
	}
	for _, x := range thin {
		cells[x], t.thin = "#", true
	}
	t.print(l.name, cells)
}

func box(cells line, from, to int, name string) {
	cells.fill(from, to, "=")
	cells[from], cells[to-1] = "[", "]"
	const leastShortened = 5
	if room := to - from - 2; room >= min(plaintext.Width(name), leastShortened) {
		cells.write(from+1, plaintext.Shorten(name, room))
	}
}

func (t *textChart) windowLane(l lane) {
	rows := make([]line, l.rows)
	for i := range rows {
		rows[i] = t.blank()
	}
	for _, b := range l.bars {
		j, cells := &t.jobs[b.job], rows[b.row]
		from, to := t.x(j.start), t.x(j.finish)
		cells.fill(from, max(to, from+1), "#")
		if !j.NoDeadline {
			cells.fill(max(to, from+1), t.x(j.Deadline), "-")
			cells[t.x(j.Deadline)] = "|"
			if j.Deadline > t.axis.to {
				cells[t.plot] = ">"
			}
		}
	}
	for _, cells := range rows {
		t.print(l.name, cells)
	}
}

func (t *textChart) ruler() {
	marks, labels := t.blank(), t.blank()
	marks.fill(0, t.plot, "-")
	for _, tick := range t.axis.ticks(t.plot) {
		x, label := t.x(tick), t.axis.label(tick)
		marks[x] = "+"
		if at := min(x, len(labels)-len(label)); at >= 0 && !slices.ContainsFunc(labels[max(at-1, 0):], isInk) {
			labels.write(at, label)
		}
	}
	if t.round > 0 {
		marks[t.x(t.round)] = "|"
	}
	t.print("", marks)
	t.print("", labels)
}

func isInk(cell string) bool { return cell != " " }

func (t *textChart) legend(width int) {
	var keys []string
	if caption := t.axis.caption(); caption != "" {
		keys = append(keys, caption)
	}
	if !t.scheduled() {
		keys = append(keys, "### "+t.unscheduledBar(), "| deadline")
	}
	if t.shared {
		keys = append(keys, "[==] exclusive", "~~~ shared")
	}
	if t.thin {
		keys = append(keys, "# a short task")
	}
	if t.scheduled() && len(t.pools.lanes) > 0 {
		keys = append(keys, "1 to 9 and # tenths of a pool in use")
	}
	if t.round > 0 {
		keys = append(keys, "| the end of the round")
	}
	if t.wrapped {
		keys = append(keys, "<==] from the round before")
	}
	for _, text := range plaintext.Wrap(strings.Join(keys, "; "), width-t.gutter-1) {
		t.print("", line{text})
	}
}
