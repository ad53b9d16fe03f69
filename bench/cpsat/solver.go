package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The names of the two solvers that the published page compares.
const (
	autoName = "auto"
	peerName = "cpsat"
)

// terms are what a solver is asked for, and what it may spend on one problem.
type terms struct {
	Goal    goal
	Limit   time.Duration
	Workers int
}

// A solver returns a result for each problem, in the JSON of myopic solve.
type solver interface {
	solve(ctx context.Context, problems []problem, t terms) ([][]byte, error)
	version() string
	stop()
}

// startSolver understands "cpsat" and "NAME=PROGRAM FLAGS...".
func startSolver(ctx context.Context, description string) (name string, s solver, err error) {
	if description == peerName {
		s, err = startPeer(ctx)
		return peerName, s, err
	}
	name, command, _ := strings.Cut(description, "=")
	words := strings.Fields(command)
	if len(words) == 0 || name == "" || name == peerName || strings.ContainsAny(name, `./\`) {
		return "", nil, fmt.Errorf("solver %q: write cpsat, or a name and a myopic program, as in auto=./myopic", description)
	}
	release, err := exec.CommandContext(ctx, words[0], "--version").Output()
	if err != nil {
		return "", nil, fmt.Errorf("solver %s: %w (go build ./cmd/myopic makes the program)", name, err)
	}
	firstLine, _, _ := strings.Cut(string(release), "\n")
	return name, &program{path: words[0], flags: words[1:], release: firstLine}, nil
}

// A program is any build of myopic, run through its command line.
type program struct {
	path    string
	flags   []string
	release string
}

func (p *program) version() string { return p.release }

func (p *program) stop() {}

func (p *program) solve(ctx context.Context, problems []problem, t terms) ([][]byte, error) {
	// One process keeps its caches warm, as CP-SAT's does. But with several workers
	// it would give each problem of a batch only one of them.
	batch := 1
	if t.Workers == 1 && problems[0].format == "jsonl" {
		batch = len(problems)
	}
	var results [][]byte
	for some := range slices.Chunk(problems, batch) {
		more, err := p.run(ctx, some, t)
		if err != nil {
			return nil, err
		}
		results = append(results, more...)
	}
	return results, nil
}

func (p *program) run(ctx context.Context, problems []problem, t terms) ([][]byte, error) {
	var input, complaints bytes.Buffer
	for _, one := range problems {
		input.Write(one.text)
	}
	format := problems[0].format
	if format == "jsonl" && len(problems) == 1 {
		format = "json"
	}
	args := []string{
		"solve", "-", "--input-format", format, "--format", "json",
		"--time-limit", t.Limit.String(), "--workers", strconv.Itoa(t.Workers),
	}
	command := exec.CommandContext(ctx, p.path, slices.Concat(args, t.Goal.flags(), p.flags)...)
	command.Stdin = &input
	command.Stderr = &complaints
	output, err := command.Output()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	// The exit status is not 0 for most verdicts, so the results tell whether it failed.
	results := slices.Collect(bytes.Lines(output))
	if len(results) != len(problems) {
		failed := problems[min(len(results), len(problems)-1)]
		return nil, errors.Join(fmt.Errorf("no result for %s: %.2000s", failed.name, bytes.TrimSpace(complaints.Bytes())), err)
	}
	return results, nil
}
