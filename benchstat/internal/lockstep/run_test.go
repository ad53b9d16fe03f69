package lockstep

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/internal/child"
)

// repository returns a new git repository that holds this module's code, in one commit.
func repository(t *testing.T) string {
	const root = "../../.."
	dir := t.TempDir()
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "testdata", "docs", "out", "dist", "node_modules"}, entry.Name()):
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(dir, path), 0o777)
		case entry.Type().IsRegular() && path != ".git" && path != "myopic":
			copyFile(t, filepath.Join(root, path), filepath.Join(dir, path))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	alone := []string{"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1"}
	for _, args := range []string{"init", "add .", "-c user.name=test -c user.email=test@invalid commit -m base"} {
		if _, err := (child.Place{Dir: dir, Env: alone}).Output(t.Context(), "git", strings.Fields(args)...); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func copyFile(t *testing.T, from, to string) {
	content, err := os.ReadFile(from)
	if err == nil {
		err = os.WriteFile(to, content, 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestPlantedFaults(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil || testing.Short() {
		t.Skip("it needs git, and builds the module twice")
	}
	dir := repository(t)
	copyFile(t, "testdata/plant.go", filepath.Join(dir, "variants", "plant.go"))
	if _, err := Build(t.Context(), dir, "no-such-branch"); err == nil || !strings.Contains(err.Error(), "no revision") {
		t.Errorf("a missing revision: got %v", err)
	}
	pair, err := Build(t.Context(), dir, "HEAD")
	if err != nil {
		t.Fatal(err)
	}
	defer pair.Remove()

	for _, c := range []struct {
		name, plant  string
		instructions bool
		says         string // if the gate must fail
	}{
		{"no fault", "", true, ""},
		{"a slowdown, by time", "twice", false, "1 of 1 benchmark slowed"},
		{"a slowdown, by instructions", "twice", true, "instrs/op rose"},
		{"one unlucky layout", "layout", false, ""},
		{"sleeping", "sleep", false, "1 of 1 benchmark slowed"},
		{"an allocation", "allocate", false, "allocs/op rose from 0 to 1"},
		{"a wrong answer", "miscount", false, "wrong answer"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.instructions && c.says != "" && !haveValgrind() {
				t.Skip("it needs valgrind")
			}
			t.Setenv("PLANT", c.plant)
			limits := gate.DefaultLimits
			limits.Filter = regexp.MustCompile("Search/variant=simd/n=1000/")
			r, err := pair.Run(t.Context(), Options{Limits: limits, Rounds: gate.DefaultRounds, Instructions: c.instructions, Progress: func(string) {}})
			if err != nil {
				t.Fatal(err)
			}
			if failed := r.Verdict() == gate.Fail; failed != (c.says != "") || !strings.Contains(r.Text(), c.says) {
				t.Errorf("got\n%s", r.Text())
			}
		})
	}
}
