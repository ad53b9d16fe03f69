package lockstep

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"sync"
)

// A process is a running worker. See package worker for what it can be asked.
type process struct {
	ctx       context.Context
	command   *exec.Cmd
	in        io.WriteCloser
	out       *bufio.Reader
	complaint bytes.Buffer
}

// A wrongAnswer is a worker's word that a search disagreed with the oracle or the checker.
type wrongAnswer string

func (w wrongAnswer) Error() string { return string(w) }

func start(ctx context.Context, env []string, program string, args ...string) (*process, error) {
	p := &process{ctx: ctx, command: exec.CommandContext(ctx, program, args...)}
	// With one core, no worker runs anything during another's turn.
	p.command.Env = append(append(p.command.Environ(), "GOMAXPROCS=1"), env...)
	p.command.Stderr = &p.complaint
	out, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.out = bufio.NewReader(out)
	if p.in, err = p.command.StdinPipe(); err != nil {
		return nil, err
	}
	return p, p.command.Start()
}

func (p *process) ask(request ...any) (string, error) {
	_, _ = fmt.Fprintln(p.in, request...) // if this fails, so does reading
	line, err := p.out.ReadString('\n')
	if err != nil {
		p.stop()
		first, _, _ := strings.Cut(p.complaint.String(), "\n")
		return "", cmp.Or(p.ctx.Err(), fmt.Errorf("the benchmarks stopped at %v: %v: %s", request, p.command.ProcessState, first))
	}
	switch status, answer, _ := strings.Cut(strings.TrimSpace(line), " "); status {
	case "ok":
		return answer, nil
	case "wrong":
		return "", wrongAnswer(answer)
	default:
		return "", fmt.Errorf("the benchmarks answered %v with: %s", request, strings.TrimSpace(line))
	}
}

func (p *process) askNumber(request ...any) (float64, error) {
	answer, err := p.ask(request...)
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(answer, 64)
}

// stop may be called twice. A worker ends with its input, and has nothing to save.
func (p *process) stop() {
	_ = p.in.Close()
	_ = p.command.Wait()
}

// together calls f for each item at once, and returns the first item's error, or else the next's.
func together[T any](items []T, f func(i int, item T) error) error {
	errs := make([]error, len(items))
	var group sync.WaitGroup
	for i, item := range items {
		group.Go(func() { errs[i] = f(i, item) })
	}
	group.Wait()
	return cmp.Or(errs...)
}
