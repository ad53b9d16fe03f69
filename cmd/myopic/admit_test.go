//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const admitHeader = `{"processors":2}` + "\n"

// An admitAnswer is any line that admit writes.
type admitAnswer struct {
	Task, Error string
	Admitted    bool
	Schedule    []struct{ Task string }
}

func parseAnswer(t *testing.T, line string) (a admitAnswer) {
	t.Helper()
	if err := json.Unmarshal([]byte(line), &a); err != nil {
		t.Fatalf("%q: %v", line, err)
	}
	return a
}

// admitLine asks for a task with a name of some length. Time stands still, so no task ends.
func admitLine(number, padding int) string {
	return fmt.Sprintf(`{"now":0,"admit":{"name":"%0*d","duration":1}}`+"\n", padding, number)
}

const planLine = `{"now":0,"plan":true}` + "\n"

func plannedNames(t *testing.T, journal string) map[string]bool {
	t.Helper()
	admit := exec.Command("myopic", "admit", "--journal", journal)
	admit.Stdin = strings.NewReader(admitHeader + planLine)
	out, err := admit.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	names := map[string]bool{}
	for _, entry := range parseAnswer(t, string(out)).Schedule {
		names[entry.Task] = true
	}
	return names
}

// Requests keep coming, and long names bring rewrites on, so the kills fall in every stage of the work.
func TestAdmitKeepsItsGuaranteesWhenKilled(t *testing.T) {
	t.Parallel()
	journal := filepath.Join(t.TempDir(), "journal")
	var guaranteed []string
	for round := range 8 {
		admit := exec.Command("myopic", "admit", "--journal", journal)
		requests, _ := admit.StdinPipe()
		out, _ := admit.StdoutPipe()
		if err := admit.Start(); err != nil {
			t.Fatal(err)
		}
		go func() {
			_, err := io.WriteString(requests, admitHeader)
			for i := round * 1e6; err == nil; i++ {
				_, err = io.WriteString(requests, admitLine(i, 400))
			}
		}()
		answers := bufio.NewReader(out)
		for count := 0; ; count++ {
			line, err := answers.ReadString('\n')
			if err != nil {
				break
			}
			guaranteed = append(guaranteed, parseAnswer(t, line).Task)
			if count == 40*round {
				admit.Process.Kill()
			}
		}
		admit.Wait()
	}
	planned := plannedNames(t, journal)
	if lost := slices.IndexFunc(guaranteed, func(name string) bool { return !planned[name] }); lost >= 0 {
		t.Errorf("guarantee %d of %d was lost", lost, len(guaranteed))
	}
	if len(guaranteed) < 1000 {
		t.Errorf("only %d guarantees were given", len(guaranteed))
	}
}

// A limit on the size of files stands for a full disk.
func TestAdmitGuaranteesNothingThatItCannotWrite(t *testing.T) {
	t.Parallel()
	const requests = 400
	journal := filepath.Join(t.TempDir(), "journal")
	input := admitHeader
	for i := range requests {
		input += admitLine(i, 1)
	}
	admit := exec.Command("sh", "-c", `ulimit -f 24 && exec myopic admit --journal "$0"`, journal)
	admit.Stdin = strings.NewReader(input + planLine)
	out, _ := admit.Output()
	answers := slices.Collect(strings.Lines(string(out)))
	if len(answers) != requests+1 || admit.ProcessState.ExitCode() != 2 {
		t.Fatalf("%d answers, and %v", len(answers), admit.ProcessState)
	}
	admitted := map[string]bool{}
	for _, line := range answers[:requests] {
		if a := parseAnswer(t, line); a.Admitted {
			admitted[a.Task] = true
		} else if !strings.Contains(a.Error, "cannot write") {
			t.Fatalf("got %s", line)
		}
	}
	stillPlanned := len(parseAnswer(t, answers[requests]).Schedule)
	if len(admitted) == 0 || len(admitted) == requests || stillPlanned != len(admitted) {
		t.Errorf("%d admitted, and %d planned", len(admitted), stillPlanned)
	}
	if planned := plannedNames(t, journal); !maps.Equal(planned, admitted) {
		t.Errorf("%d admitted, and %d planned after a restart", len(admitted), len(planned))
	}
}
