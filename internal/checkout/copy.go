package checkout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/child"
)

// A Tree is a copy of one revision. Its place is the copy of the folder that the checkout was opened from.
type Tree struct {
	child.Place
	Root string
}

// Copy writes a commit, or the [WorkingTree], in the scratch folder. Every copy also gets the
// files that git ignores, since a build may need them: generated code, a go.work, large data.
//
// The working tree is copied too, so that both sides of a comparison read from one disk,
// a benchmark that writes files cannot change the checkout, and an edit cannot change a run.
func (c *Checkout) Copy(ctx context.Context, revision string, scratch *child.Scratch) (*Tree, error) {
	parent, err := os.MkdirTemp(scratch.Dir, "tree")
	if err != nil {
		return nil, err
	}
	t := &Tree{Root: filepath.Join(parent, filepath.Base(c.Root))}
	t.Place = child.Place{Dir: filepath.Join(t.Root, c.Prefix), Env: slices.Clone(scratch.Env)}
	if revision == WorkingTree {
		err = copyWorkingTree(ctx, c.Root, t.Root, scratch.Dir)
	} else {
		err = copyCommit(ctx, c.Root, revision, t.Root, filepath.Join(parent, ".index"))
	}
	if err == nil {
		err = copyIgnored(ctx, c.Root, t.Root, scratch.Dir)
	}
	if err == nil {
		err = cmp.Or(os.MkdirAll(t.Dir, 0o777), c.redirect(ctx, t))
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("cannot copy %s: %w", Short(revision), err))
	}
	return t, nil
}

// copyCommit goes through an index of its own. Unlike git archive, that keeps files marked export-ignore.
func copyCommit(ctx context.Context, repository, commit, to, index string) error {
	git := child.Place{Dir: repository, Env: []string{"GIT_INDEX_FILE=" + index}}
	plain := []string{"-c", "core.sparseCheckout=false", "-c", "core.splitIndex=false", "-c", "core.fsmonitor=false"}
	for _, args := range [][]string{{"read-tree", commit}, {"checkout-index", "--all", "--prefix=" + to + "/"}} {
		if _, err := git.Output(ctx, "git", slices.Concat(plain, args)...); err != nil {
			return err
		}
	}
	entries, err := listFiles(ctx, git, "--stage")
	if err != nil {
		return err
	}
	const submoduleMode = "160000 "
	for _, entry := range entries {
		about, path, _ := strings.Cut(entry, "\t")
		if !strings.HasPrefix(about, submoduleMode) || !exists(filepath.Join(repository, path, ".git")) {
			continue
		}
		err := copyCommit(ctx, filepath.Join(repository, path), strings.Fields(about)[1], filepath.Join(to, path), index)
		if err != nil {
			return fmt.Errorf("the submodule %s: %w", path, err)
		}
	}
	return nil
}

func copyWorkingTree(ctx context.Context, root, to, scratch string) error {
	paths, err := listFiles(ctx, child.Place{Dir: root}, "--cached", "--others", "--exclude-standard")
	if err != nil {
		return err
	}
	for _, path := range paths {
		if from := filepath.Join(root, path); exists(from) && !within(scratch, from) {
			if err := copyAll(ctx, from, filepath.Join(to, path)); err != nil {
				return err
			}
		}
	}
	return nil
}

// copyIgnored copies what is small, because Go will not embed a link, and links to the rest.
func copyIgnored(ctx context.Context, root, to, scratch string) error {
	paths, err := listFiles(ctx, child.Place{Dir: root}, "--others", "--ignored", "--exclude-standard", "--directory")
	if err != nil {
		return err
	}
	for _, path := range paths {
		from, target := filepath.Join(root, path), filepath.Join(to, path)
		switch {
		case within(from, scratch) || within(scratch, from):
		case small(from):
			err = copyAll(ctx, from, target)
		case !exists(target):
			err = cmp.Or(os.MkdirAll(filepath.Dir(target), 0o777), os.Symlink(from, target))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func listFiles(ctx context.Context, git child.Place, flags ...string) ([]string, error) {
	list, err := git.Output(ctx, "git", append([]string{"ls-files", "-z"}, flags...)...)
	return strings.FieldsFunc(list, func(r rune) bool { return r == 0 }), err
}

// small reports whether a file or folder is quick to copy, and can all be read.
func small(path string) bool {
	const mostFiles, mostBytes = 1000, 32 << 20
	var files, bytes int64
	return nil == filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error {
		if err != nil {
			return err
		}
		files++
		bytes += info.Size()
		if files > mostFiles || bytes > mostBytes {
			return errors.New("too large")
		}
		return nil
	})
}

// copyAll copies a file, a link or a folder. It leaves alone whatever the target already has.
func copyAll(ctx context.Context, from, to string) error {
	return filepath.Walk(from, func(path string, info fs.FileInfo, err error) error {
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		target := to + strings.TrimPrefix(path, from)
		switch {
		case info.IsDir() && info.Name() == ".git":
			return filepath.SkipDir
		case info.IsDir() || info.Name() == ".git" || exists(target):
			return nil
		}
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		return copyFile(path, target, info.Mode())
	})
}

func copyFile(from, to string, mode fs.FileMode) error {
	if mode&fs.ModeSymlink != 0 {
		destination, err := os.Readlink(from)
		return cmp.Or(err, os.Symlink(destination, to))
	}
	if !mode.IsRegular() {
		return nil // a socket or a pipe has no content
	}
	source, err := os.Open(from)
	if errors.Is(err, fs.ErrPermission) {
		return nil // a build could not have read it either
	}
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode.Perm()|0o200)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return cmp.Or(err, target.Close())
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// within reports whether path is the folder dir or lies in it.
func within(dir, path string) bool {
	rest, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(rest)
}
