package main

import (
	"os/exec"
	"path/filepath"
	"testing"
)

// TestSlurmScript runs scripts/slurm-sweep on a real Slurm, which it starts in a
// network namespace of its own.
func TestSlurmScript(t *testing.T) {
	if testing.Short() {
		t.Skip("starting Slurm takes seconds")
	}
	for _, tool := range []string{"slurmctld", "slurmd", "sbatch", "munged", "ip"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	if err := exec.Command("unshare", "--net", "true").Run(); err != nil {
		t.Skip("cannot make a network namespace, which needs root")
	}
	t.Parallel()
	here, err := filepath.Abs("testdata/slurm")
	if err != nil {
		t.Fatal(err)
	}
	check := exec.Command(filepath.Join(here, "with-slurm"), "timeout", "180", filepath.Join(here, "check"), filepath.Join(here, "../../../../scripts/slurm-sweep"))
	check.Dir = t.TempDir()
	if out, err := check.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}
