//go:build !amd64 || purego

package restarts

import "github.com/myopic-sched/myopic/kernel"

var kernelsByPath = [...]*kernels{kernel.Scalar: &plain}
