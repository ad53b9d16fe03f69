package checkout

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/myopic-sched/myopic/internal/child"
)

// A move is the way from a checkout to its copy.
type move struct{ from, to string }

// redirect mends the paths that copying has broken: in links, in go.mod and in go.work.
// A path into the checkout must lead into the copy, and any other to where it led before.
func (c *Checkout) redirect(ctx context.Context, t *Tree) error {
	m := move{from: c.Root, to: t.Root}
	err := filepath.WalkDir(t.Root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Type()&fs.ModeSymlink != 0:
			return m.mendLink(path)
		case entry.Name() == "go.mod" && !entry.IsDir():
			return m.mendModule(path)
		}
		return nil
	})
	if err != nil {
		return err
	}
	workspace, err := child.Place{Dir: c.Dir(), Env: t.Env}.Output(ctx, "go", "env", "GOWORK")
	if err != nil || workspace == "" || workspace == "off" {
		return err
	}
	source, target := workspace, filepath.Join(filepath.Dir(t.Root), "go.work")
	if within(m.from, workspace) {
		source = m.forward(workspace)
		target = source
	}
	if !exists(source) {
		t.Env = append(t.Env, "GOWORK=off") // the revision is older than the workspace
		return nil
	}
	t.Env = append(t.Env, "GOWORK="+target)
	return m.mendWorkspace(source, target, filepath.Dir(workspace))
}

// forward returns the copy of a path in the checkout, and any other path as it is.
func (m move) forward(path string) string {
	if rest, err := filepath.Rel(m.from, path); err == nil && filepath.IsLocal(rest) {
		return filepath.Join(m.to, rest)
	}
	return path
}

// home returns the folder in the checkout that a file in the copy came from.
func (m move) home(file string) string {
	return move{from: m.to, to: m.from}.forward(filepath.Dir(file))
}

// mend returns what to write for a path that was written in the folder home.
func (m move) mend(home, path string) string {
	if filepath.IsAbs(path) {
		return m.forward(path)
	}
	destination := filepath.Join(home, path)
	if within(m.from, home) && within(m.from, destination) {
		return path
	}
	return m.forward(destination)
}

// mendLink leaves an absolute link alone, as those to large ignored files must stay.
func (m move) mendLink(link string) error {
	destination, err := os.Readlink(link)
	if err != nil || filepath.IsAbs(destination) {
		return err
	}
	if mended := m.mend(m.home(link), destination); mended != destination {
		return replaceFile(link, func() error { return os.Symlink(mended, link) })
	}
	return nil
}

func (m move) mendModule(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	// A vendor folder must agree with go.mod, and holds the replacements itself.
	// A file that does not parse is for the go command to report, if it matters.
	file, err := modfile.Parse(path, text, nil)
	if err != nil || exists(filepath.Join(filepath.Dir(path), "vendor", "modules.txt")) {
		return nil
	}
	if !m.mendReplacements(m.home(path), file.Replace) {
		return nil
	}
	return os.WriteFile(path, modfile.Format(file.Syntax), 0o666)
}

func (m move) mendWorkspace(source, target, home string) error {
	text, err := os.ReadFile(source)
	if err != nil {
		return err
	}
	file, err := modfile.ParseWork(source, text, nil)
	if err != nil {
		return err
	}
	m.mendReplacements(home, file.Replace)
	for _, use := range slices.Clone(file.Use) {
		mended := m.mend(home, use.Path)
		setLastWord(use.Syntax, mended)
		if !filepath.IsAbs(mended) {
			mended = filepath.Join(filepath.Dir(target), mended)
		}
		if !exists(filepath.Join(mended, "go.mod")) { // the revision is older than this module
			if err := file.DropUse(use.Path); err != nil {
				return err
			}
		}
	}
	file.Cleanup()
	if sums := source + ".sum"; source != target && exists(sums) {
		if err := copyFile(sums, target+".sum", 0o666); err != nil {
			return err
		}
	}
	return replaceFile(target, func() error { return os.WriteFile(target, modfile.Format(file.Syntax), 0o666) })
}

func (m move) mendReplacements(home string, replacements []*modfile.Replace) (changed bool) {
	for _, r := range replacements {
		if mended := m.mend(home, r.New.Path); r.New.Version == "" && mended != r.New.Path {
			setLastWord(r.Syntax, mended)
			changed = true
		}
	}
	return changed
}

func setLastWord(line *modfile.Line, path string) {
	line.Token[len(line.Token)-1] = modfile.AutoQuote(path)
}

// replaceFile removes a file before it is made again, so that nothing is written through a link.
func replaceFile(path string, create func() error) error {
	if err := os.RemoveAll(path); err != nil {
		return err
	}
	return create()
}
