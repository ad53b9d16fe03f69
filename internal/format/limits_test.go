package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/format/yamlfile"
	"github.com/myopic-sched/myopic/kernel"
)

func TestBothSidesOfLimits(t *testing.T) {
	for _, c := range []struct {
		text    string
		limit   uint64
		refusal string
	}{
		{`{"processors": %d, "tasks": []}`, kernel.MaxProcessors, "the limit is 4096"},
		{`{"processors": 1, "resources": {"r": %d}, "tasks": []}`, kernel.MaxInstances, "the limit is 4096"},
		{tasks(`{"duration": 1, "deadline": %d}`), kernel.MaxSpan, "2^52 ticks after the earliest arrival; if the task has no deadline, leave the deadline out"},
		{tasks(`{"duration": 0, "deadline": 1}, {"duration": %d, "deadline": 1}`), kernel.MaxSpan, "the sum of durations passes the limit of 2^52"},
		{tasks(`{"arrival": 9223372036854775800, "duration": 1, "deadline": %d}`), 1<<63 - 1, "the limit of 2^63 - 1 ticks"},
	} {
		if _, _, err := read(fmt.Sprintf(c.text, c.limit), format.Options{}); err != nil {
			t.Errorf("at the limit: %v", err)
		}
		if _, _, err := read(fmt.Sprintf(c.text, c.limit+1), format.Options{}); err == nil || !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("past the limit: got %v, want %s", err, c.refusal)
		}
	}
}

// A refusal may cost the memory of the file's text, but not that of its problem.
func TestRefusalsComeBeforeTheMemoryIsSpent(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads large files")
	}
	const slack = 4 << 20
	padding := strings.Repeat(" ", 1<<17)
	for _, c := range []struct {
		name, text string
		size       int64 // if not 0, the file is stretched to this, and takes no room on disk
		horizon    string
		refusal    string
	}{
		{name: "tasks.json", text: tasks(strings.Repeat("{},", kernel.MaxTasks) + "{}"), refusal: "5000001 tasks: the limit is 5000000"},
		{name: "tasks.csv", text: "cost\n" + strings.Repeat("1\n", kernel.MaxTasks+1), refusal: "5000001 tasks: the limit is 5000000"},
		{name: "returns.csv", text: "cost\r" + strings.Repeat("1\r", kernel.MaxTasks+1), refusal: "5000001 tasks: the limit is 5000000"},
		{name: "jobs.csv", text: "cost,period\n1,2\n", horizon: "10000001", refusal: "5000001 jobs: the limit is 5000000"},
		{name: "names.csv", text: "name,cost,period\n" + strings.Repeat("x", 1000) + ",1,2\n", horizon: "4000000", refusal: "names of the jobs pass the limit of 1 GiB"},
		{name: "resources.json", text: `{"resources": {` + strings.Repeat(`"r":1,`, kernel.MaxResources) + `"r":1}}`, refusal: "1000001 resources: the limit is 1000000"},
		{name: "large.json", text: padding, size: textfile.MaxSize + 1, refusal: "the file is larger than the limit of 1 GiB"},
		{name: "long.jsonl", text: padding, size: textfile.MaxSize + 1, refusal: "line 1: the line is longer than the limit of 1 GiB"},
		{name: "large.yaml", text: padding, size: yamlfile.MaxSize + 1, refusal: "the limit of 64 MiB for YAML"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.text), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := os.Truncate(path, max(c.size, int64(len(c.text)))); err != nil {
			t.Fatal(err)
		}
		var err error
		spent := allocated(func() { _, err = open(path, format.Options{Horizon: c.horizon}) })
		if err == nil || !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s: got %v, want %s", c.name, err, c.refusal)
		}
		if spent > uint64(len(c.text))+slack {
			t.Errorf("%s: the refusal of %d bytes of text allocated %d", c.name, len(c.text), spent)
		}
	}
}

func TestARangeOfProcessorsIsWrittenOutOnce(t *testing.T) {
	var err error
	spent := allocated(func() { _, _, err = read("cost,core\n"+strings.Repeat("1,0-4095\n", 1000), format.Options{}) })
	if err != nil || spent > 8<<20 {
		t.Errorf("allocated %d bytes, with error %v", spent, err)
	}
}

func allocated(step func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	step()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}
