package memory

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestControlGroups(t *testing.T) {
	for _, c := range []struct {
		name  string
		files map[string]string
		want  int64
	}{
		{"none", nil, unlimited.bytes},
		{"a container", map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "4000\n"}, 4000},
		{"a group above", map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "3000\n",
		}, 3000},
		{"version 1", map[string]string{
			"proc/self/cgroup": "5:cpu:/other\n4:memory:/job\n",
			"sys/fs/cgroup/memory/job/memory.limit_in_bytes": "2000\n",
		}, 2000},
	} {
		root := make(fstest.MapFS)
		for name, text := range c.files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := inControlGroup(root).bytes; got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestNoMachineHasAnExabyte(t *testing.T) {
	if err := Check(1e18); err == nil || !strings.Contains(err.Error(), "would take about 1000000000.0 GB") {
		t.Errorf("got %v", err)
	}
	if err := Check(small + 1); err != nil {
		t.Error(err)
	}
}
