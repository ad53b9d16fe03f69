package sample

import (
	"math/rand/v2"
	"sync"
	"testing"
)

var sink int

func BenchmarkSum(b *testing.B) {
	for range b.N {
		sink = Sum()
	}
}

func BenchmarkSort(b *testing.B) {
	buffer := make([]int, len(numbers))
	for b.Loop() {
		Sort(buffer)
	}
}

func BenchmarkLookup(b *testing.B) {
	table := map[int]int{}
	for _, n := range numbers[:256] {
		table[n] = n
	}
	b.ResetTimer()
	for range b.N {
		sink = Lookup(table)
	}
}

func BenchmarkInsert(b *testing.B) {
	for b.Loop() {
		Insert()
	}
}

func BenchmarkFormat(b *testing.B) {
	buffer := make([]byte, 0, 1024)
	for range b.N {
		sink = Format(buffer)
	}
}

func BenchmarkMarshal(b *testing.B) {
	for range b.N {
		sink = Marshal()
	}
}

func BenchmarkHash(b *testing.B) {
	for b.Loop() {
		Hash()
	}
}

func BenchmarkMatch(b *testing.B) {
	for b.Loop() {
		Match()
	}
}

func BenchmarkChase(b *testing.B) {
	order := rand.New(rand.NewPCG(3, 4)).Perm(1 << 15)
	next := make([]int32, len(order))
	for i, place := range order {
		next[place] = int32(order[(i+1)%len(order)])
	}
	var at int32
	for b.Loop() {
		at = Chase(next, at)
	}
}

func BenchmarkLock(b *testing.B) {
	var lock sync.Mutex
	for range b.N {
		Lock(&lock, &sink)
	}
}

func TestUnrelated(t *testing.T) {
	if Unrelated(1) == 0 {
		t.Error("the unrelated code gives 0")
	}
}
