package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const repository = "../.."

// manual returns the text of each page by its path in the repository.
func manual(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no docs: %v", err)
	}
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(repository, "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return pages
}

var (
	shellBlock = regexp.MustCompile("(?ms)^```sh\n(.*?)^```")
	statedExit = regexp.MustCompile(`# exit (\d)`)
)

// TestDocsCommands runs each page's sh blocks, in order, beside a copy of the files that they name.
// A command must exit with 0, unless its comment begins "exit N".
func TestDocsCommands(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the docs' commands need a shell")
	}
	scripts := t.TempDir()
	for path, text := range manual(t) {
		var script strings.Builder
		for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
			for line := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", "")) {
				line = strings.Replace(strings.TrimSpace(line), "go run ./cmd/myopic", "myopic", 1)
				status := "0"
				if stated := statedExit.FindStringSubmatch(line); stated != nil {
					status = stated[1]
				}
				fmt.Fprintf(&script, "exits %s sh -c '%s'\n", status, strings.ReplaceAll(line, "'", "''"))
			}
		}
		if script.Len() == 0 {
			continue
		}
		if err := os.WriteFile(filepath.Join(scripts, filepath.Base(path)+".txtar"), []byte(script.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	testscript.Run(t, testscript.Params{
		Dir: scripts,
		Setup: func(env *testscript.Env) error {
			copyFolder := func(name string) error {
				return os.CopyFS(filepath.Join(env.WorkDir, name), os.DirFS(filepath.Join(repository, name)))
			}
			return errors.Join(copyFolder("docs"), copyFolder("benchstat"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

var (
	link        = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func TestDocsLinks(t *testing.T) {
	pages := manual(t)
	for path, text := range pages {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target, anchor := path, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if page, ok := pages[target]; ok && anchor != "" && !hasAnchor(page, anchor) {
				t.Errorf("%s: %s has no heading for #%s", path, target, anchor)
			}
		}
	}
}

func hasAnchor(page, anchor string) bool {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		if strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}
