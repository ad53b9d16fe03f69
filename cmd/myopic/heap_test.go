package main

import "testing"

func TestOnlyASmallHeapIsCollectedSeldom(t *testing.T) {
	for live, want := range map[uint64]int{0: 800, 4 << 20: 800, 16 << 20: 200, 32 << 20: 100, 4 << 30: 100} {
		if got := gcPercent(live); got != want {
			t.Errorf("%d live bytes give GOGC=%d, want %d", live, got, want)
		}
	}
}
