// Package checkout reads a git checkout and never changes it. It resolves revisions,
// lists commits, and copies a commit or the working tree to where Go can build it.
package checkout

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/child"
)

// WorkingTree stands, in place of a commit's hash, for the files as they are now.
const WorkingTree = "the working tree"

// A Checkout is a git working tree, seen from one of its folders.
type Checkout struct {
	Root   string
	Prefix string // leads from the root to the folder
	GitDir string // git's own folder, which all of a repository's working trees share
}

// Open finds the checkout that holds the folder dir.
func Open(ctx context.Context, dir string) (*Checkout, error) {
	answer, err := child.Place{Dir: dir}.Output(ctx, "git", "rev-parse", "--show-toplevel", "--show-prefix", "--git-common-dir")
	lines := strings.Split(answer, "\n")
	if err != nil || len(lines) != 3 {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("comparing revisions needs a git checkout: %v", err))
	}
	c := &Checkout{Root: filepath.Clean(lines[0]), Prefix: filepath.Clean(lines[1]), GitDir: lines[2]}
	if !filepath.IsAbs(c.GitDir) {
		c.GitDir = filepath.Join(c.Dir(), c.GitDir)
	}
	return c, nil
}

// Dir returns the folder that the checkout was opened from.
func (c *Checkout) Dir() string { return filepath.Join(c.Root, c.Prefix) }

func (c *Checkout) git(ctx context.Context, args ...string) (string, error) {
	return child.Place{Dir: c.Root}.Output(ctx, "git", args...)
}

// Resolve returns the full hash of a revision. As in git diff, A...B is the commit at which B left A.
func (c *Checkout) Resolve(ctx context.Context, revision string) (string, error) {
	// It takes two steps, because a revision such as ":/fix the parser" would swallow the suffix.
	object, err := c.git(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", revision)
	if err == nil {
		object, err = c.git(ctx, "rev-parse", "--verify", "--quiet", object+"^{commit}")
	}
	if err == nil {
		return object, nil
	}
	if left, right, ok := strings.Cut(revision, "..."); ok {
		return c.forkPoint(ctx, left, right)
	}
	return "", c.lacks(ctx, fmt.Sprintf("revision %q", revision))
}

func (c *Checkout) forkPoint(ctx context.Context, left, right string) (string, error) {
	ends, err := c.resolveEnds(ctx, left, right)
	if err != nil {
		return "", err
	}
	commit, err := c.git(ctx, "merge-base", ends[0], ends[1])
	if err != nil {
		return "", c.lacks(ctx, fmt.Sprintf("commit that both sides of %s...%s come from", left, right))
	}
	return commit, nil
}

// resolveEnds resolves the two ends of a range. As in git, an end that is left out is HEAD.
func (c *Checkout) resolveEnds(ctx context.Context, left, right string) (ends [2]string, err error) {
	for i, revision := range []string{left, right} {
		if ends[i], err = c.Resolve(ctx, cmp.Or(revision, "HEAD")); err != nil {
			break
		}
	}
	return ends, err
}

// lacks returns the error for something that is not in the history, with what to fetch.
func (c *Checkout) lacks(ctx context.Context, what string) error {
	if shallow, _ := c.git(ctx, "rev-parse", "--is-shallow-repository"); shallow == "true" {
		return fmt.Errorf("this checkout has no %s: it is a shallow clone, so fetch the rest with\n\t%s\n%s", what,
			"git fetch --unshallow --tags origin '+refs/heads/*:refs/remotes/origin/*'",
			"and name a branch as origin/NAME. In GitHub Actions, give actions/checkout \"fetch-depth: 0\"")
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("this checkout has no %s", what))
}

// A Commit is one point of a history.
type Commit struct {
	Hash, Subject string
	Depth         int // the number of first parents that lead to it
}

// Range returns the commits of "A..B", oldest first, after the commit that they start from.
// It follows first parents, so a merged branch is one commit.
func (c *Checkout) Range(ctx context.Context, span string) ([]Commit, error) {
	left, right, ok := strings.Cut(span, "..")
	if !ok || strings.HasPrefix(right, ".") {
		return nil, fmt.Errorf("%q is not a range of commits: write OLD..NEW, as in v1.2.0..HEAD", span)
	}
	ends, err := c.resolveEnds(ctx, left, right)
	if err != nil {
		return nil, err
	}
	length, err := c.count(ctx, ends[0]+".."+ends[1])
	if err != nil {
		return nil, err
	}
	if length == 0 {
		return nil, fmt.Errorf("%s holds no commits: the older revision comes first", span)
	}
	total, err := c.count(ctx, ends[1])
	if err != nil {
		return nil, err
	}
	if total == length {
		return nil, c.lacks(ctx, "line of commits that joins the ends of "+span)
	}
	log, err := c.git(ctx, "log", "--first-parent", "--reverse", "--no-show-signature", "--format=%H %s",
		fmt.Sprint("--max-count=", length+1), ends[1], "--")
	if err != nil {
		return nil, err
	}
	var commits []Commit
	for i, line := range strings.Split(log, "\n") {
		hash, subject, _ := strings.Cut(line, " ")
		commits = append(commits, Commit{Hash: hash, Subject: subject, Depth: total - length - 1 + i})
	}
	return commits, nil
}

func (c *Checkout) count(ctx context.Context, commits string) (int, error) {
	answer, err := c.git(ctx, "rev-list", "--first-parent", "--count", commits, "--")
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(answer)
}

// Short returns a revision as messages name it.
func Short(revision string) string {
	if revision == WorkingTree {
		return revision
	}
	return fmt.Sprintf("%.12s", revision)
}
