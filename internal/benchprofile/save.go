package benchprofile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/flame"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// piece is the work that a profile gives its figures for.
const piece = "an iteration"

var unsafeInFileName = lazy.Regexp(`[^\pL\pN_.=+-]+`)

// Names gives benchmarks the stems of their files' names, each different from those before it.
type Names map[string]bool

// For returns the stem for a benchmark's label.
func (n Names) For(label string) string {
	const longest = 120
	plain := strings.TrimLeft(unsafeInFileName().ReplaceAllString(label, "_"), ".-")
	plain = strings.ToValidUTF8(plain[:min(len(plain), longest)], "")
	stem := plain
	for i := 2; n[strings.ToLower(stem)]; i++ { // some disks do not tell the cases apart
		stem = fmt.Sprint(plain, "_", i)
	}
	n[strings.ToLower(stem)] = true
	return stem
}

// Save writes stem.cpu and stem.alloc, each as .pprof, .svg and .html.
func (p *Profile) Save(stem string) error {
	const own, setUp = "your code", "The benchmark's set-up and trial run are shared among its iterations."
	cpu := flame.Graph{
		Title: p.benchmark + ": CPU time", Note: fmt.Sprintf("%d samples. %s", p.cpu.Samples(), setUp),
		Root: p.cpu.Tree(piece), Format: flame.Nanoseconds, Own: own, Empty: "No samples: profile for longer.",
	}
	allocations := flame.Graph{
		Title: p.benchmark + ": bytes allocated", Note: setUp,
		Root: p.allocations.Tree(piece), Format: flame.Bytes, Own: own, Empty: "It allocates nothing.",
	}
	if err := flame.Save(stem+".cpu", p.cpu.Profile, cpu.SVG()); err != nil {
		return err
	}
	return flame.Save(stem+".alloc", p.allocations.Profile, allocations.SVG())
}

// Summary says what an iteration costs, and which functions take the most time by themselves.
func (p *Profile) Summary() string {
	tree := p.cpu.Tree(piece)
	if tree.Value == 0 {
		return "no samples of CPU time, so profile for longer\n"
	}
	return fmt.Sprintf("%s of CPU time and %s allocated %s\n%s",
		flame.Nanoseconds(tree.Value), flame.Bytes(p.allocations.Tree(piece).Value), piece, tree.Shares())
}

// A Difference names the functions that cost more than they did.
type Difference struct {
	Picture string   `json:"picture"` // the differential flame graph
	Time    []Growth `json:"grew_in_nanoseconds"`
	Bytes   []Growth `json:"grew_in_bytes"`
}

// A Growth is what a function costs by itself, without its callees, in one iteration.
type Growth struct {
	Function string  `json:"function"`
	Old      float64 `json:"old"`
	New      float64 `json:"new"`
}

// SaveDifference writes stem.diff.cpu and stem.diff.alloc, and each version by itself as
// stem.old and stem.new. The names say what the versions are.
func SaveDifference(stem string, names [2]string, old, changed *Profile) (d Difference, err error) {
	if err := cmp.Or(old.Save(stem+".old"), changed.Save(stem+".new")); err != nil {
		return d, err
	}
	picture := flame.Difference{Note: "Both are drawn to one scale.", Names: names}
	picture.Title, picture.Format = changed.benchmark+": CPU time", flame.Nanoseconds
	if d.Time, err = saveOne(stem+".diff.cpu", picture, old.cpu, changed.cpu); err != nil {
		return d, err
	}
	picture.Title, picture.Format = changed.benchmark+": bytes allocated", flame.Bytes
	d.Bytes, err = saveOne(stem+".diff.alloc", picture, old.allocations, changed.allocations)
	d.Picture = stem + ".diff.cpu.svg"
	return d, err
}

func saveOne(stem string, picture flame.Difference, old, changed flame.Recording) ([]Growth, error) {
	picture.Roots = [2]*flame.Node{old.Tree(piece), changed.Tree(piece)}
	difference, err := changed.Minus(old)
	if err != nil {
		return nil, err
	}
	sample := float64(changed.Period) / float64(changed.Count)
	return grown(picture.Roots[0], picture.Roots[1], sample), flame.Save(stem, difference, picture.SVG())
}

// grown returns the functions that grew the most, given what one sample is worth.
// Smaller growths than these are mostly the luck of sampling.
func grown(old, changed *flame.Node, sample float64) []Growth {
	const most, leastOfWhole, leastOfGreatest, fewestSamples = 5, 0.03, 0.25, 3
	before := map[string]float64{}
	for _, f := range old.Hottest() {
		before[f.Name] = f.Value
	}
	all := []Growth{}
	greatest := 0.0
	for _, f := range changed.Hottest() {
		all = append(all, Growth{Function: f.Name, Old: before[f.Name], New: f.Value})
		greatest = max(greatest, f.Value-before[f.Name])
	}
	least := max(leastOfWhole*changed.Value, leastOfGreatest*greatest, fewestSamples*sample)
	all = slices.DeleteFunc(all, func(g Growth) bool { return g.New-g.Old < least })
	slices.SortStableFunc(all, func(a, b Growth) int { return cmp.Compare(b.New-b.Old, a.New-a.Old) })
	return all[:min(len(all), most)]
}

// Summary returns a line for each function that grew.
func (d Difference) Summary() (text string) {
	for _, g := range d.Time {
		text += fmt.Sprintf("%s grew from %s to %s\n", g.Function, flame.Nanoseconds(g.Old), flame.Nanoseconds(g.New))
	}
	for _, g := range d.Bytes {
		text += fmt.Sprintf("%s allocates %s, up from %s\n", g.Function, flame.Bytes(g.New), flame.Bytes(g.Old))
	}
	return cmp.Or(text, "no function grew by itself\n")
}
