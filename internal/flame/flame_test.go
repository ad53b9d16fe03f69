package flame

import (
	"encoding/xml"
	"fmt"
	"maps"
	"strings"
	"testing"
)

func example() *Node {
	root := &Node{Name: "all"}
	root.Add([]string{"b", "c", "b"}, 2)
	root.Add([]string{"b"}, 1)
	root.Add([]string{"<a>\x1b"}, 1)
	return root
}

func TestBoxesAreAsWideAsTheirValues(t *testing.T) {
	var picture struct {
		Boxes []struct {
			Title string `xml:"title"`
			Rect  struct {
				X     float64 `xml:"x,attr"`
				Width float64 `xml:"width,attr"`
			} `xml:"rect"`
		} `xml:"g"`
	}
	svg := Graph{Title: "a & b", Root: example(), Format: func(v float64) string { return fmt.Sprint(v) }}.SVG()
	if err := xml.Unmarshal(svg, &picture); err != nil {
		t.Fatal(err)
	}
	const quarter = (width - 2*margin) / 4
	var got []string
	for _, box := range picture.Boxes {
		got = append(got, fmt.Sprint(box.Title, " at ", (box.Rect.X-margin)/quarter, "+", box.Rect.Width/quarter))
	}
	want := `all: 4, 100.0% at 0+4; <a>\x1b: 1, 25.0% at 0+1; b: 3, 75.0% at 1+3; c: 2, 50.0% at 1+2; b: 2, 50.0% at 1+2`
	if got := strings.Join(got, "; "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestRecursionCountsOnce(t *testing.T) {
	if got := example().totals(); !maps.Equal(got, map[string]float64{"all": 4, "<a>\x1b": 1, "b": 3, "c": 2}) {
		t.Errorf("got %v", got)
	}
	if got := example().Hottest(); len(got) != 2 || got[0].Name != "b" || got[0].Value != 3 {
		t.Errorf("got %v", got)
	}
}

func TestLabelsFit(t *testing.T) {
	for room, want := range map[int]string{30: "eat.Table.Place (2 ns)", 15: "eat.Table.Place", 11: "Table.Place", 5: "Place", 4: "Pla…", 3: "", -1: ""} {
		if got := label("eat.Table.Place", "2 ns", room); got != want {
			t.Errorf("in %d: got %q, want %q", room, got, want)
		}
	}
}
