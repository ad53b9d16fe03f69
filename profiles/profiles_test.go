package profiles

import (
	"context"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"github.com/myopic-sched/myopic/bench"
	"github.com/myopic-sched/myopic/internal/flame"
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants"
)

// A wasteful searcher spins and allocates, in functions that a profile must find.
type wasteful struct{ kernel.Searcher }

func (w wasteful) Search(ctx context.Context, set kernel.Prepared, out *kernel.Outcome) {
	w.Searcher.Search(ctx, set, out)
	spin()
	litter()
}

var (
	sum     uint64
	garbage *[1024]byte
)

//go:noinline
func spin() {
	x := sum
	for range 5_000_000 {
		x = x*x + 1
	}
	sum = x
}

//go:noinline
func litter() { garbage = new([1024]byte) }

func take(t *testing.T, v variants.Variant, length time.Duration) *Profile {
	t.Helper()
	cell := bench.Paper()
	cell.Sets = 20
	w, err := bench.Load(t.Context(), cell)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Take(t.Context(), Subject{Workload: w, Op: bench.Search, Variant: v}, length)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestProfilesFindTheWaste(t *testing.T) {
	for range 2 { // the second must not count the first's allocations
		p := take(t, variants.Variant{Name: "wasteful", New: func() kernel.Searcher { return wasteful{variants.Fastest().New()} }}, 100*time.Millisecond)
		if got := p.cpu.Tree(piece).Hottest(); len(got) == 0 || got[0].Name != "profiles.spin" {
			t.Errorf("the hottest functions are %v", got)
		}
		if got := p.allocations.Tree(piece).Hottest(); len(got) != 1 || got[0].Name != "profiles.litter" || math.Round(got[0].Value) != float64(len(garbage)) {
			t.Errorf("the allocations are %v", got)
		}
	}
}

// A time too short for a sample stands in for a machine too busy to run the program.
func TestShortProfileHasSamples(t *testing.T) {
	p := take(t, variants.Fastest(), time.Nanosecond)
	if p.cpu.Samples() == 0 {
		t.Errorf("got %s", p.Summary())
	}
}

func TestSavedFilesStandAlone(t *testing.T) {
	dir := t.TempDir()
	if err := take(t, variants.Fastest(), 100*time.Millisecond).Save(dir); err != nil {
		t.Fatal(err)
	}
	outside := regexp.MustCompile(`<(script|link|img)[^>]* (src|href)=`)
	for _, stem := range []string{"simd.cpu", "simd.alloc"} {
		stem = filepath.Join(dir, stem)
		if _, err := profile.ParseData(read(t, stem+".pprof")); err != nil {
			t.Error(err)
		}
		if err := xml.Unmarshal(read(t, stem+".svg"), new(struct{})); err != nil {
			t.Error(err)
		}
		if html := string(read(t, stem+".html")); !strings.Contains(html, "stackViewer(") || outside.MatchString(html) {
			t.Errorf("%s.html is not a flame graph that stands alone", stem)
		}
	}
	if svg := read(t, filepath.Join(dir, "simd.alloc.svg")); !strings.Contains(string(svg), "It allocates nothing.") {
		t.Errorf("got\n%s", svg)
	}
}

// spent returns a profile in which one function took the time.
func spent(variant, function string, nanoseconds int64, sets int) *Profile {
	f := &profile.Function{ID: 1, Name: "example.com/variants/" + variant + "." + function}
	at := &profile.Location{ID: 1, Line: []profile.Line{{Function: f}}}
	cpu := &profile.ValueType{Type: "cpu", Unit: "nanoseconds"}
	return &Profile{variant: variant, cpu: flame.Recording{Count: sets, Profile: &profile.Profile{
		SampleType: []*profile.ValueType{cpu}, PeriodType: cpu, Function: []*profile.Function{f}, Location: []*profile.Location{at},
		Sample: []*profile.Sample{{Location: []*profile.Location{at}, Value: []int64{nanoseconds}}},
	}}}
}

func TestDifferenceComparesEqualWork(t *testing.T) {
	dir := t.TempDir()
	if err := SaveDifference(dir, spent("old", "search.run", 1000, 10), spent("new", "(*searcher).run", 1000, 40)); err != nil {
		t.Fatal(err)
	}
	if svg := read(t, filepath.Join(dir, "new-vs-old.cpu.svg")); !strings.Contains(string(svg), "variant.run: 25 ns, 100.0%; in all, from 100 ns to 25 ns") {
		t.Errorf("got\n%s", svg)
	}
	difference, err := profile.ParseData(read(t, filepath.Join(dir, "new-vs-old.cpu.pprof")))
	if err != nil {
		t.Fatal(err)
	}
	if got := (flame.Recording{Profile: difference, Count: 40}).Tree(piece).Value; got != -75 {
		t.Errorf("the difference is %v ns a set, want -75", got)
	}
}

func TestShortName(t *testing.T) {
	for function, want := range map[string]string{
		"example.com/x/eat.(*Table).Place":               "eat.Table.Place",
		"slices.Grow[go.shape.[]example.com/x/eat.undo]": "slices.Grow",
		"internal/runtime/atomic.Load":                   "runtime/atomic.Load",
	} {
		if got := flame.ShortName(function); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
