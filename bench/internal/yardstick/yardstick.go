// Package yardstick compiles and runs the C searches that the variants are measured against.
// They run in a process of their own, which times itself, so there is no cgo.
package yardstick

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/kernel"
)

//go:embed c/kernel.c
var source []byte

const flags = "-O3 -march=native"

// The yardsticks.
const (
	Plain  = "c-plain"
	AVX512 = "c-avx512"
)

// Names lists the yardsticks, in the order in which the C program numbers them.
func Names() []string { return []string{Plain, AVX512} }

// A Program is the compiled yardsticks.
type Program struct {
	Compiler string // its version and flags
	dir      string
}

// Compile builds the yardsticks for this CPU with $CC, or else gcc, cc or clang.
func Compile(ctx context.Context) (*Program, error) {
	cc, err := findCompiler()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "myopic-yardstick-")
	if err != nil {
		return nil, err
	}
	p := &Program{dir: dir}
	build := exec.CommandContext(ctx, cc[0], slices.Concat(cc[1:], strings.Fields(flags), []string{"-o", p.path(), "-x", "c", "-"})...)
	build.Env = append(build.Environ(), "TMPDIR="+dir) // so that an interrupted compiler leaves nothing behind
	build.Stdin = bytes.NewReader(source)
	if output, err := build.CombinedOutput(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s failed: %w: %s", cc[0], err, firstLine(output)), p.Remove())
	}
	version, _ := exec.CommandContext(ctx, cc[0], "--version").Output() // only a label
	p.Compiler = cmp.Or(firstLine(version), cc[0]) + " " + flags
	return p, nil
}

func findCompiler() ([]string, error) {
	if cc := strings.Fields(os.Getenv("CC")); len(cc) > 0 {
		return cc, nil
	}
	for _, name := range []string{"gcc", "cc", "clang"} {
		if _, err := exec.LookPath(name); err == nil {
			return []string{name}, nil
		}
	}
	return nil, errors.New("there is no C compiler: install gcc, or set CC")
}

func firstLine(text []byte) string {
	line, _, _ := strings.Cut(string(text), "\n")
	return strings.TrimSpace(line)
}

func (p *Program) path() string { return filepath.Join(p.dir, "kernel.exe") }

// Remove deletes the program.
func (p *Program) Remove() error { return os.RemoveAll(p.dir) }

// A Process is one yardstick, loaded with sets and waiting for requests.
type Process struct {
	command *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	orders  [][]int // each set's tasks, by deadline
}

// Start loads the sets into the named yardstick. All the options must have the same K.
// The error says why, if the yardstick cannot search them.
func (p *Program) Start(ctx context.Context, name string, sets []*kernel.Problem, options []kernel.Options) (*Process, error) {
	input, orders, err := encode(slices.Index(Names(), name), sets, options)
	if err != nil {
		return nil, err
	}
	y := &Process{command: exec.CommandContext(ctx, p.path()), orders: orders}
	if y.in, err = y.command.StdinPipe(); err != nil {
		return nil, err
	}
	out, err := y.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	y.out = bufio.NewReader(out)
	if err := y.command.Start(); err != nil {
		return nil, err
	}
	var able bool
	if err := y.ask(input, &able); err != nil || !able {
		y.Close()
		return nil, cmp.Or(err, errors.New("it needs AVX-512, at most 32 tasks, and deadlines below 2^22"))
	}
	return y, nil
}

func (y *Process) ask(request []byte, reply ...any) error {
	_, err := y.in.Write(request)
	if err == nil {
		_, err = fmt.Fscan(y.out, reply...)
	}
	if err != nil {
		return fmt.Errorf("the C program stopped: %w", err)
	}
	return nil
}

// An Answer is what a yardstick found for one set.
type Answer struct {
	Found       bool
	Evaluations int64
	Starts      []int64 // by task, if found
}

// Answers searches each set once.
func (y *Process) Answers() ([]Answer, error) {
	if err := y.ask([]byte("0\n")); err != nil {
		return nil, err
	}
	answers := make([]Answer, len(y.orders))
	for i, order := range y.orders {
		a := &answers[i]
		if _, err := fmt.Fscan(y.out, &a.Found, &a.Evaluations); err != nil {
			return nil, err
		}
		if !a.Found {
			continue
		}
		a.Starts = make([]int64, len(order))
		for _, task := range order {
			if _, err := fmt.Fscan(y.out, &a.Starts[task]); err != nil {
				return nil, err
			}
		}
	}
	return answers, nil
}

// Time searches all the sets some number of times, and returns the totals.
func (y *Process) Time(passes int) (elapsed time.Duration, found, evaluations int64, err error) {
	err = y.ask(fmt.Appendln(nil, passes), &elapsed, &found, &evaluations)
	return elapsed, found, evaluations, err
}

// Close ends the process.
func (y *Process) Close() {
	// It ends with its input, and has nothing to save.
	_ = y.in.Close()
	_ = y.command.Wait()
}
