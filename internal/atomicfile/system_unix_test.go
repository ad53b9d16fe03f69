//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// The link stands for /dev/stdout, which is a link to /dev/fd/1 or its like.
func TestADescriptorIsWrittenWhereItStands(t *testing.T) {
	for _, mode := range []int{0, os.O_APPEND} {
		for _, unlinked := range []bool{false, true} {
			dir := t.TempDir()
			log, err := os.OpenFile(filepath.Join(dir, "log"), os.O_RDWR|os.O_CREATE|mode, 0o666)
			must(t, err)
			defer log.Close()
			link := filepath.Join(dir, "stdout")
			must(t, os.Symlink(fmt.Sprint("/dev/fd/", log.Fd()), link))
			if unlinked {
				must(t, os.Remove(log.Name()))
			}
			fmt.Fprint(log, "before ")
			must(t, WriteBytes(link, []byte("ours")))
			fmt.Fprint(log, " after")

			got, _ := io.ReadAll(io.NewSectionReader(log, 0, 100))
			if _, err := os.Readlink(link); err != nil || string(got) != "before ours after" || !IsStream(link) {
				t.Errorf("mode %d, unlinked %v: the log holds %q, and the link gives %v", mode, unlinked, got, err)
			}
		}
	}
}

func TestADanglingLinkMakesItsTarget(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t,
		os.MkdirAll("deep/er", 0o777),
		os.Symlink("deep/er", "shortcut"),
		os.Symlink("second", "deep/er/first"),
		os.Symlink("../target", "deep/er/second"),
		WriteBytes("shortcut/first", []byte("new")),
		WriteBytes("shortcut/../beside", []byte("up")))
	expect(t, "deep/target", "new", 3)
	expect(t, "deep/beside", "up", 3)
	if _, err := os.Readlink("shortcut/first"); err != nil || IsStream("shortcut/first") {
		t.Errorf("the link is gone, or taken for a stream: %v", err)
	}
}

func TestAPathThatLeadsNowhereIsAnError(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("loop", "loop"), os.Symlink("missing/file", "lost"))
	for _, path := range []string{"loop", "lost", ".", "absent/", "/dev/fd/987"} {
		if err := WriteBytes(path, nil); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
