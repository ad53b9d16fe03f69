//go:build unix

package gantt

import (
	"fmt"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/gantt/gantttest"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// bar finds the topmost bar of a colour by looking at the canvas, as a user does.
// It returns a point inside it, and its width.
func (b *browser) bar(colour string) (inside point, width float64) {
	b.t.Helper()
	var found struct {
		point
		Width float64
	}
	b.eval(fmt.Sprintf(`{
		const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
		const is = (i) => (data[4 * i] << 16 | data[4 * i + 1] << 8 | data[4 * i + 2]) === 0x%s && data[4 * i + 3] === 255;
		let i = 0, n = 0;
		while (4 * i < data.length && !is(i)) i++;
		while (is(i + n)) n++;
		return { x: i %% width + n / 2, y: Math.floor(i / width) + 5 + canvas.getBoundingClientRect().top, width: n };
	}`, colour[1:]), &found)
	if found.Width == 0 {
		b.t.Fatalf("nothing is painted in %s", colour)
	}
	return found.point, found.Width
}

func (b *browser) expect(selector, want string) {
	b.t.Helper()
	if got := b.text(selector); got != want {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (b *browser) expectLanes(want string) {
	b.t.Helper()
	var got string
	b.eval(`view.bands.flatMap(band => band.lane?.name ?? []).join(" ")`, &got)
	if got != want {
		b.t.Errorf("the lanes are %q, want %q", got, want)
	}
}

func (b *browser) search(query string) {
	b.press("/")
	b.call("Input.insertText", object{"text": query}, nil)
}

func TestPageInBrowser(t *testing.T) {
	b := newBrowser(t)
	open := func(s gantttest.Sample) { b.open(draw(b.t, WritePage, s)) }

	b.run("hover", func(t *testing.T) {
		open(gantttest.Small())
		at, _ := b.bar(palette[1])
		b.move(at)
		b.expect("#tooltip", "scan processor cpu1 arrival 1 ms start 1 ms duration 2.5 ms finish 3.5 ms deadline 6 ms slack 2.5 ms exclusive buffer[0] shared table")
		b.screenshot("light")
		b.call("Emulation.setEmulatedMedia", object{"features": []object{{"name": "prefers-color-scheme", "value": "dark"}}}, nil)
		b.screenshot("dark")
		b.call("Emulation.setEmulatedMedia", object{"features": []object{}}, nil)
		b.move(point{at.X, 5})
		b.expect("#tooltip", "")
	})

	b.run("zoom and pan", func(t *testing.T) {
		open(gantttest.Small())
		b.expect("#range", "0 ms to 10 ms")
		at, width := b.bar(palette[3])
		b.wheel(at, -200)
		zoomed, wider := b.bar(palette[3])
		if !near(wider, 2*width, 10) || !near(zoomed.X, at.X, 3) {
			t.Errorf("a bar %g wide at %g became %g wide at %g, want twice as wide in the same place", width, at.X, wider, zoomed.X)
		}
		b.drag(at, point{at.X + 20, at.Y})
		if moved, _ := b.bar(palette[3]); !near(moved.X, zoomed.X+20, 2) {
			t.Errorf("dragging by 20 moved a bar from %g to %g", zoomed.X, moved.X)
		}
		b.expect("#selection", "")
		b.press("0", "+")
		b.expect("#range", "2.5 ms to 7.5 ms")
		b.press(strings.Split("----------", "")...)
		b.expect("#range", "0 ms to 900 ms") // as far as the distant deadline
	})

	b.run("Unix nanoseconds are exact", func(t *testing.T) {
		open(gantttest.Epoch())
		_, first := b.bar(palette[0])
		at, second := b.bar(palette[1])
		if !near(second/first, 70.0/30, 0.1) {
			t.Errorf("durations 30 and 70 are %g and %g wide", first, second)
		}
		b.move(at)
		b.expect("#tooltip", "second processor 0 arrival 1790000000123456789 start 1790000000123456819 duration 70 finish 1790000000123456889 deadline 1790000000123456889 slack 0")
		b.screenshot("epoch")
	})

	b.run("names stay text", func(t *testing.T) {
		s := gantttest.Awkward()
		open(s)
		for i := range s.Problem.Tasks {
			at, _ := b.bar(palette[i])
			b.move(at)
			b.expect("#tooltip strong", plaintext.TaskName(s.Problem, i))
		}
		var injected bool
		if b.eval(`document.getElementById("injected") !== null`, &injected); injected {
			t.Error("a name became an element")
		}
		b.screenshot("awkward")
	})

	b.run("conflict", func(t *testing.T) {
		open(gantttest.Conflict())
		b.expectLanes("grip send look arm bus map")
		at, _ := b.bar(palette[2])
		b.move(at)
		b.expect("#tooltip", "look processor any of 3 arrival 10 duration 6 deadline 25 laxity 9 exclusive map shared arm")
		b.screenshot("conflict")
	})

	b.run("the wider model", func(t *testing.T) {
		open(gantttest.Late())
		b.expectLanes("0 1 2 memory fetch build docs lint test done")
		at, _ := b.bar(palette[1])
		b.move(at)
		b.expect("#tooltip", "build processor 0+1 arrival 0 start 2 duration 6 finish 8 deadline none "+
			"width 2 needs memory 7 after fetch path critical")
		b.screenshot("pipeline")
	})

	b.run("a job that wraps keeps its own times", func(t *testing.T) {
		open(gantttest.Wrapping())
		at, _ := b.bar(palette[1])
		b.move(at)
		b.expect("#tooltip", "send#0 processor 1 arrival 8 start 8 duration 4 finish 12 deadline 13 slack 1 "+
			"exclusive bus round an earlier one")
		b.screenshot("wrapping")
	})

	b.run("dates", func(t *testing.T) {
		s := gantttest.Dated()
		open(s)
		b.expect("#range", s.Problem.Unit.Instant(0)+" to "+s.Problem.Unit.Instant(480))
		b.screenshot("dated")
	})

	b.run("search and select among 37,459 jobs", func(t *testing.T) {
		open(gantttest.Grid(4, 37_459, 10_000))
		b.screenshot("whole")
		b.search("JOB37458")
		b.expectLanes("2 r0 r7462 job37458")
		b.press("Enter")
		b.expect("#range", "93630 to 93655")
		b.expect("#selection strong", "job37458")
		b.press("Escape")
		b.expect("#selection", "")
		at, _ := b.bar(palette[37456%len(palette)])
		b.click(at, 2)
		b.expect("#selection strong", "job37456")
		b.expect("#range", "93620 to 93670")
		b.expectLanes("0 1 2 3 r0 r7460 job37456")
		b.screenshot("selected")
	})

	for name, s := range gantttest.All() {
		b.run("opens/"+name, func(t *testing.T) {
			open(s)
			b.wheel(point{600, 200}, -100_000)
			if b.text("#range") == "" {
				t.Error("the page was not painted")
			}
		})
	}
}
