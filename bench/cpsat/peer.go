package main

import (
	"bufio"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
)

//go:embed peer/solve.py
var peerProgram string

// peerPackage is the native build of OR-Tools on conda-forge.
const peerPackage = "ortools-python=9.6"

// A peer is a running CP-SAT, which answers one problem at a time.
type peer struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	release  string
}

// installPeer puts OR-Tools in the user's cache, unless it is there, and returns its Python.
func installPeer(ctx context.Context) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	home := filepath.Join(cache, "myopic-ortools")
	python := filepath.Join(home, "bin", "python")
	if exec.CommandContext(ctx, python, "-c", "import ortools").Run() == nil {
		return python, nil
	}
	if _, err := exec.LookPath("micromamba"); err != nil {
		return "", errors.New("it comes from conda-forge, and micromamba, which installs it, is not on the PATH")
	}
	fmt.Fprintf(os.Stderr, "installing %s from conda-forge in %s (about 450 MB)\n", peerPackage, home)
	install := exec.CommandContext(ctx, "micromamba", "create", "--yes", "--quiet",
		"--prefix", home, "--override-channels", "--channel", "conda-forge", peerPackage)
	if output, err := install.CombinedOutput(); err != nil {
		return "", fmt.Errorf("micromamba could not install %s: %w\n%s", peerPackage, err, output)
	}
	return python, nil
}

func startPeer(ctx context.Context) (*peer, error) {
	python, err := installPeer(ctx)
	if err != nil {
		return nil, fmt.Errorf("CP-SAT is not available (leave cpsat out of -solvers to do without): %w", err)
	}
	p := &peer{process: exec.CommandContext(ctx, python, "-c", peerProgram)}
	p.process.Stderr = os.Stderr
	if p.requests, err = p.process.StdinPipe(); err != nil {
		return nil, err
	}
	answers, err := p.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.process.Start(); err != nil {
		return nil, err
	}
	p.answers = bufio.NewReader(answers)
	if p.release, err = p.answers.ReadString('\n'); err != nil {
		p.stop()
		return nil, fmt.Errorf("CP-SAT did not start: %w", err)
	}
	return p, nil
}

func (p *peer) version() string { return strings.TrimSpace(p.release) }

func (p *peer) solve(_ context.Context, problems []problem, t terms) ([][]byte, error) {
	type withHorizon struct {
		*kernel.Problem
		Horizon int64
	}
	var results [][]byte
	for _, one := range problems {
		err := json.NewEncoder(p.requests).Encode(map[string]any{
			"Problem": withHorizon{one.parsed, one.parsed.Horizon()},
			"Seconds": t.Limit.Seconds(),
			"Workers": t.Workers,
			"Goal":    t.Goal,
		})
		if err != nil {
			return nil, fmt.Errorf("CP-SAT stopped: %w", err)
		}
		result, err := p.answers.ReadBytes('\n')
		if err != nil {
			return nil, fmt.Errorf("CP-SAT stopped on %s: %w", one.name, err)
		}
		results = append(results, result)
	}
	return results, nil
}

func (p *peer) stop() {
	p.requests.Close()
	_ = p.process.Wait() // solve has reported any failure that matters
}
