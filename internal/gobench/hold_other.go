//go:build !linux

package gobench

import "io"

// runHeld has no way to hold a program here, so it runs it to its end.
func runHeld(run func(io.Writer) error, out *transcript, _ func()) error { return run(out) }
