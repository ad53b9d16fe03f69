// Package simd runs the whole search in vector registers, with AVX2 or AVX-512.
//
// With one instance of each resource, placing a task raises T_est to its finish for
// exactly the tasks that conflict with it. That is one masked maximum, and choosing
// the next task is one minimum over keys that end in their lane's number.
//
// There are four kernels, and a problem gets the first that fits: small.go for up to
// 32 pinned tasks with short times, sliding.go for a window that fits in registers,
// original.go for a window of every task, and seated.go for the paper's whole model.
// Package zeroalloc stands in on other CPUs, and under the purego build tag.
package simd

//go:generate go run -C asm .

import (
	"os"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// Paths returns the paths that may run, narrowest first: those that this build has
// and this CPU supports, up to the one named in the variable MYOPIC_PATH.
func Paths() []kernel.Path { return slices.Clone(paths) }

var paths = pathsUpTo(min(widestSupported(), widestAllowed(os.Getenv("MYOPIC_PATH"))))

func pathsUpTo(widest kernel.Path) []kernel.Path {
	all := []kernel.Path{kernel.Scalar, kernel.AVX2, kernel.AVX512}
	return all[:slices.Index(all, widest)+1]
}

// widestAllowed passes over a name that it does not know: a library has nobody to
// tell. The command reports it.
func widestAllowed(name string) kernel.Path {
	if path, err := kernel.ParsePath(name); err == nil && path != kernel.AnyPath {
		return path
	}
	return kernel.AVX512
}
