package profiles

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/google/pprof/profile"

	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/chart"
	"github.com/myopic-sched/myopic/profiles/internal/flame"
)

// Save writes VARIANT.cpu and VARIANT.alloc in dir, each as .pprof, .svg and .html.
func (p *Profile) Save(dir string) error {
	cpu := flame.Graph{
		Title: p.variant + ": CPU time", Note: fmt.Sprintf("%s. %d samples.", p.setting, p.cpu.samples()),
		Root: p.cpu.tree(), Format: nanoseconds, Empty: "No samples: profile for longer.",
	}
	allocations := flame.Graph{
		Title: p.variant + ": bytes allocated", Note: p.setting + ".",
		Root: p.allocations.tree(), Format: byteCount, Empty: "It allocates nothing.",
	}
	if err := save(filepath.Join(dir, p.variant+".cpu"), p.cpu.Profile, cpu.SVG()); err != nil {
		return err
	}
	return save(filepath.Join(dir, p.variant+".alloc"), p.allocations.Profile, allocations.SVG())
}

// SaveDifference writes CHANGED-vs-BASE.cpu in dir, as .pprof, .svg and .html. It
// compares the CPU time for the same number of sets. Functions of the two variants
// that have the same name count as one.
func SaveDifference(dir string, base, changed *Profile) error {
	was, now := base.cpu.unnamed(base.variant), changed.cpu.unnamed(changed.variant)
	picture := flame.Difference{
		Title: fmt.Sprintf("From %s to %s: CPU time", base.variant, changed.variant), Note: changed.setting + ". Both are drawn to one scale.",
		Names: [2]string{base.variant, changed.variant}, Roots: [2]*flame.Node{was.tree(), now.tree()}, Format: nanoseconds,
	}.SVG()

	// Both are scaled up, since scaling down would round rare samples away. The label is how pprof knows a base.
	sets := float64(max(was.sets, now.sets))
	now.Scale(sets / float64(now.sets))
	was.Scale(-sets / float64(was.sets))
	was.SetLabel("pprof::base", []string{"true"})
	difference, err := profile.Merge([]*profile.Profile{now.Profile, was.Profile})
	if err != nil {
		return err
	}
	return save(filepath.Join(dir, changed.variant+"-vs-"+base.variant+".cpu"), difference, picture)
}

func save(stem string, p *profile.Profile, svg []byte) error {
	if err := os.MkdirAll(filepath.Dir(stem), 0o777); err != nil {
		return err
	}
	if err := cmp.Or(atomicfile.Write(stem+".pprof", p.Write), atomicfile.WriteBytes(stem+".svg", svg)); err != nil {
		return err
	}
	html, err := page(p, filepath.Base(stem))
	if err != nil {
		return fmt.Errorf("cannot make %s.html: %w", stem, err)
	}
	return atomicfile.WriteBytes(stem+".html", html)
}

// Summary says what a set costs, and which functions take the most time by themselves.
func (p *Profile) Summary() string {
	const most = 6
	tree := p.cpu.tree()
	if tree.Value == 0 {
		return p.variant + ": no samples of CPU time, so profile for longer\n"
	}
	text := fmt.Sprintf("%s: %s of CPU time and %s allocated a set (%s)\n", p.variant, nanoseconds(tree.Value), byteCount(p.allocations.tree().Value), p.setting)
	hottest := tree.Hottest()
	for _, f := range hottest[:min(most, len(hottest))] {
		text += fmt.Sprintf("  %5.1f%%  %s\n", 100*f.Value/tree.Value, f.Name)
	}
	return text
}

// tree gathers the stacks, with the mean figure for one set.
func (r recording) tree() *flame.Node {
	root := &flame.Node{Name: "a set"}
	for _, s := range r.Sample {
		var stack []string
		for _, location := range slices.Backward(s.Location) {
			for _, line := range slices.Backward(location.Line) {
				stack = append(stack, shortName(line.Function.Name))
			}
		}
		// The last figure is nanoseconds or bytes.
		root.Add(stack, float64(s.Value[len(s.Value)-1])/float64(r.sets))
	}
	return root
}

func (r recording) samples() (count int64) {
	for _, s := range r.Sample {
		count += s.Value[0]
	}
	return count
}

// unnamed returns a copy in which the variant's function or method F is called "variant.F".
func (r recording) unnamed(variant string) recording {
	r.Profile = r.Copy()
	for _, f := range r.Function {
		if rest, ok := strings.CutPrefix(shortName(f.Name), variant+"."); ok {
			if _, method, ok := strings.Cut(rest, "."); ok && !strings.HasPrefix(method, "func") {
				rest = method
			}
			f.Name, f.SystemName, f.Filename = "variant."+rest, "", ""
		}
	}
	return r
}

var receiver = regexp.MustCompile(`\(\*(\w+)\)`)

// shortName turns "example.com/x/eat.(*Table).Place" into "eat.Table.Place".
func shortName(function string) string {
	name := receiver.ReplaceAllString(withoutTypes(function), "$1")
	if strings.HasPrefix(name, "internal/runtime/") {
		return strings.TrimPrefix(name, "internal/") // a graph colours the runtime by that word
	}
	return path.Base(name)
}

var typeArguments = regexp.MustCompile(`\[.*\]`)

func withoutTypes(function string) string { return typeArguments.ReplaceAllString(function, "") }

func nanoseconds(v float64) string { return chart.Seconds(v / 1e9) }

func byteCount(v float64) string {
	unit := 0
	units := []string{"B", "kB", "MB", "GB"}
	for ; v >= 999.5 && unit < len(units)-1; unit++ {
		v /= 1000
	}
	return fmt.Sprintf("%.3g %s", v, units[unit])
}
