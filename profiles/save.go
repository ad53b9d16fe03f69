package profiles

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/myopic-sched/myopic/internal/flame"
)

// piece is the work that a profile gives its figures for.
const piece = "a set"

const scheduler = "the scheduler"

// Save writes VARIANT.cpu and VARIANT.alloc in dir, each as .pprof, .svg and .html.
func (p *Profile) Save(dir string) error {
	cpu := flame.Graph{
		Title: p.variant + ": CPU time", Note: fmt.Sprintf("%s. %d samples.", p.setting, p.cpu.Samples()),
		Root: p.cpu.Tree(piece), Format: flame.Nanoseconds, Own: scheduler, Empty: "No samples: profile for longer.",
	}
	allocations := flame.Graph{
		Title: p.variant + ": bytes allocated", Note: p.setting + ".",
		Root: p.allocations.Tree(piece), Format: flame.Bytes, Own: scheduler, Empty: "It allocates nothing.",
	}
	if err := flame.Save(filepath.Join(dir, p.variant+".cpu"), p.cpu.Profile, cpu.SVG()); err != nil {
		return err
	}
	return flame.Save(filepath.Join(dir, p.variant+".alloc"), p.allocations.Profile, allocations.SVG())
}

// SaveDifference writes CHANGED-vs-BASE.cpu in dir, as .pprof, .svg and .html. It
// compares the CPU time for the same number of sets. Functions of the two variants
// that have the same name count as one.
func SaveDifference(dir string, base, changed *Profile) error {
	was, now := unnamed(base.cpu, base.variant), unnamed(changed.cpu, changed.variant)
	picture := flame.Difference{
		Title: fmt.Sprintf("From %s to %s: CPU time", base.variant, changed.variant), Note: changed.setting + ". Both are drawn to one scale.",
		Names: [2]string{base.variant, changed.variant}, Roots: [2]*flame.Node{was.Tree(piece), now.Tree(piece)}, Format: flame.Nanoseconds,
	}.SVG()

	difference, err := now.Minus(was)
	if err != nil {
		return err
	}
	return flame.Save(filepath.Join(dir, changed.variant+"-vs-"+base.variant+".cpu"), difference, picture)
}

// Summary says what a set costs, and which functions take the most time by themselves.
func (p *Profile) Summary() string {
	tree := p.cpu.Tree(piece)
	if tree.Value == 0 {
		return p.variant + ": no samples of CPU time, so profile for longer\n"
	}
	text := fmt.Sprintf("%s: %s of CPU time and %s allocated a set (%s)\n", p.variant, flame.Nanoseconds(tree.Value), flame.Bytes(p.allocations.Tree(piece).Value), p.setting)
	return text + tree.Shares()
}

// unnamed returns a copy in which the variant's function or method F is called "variant.F".
func unnamed(r flame.Recording, variant string) flame.Recording {
	r.Profile = r.Copy()
	for _, f := range r.Function {
		if rest, ok := strings.CutPrefix(flame.ShortName(f.Name), variant+"."); ok {
			if _, method, ok := strings.Cut(rest, "."); ok && !strings.HasPrefix(method, "func") {
				rest = method
			}
			f.Name, f.SystemName, f.Filename = "variant."+rest, "", ""
		}
	}
	return r
}
