package stages

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

var against = flag.String("against", "", "another build of myopic, to run in turn with this one")

const publicData = "../../../shared/data/"

// cpuTime runs a command with its output thrown away. It must exit with the given status.
func cpuTime(b *testing.B, program string, args []string, status int) time.Duration {
	command := exec.Command(program, args...)
	err := command.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited || command.ProcessState.ExitCode() != status {
		b.Fatalf("%v: %v, want exit status %d", command, err, status)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime()
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2])
}

func BenchmarkProcess(b *testing.B) {
	program, batch := filepath.Join(b.TempDir(), "myopic"), filepath.Join(b.TempDir(), "sets.jsonl")
	if out, err := exec.Command("go", "build", "-o", program, "../../cmd/myopic").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	must(b, os.WriteFile(batch, jsonLines(paperSets(b, 30_000)), 0o600))
	const someUnknown = 3 // the paper's search gives up on some sets
	for _, c := range []struct {
		name, file string
		flags      []string
		status     int
	}{
		{"robot", "../../docs/examples/robot.json", nil, 0},
		{"batch", batch, []string{"--algorithm", "myopic", "--workers", "1"}, someUnknown},
		{"engine", publicData + "engine-control/jobs-20ms.json", nil, 0},
		{"jobs", publicData + "job-sets/knokko-jobsets/jobset-pe2-400MHz.csv", []string{"--processors", "1"}, 0},
	} {
		b.Run("file="+c.name, func(b *testing.B) {
			if _, err := os.Stat(c.file); err != nil {
				b.Skip("the public data is absent")
			}
			args := append([]string{"solve", c.file, "--format", "json"}, c.flags...)
			var ours, theirs []time.Duration
			for b.Loop() {
				ours = append(ours, cpuTime(b, program, args, c.status))
				if *against != "" {
					theirs = append(theirs, cpuTime(b, *against, args, c.status))
				}
			}
			b.ReportMetric(0, "ns/op") // it would add the two builds together
			b.ReportMetric(median(ours), "cpu-ns/op")
			if theirs != nil {
				b.ReportMetric(median(theirs)/median(ours), "times-less")
			}
		})
	}
}
