//go:build amd64 && !purego

package simd

import (
	"unsafe"

	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// An array is a slice without its length, as the assembly sees one. The seated kernel
// uses it in Go too, where checks of bounds would be a quarter of a step.
type array[T any] struct{ first *T }

func arrayOf[T any](s []T) array[T] { return array[T]{unsafe.SliceData(s)} }

func (a array[T]) at(i int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(a.first), uintptr(i)*unsafe.Sizeof(*a.first)))
}

func (a array[T]) from(i int) array[T] { return array[T]{a.at(i)} }

func (a array[T]) slice(n int) []T { return unsafe.Slice(a.first, n) }

// aligned returns n elements of memory that begin on a cache line, and grows it to fit.
func aligned[T any](memory *[]T, n int) []T {
	size := int(unsafe.Sizeof((*memory)[0]))
	*memory = columns.Sized(*memory, n+cacheLine/size)
	skip := -uintptr(unsafe.Pointer(unsafe.SliceData(*memory))) % cacheLine
	return (*memory)[int(skip)/size:][:n]
}
