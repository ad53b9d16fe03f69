//go:build amd64 && !purego

package simd

import (
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
)

// A block is as many tasks as are packed at a time.
const block = 32

//lint:ignore U1000 only the assembly uses it
const taskSize = unsafe.Sizeof(kernel.Task{})

// gatherUses turns the Uses of n tasks in a row into bits, for 32 slots. A loop in Go
// would mispredict its end for every task.
//
//go:noescape
func gatherUses(uses *[]kernel.Use, masks *[block]uint32, n, firstSlot int)
