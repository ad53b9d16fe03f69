//go:build amd64 && !purego

package simd

import (
	"syscall"
	"testing"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
)

func TestGatherUsesStaysOutOfTheNextPage(t *testing.T) {
	if len(Paths()) == 1 {
		t.Skip("no vector path on this CPU")
	}
	size := syscall.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 2*size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer syscall.Munmap(pages)
	if err := syscall.Mprotect(pages[size:], syscall.PROT_NONE); err != nil {
		t.Fatal(err)
	}
	const count, firstSlot = 40, 32
	uses := unsafe.Slice((*kernel.Use)(unsafe.Pointer(&pages[size-4*count])), count)
	for i := range uses {
		uses[i] = kernel.Use(i * 37 % 96)
	}
	for from := range count {
		for to := from; to <= count; to++ {
			var want uint32
			for _, u := range uses[from:to] {
				want |= 1 << (u - firstSlot)
			}
			list, got := uses[from:to], new([block]uint32)
			if gatherUses(&list, got, 1, firstSlot); got[0] != want {
				t.Fatalf("uses %v: got %b, want %b", list, got[0], want)
			}
		}
	}
}
