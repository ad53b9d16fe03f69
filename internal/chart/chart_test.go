package chart

import (
	"bytes"
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

const awkward = "<b>\"R&D\"</b>\x01"

func samples() map[string]Figure {
	lines := Lines{Title: awkward, Note: "A note", X: Axis{Label: "time", Log: true, Format: Seconds}, Y: Axis{Label: "found (%)", Include: []float64{0, 100}}, Series: []Series{
		{Name: awkward, Points: []Point{{1e-6, 10, 8, 12}, {1e-4, 60, 55, 65}, {1e-2, 90, 85, 95}}},
		{Name: "other", Dashed: true, Points: []Point{{X: 2e-6, Y: 30}, {X: 1e-3, Y: 40}}},
		{Name: "empty"},
	}}
	return map[string]Figure{
		"lines":  lines,
		"panels": Panels{Title: awkward, Plots: []Lines{lines, lines, lines}},
		"point":  Lines{Title: awkward, Series: []Series{{Points: []Point{{}}}}},
		"bars": Bars{Title: awkward, Value: Axis{Label: "time", Log: true, Format: Seconds}, Bars: []Bar{
			{Category: awkward, Series: "a", Value: 2e-6, Low: 1.5e-6, High: 3e-6}, {Category: "second", Series: "a", Value: 1e-3}, {Category: awkward, Series: "b", Value: 4e-5},
		}},
	}
}

func TestFiguresAreSmallRepeatableXML(t *testing.T) {
	for name, figure := range samples() {
		svg, err := figure.SVG()
		if err != nil {
			t.Fatal(name, err)
		}
		var parsed struct {
			Title string `xml:"title"`
		}
		if err := xml.Unmarshal(svg, &parsed); err != nil || !strings.HasPrefix(parsed.Title, `<b>"R&D"</b>`) {
			t.Errorf("%s: title %q, error %v", name, parsed.Title, err)
		}
		if again, _ := figure.SVG(); !bytes.Equal(svg, again) {
			t.Errorf("%s differs when drawn again", name)
		}
		if len(svg) > 30_000 || bytes.Contains(svg, []byte("NaN")) {
			t.Errorf("%s has %d bytes, or a NaN", name, len(svg))
		}
	}
}

func TestValuesThatCannotBeShownAreRefused(t *testing.T) {
	for name, figure := range map[string]Figure{
		"NaN":       Lines{Series: []Series{{Points: []Point{{Y: math.NaN()}}}}},
		"log of 0":  Lines{X: Axis{Log: true}, Series: []Series{{Points: []Point{{}}}}},
		"infinity":  Bars{Bars: []Bar{{Value: math.Inf(1)}}},
		"no bars":   Bars{},
		"no panels": Panels{},
	} {
		if _, err := figure.SVG(); err == nil {
			t.Errorf("%s was drawn", name)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		ticks  []float64
		format func(float64) string
		want   []string
	}{
		{linearTicks(-3, 103), Number, []string{"0", "20", "40", "60", "80", "100"}},
		{linearTicks(-0.01, 0.51), Number, []string{"0", "0.1", "0.2", "0.3", "0.4", "0.5"}},
		{logTicks(900, 2e6), Number, []string{"1000", "10k", "100k", "1M"}},
		{logTicks(4e-7, 6e-6), Seconds, []string{"500 ns", "1 µs", "2 µs", "5 µs"}},
	} {
		var got []string
		for _, v := range c.ticks {
			got = append(got, c.format(v))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestPageKeepsTextAsText(t *testing.T) {
	table := Table{Header: []string{"name", "time"}, Rows: [][]string{{awkward, "1.5 µs"}}}
	page, err := Page{Title: awkward, Sections: []Section{{Heading: awkward, Text: []string{awkward}, Figures: []Figure{samples()["bars"]}, Tables: []Table{table}}}}.HTML()
	if err != nil {
		t.Fatal(err)
	}
	if s := string(page); strings.Contains(s, "<b>") || !strings.Contains(s, "<svg") || !strings.Contains(s, `<td class="number">1.5 µs`) {
		t.Errorf("the page is wrong:\n%s", s)
	}
}

func TestMarkdown(t *testing.T) {
	got := Table{Header: []string{"name", "n"}, Rows: [][]string{{"a|b", "12"}}}.Markdown()
	if want := "| name | n |\n| --- | ---: |\n| a\\|b | 12 |\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
