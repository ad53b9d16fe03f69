// Package child runs other programs and leaves none behind: when a program ends
// or is cancelled, whatever it has started ends with it.
package child

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

// A Place is where programs run.
type Place struct {
	Dir string
	Env []string // added to the caller's environment
}

// pipeGrace is how long a program's own children may hold its output open after it has ended.
// It is long enough for a busy machine to finish reading what the program itself wrote.
const pipeGrace = 2 * time.Second

// Run runs a program to its end. If the context ends first, that is the error.
func (p Place) Run(ctx context.Context, stdout, stderr io.Writer, program string, args ...string) error {
	command := exec.CommandContext(ctx, program, args...)
	command.Dir = p.Dir
	command.Env = append(command.Environ(), p.Env...)
	command.Stdout = stdout
	command.Stderr = stderr
	command.WaitDelay = pipeGrace
	err := runAsGroup(command)
	if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return cmp.Or(ctx.Err(), err)
}

// Output returns what a program prints, less the last line break. If it fails, the error holds its complaint.
func (p Place) Output(ctx context.Context, program string, args ...string) (string, error) {
	var text, complaint bytes.Buffer
	if err := p.Run(ctx, &text, &complaint, program, args...); err != nil {
		cause := cmp.Or(strings.TrimSpace(complaint.String()), err.Error())
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%s %s: %s", program, args[0], cause))
	}
	return strings.TrimRight(text.String(), "\r\n"), nil
}
