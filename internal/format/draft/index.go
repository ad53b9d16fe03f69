package draft

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
)

// An Index numbers names from 0. Looking names up is most of the work of reading,
// and this takes a fraction of a map's time and memory. The zero Index is empty.
type Index struct {
	Names []string
	keys  []uint64 // by number; see keyOf
	slots []int32  // open addressing: a name's number plus 1, or 0
}

// The hashes differ from run to run, so that no file can make its names collide.
var (
	seed       = maphash.MakeSeed()
	multiplier = rand.Uint64() | 1
)

// longName marks a key that is only a hash of its name.
const longName = 1 << 63

// keyOf packs a name of up to 7 bytes into a number, with its length, so that one
// comparison tells it from any other. The loads overlap, to spare a loop.
func keyOf(name string) uint64 {
	n := len(name)
	switch {
	case n >= 8:
		return maphash.String(seed, name) | longName
	case n >= 4:
		first := binary.LittleEndian.Uint32([]byte(name[:4]))
		last := binary.LittleEndian.Uint32([]byte(name[n-4:]))
		return uint64(first) | uint64(last)<<(8*uint(n-4)&63) | uint64(n)<<56
	case n > 0:
		return uint64(name[0]) | uint64(name[n/2])<<8 | uint64(name[n-1])<<16 | uint64(n)<<56
	}
	return 0
}

// slot returns where a name's number is, or else where it belongs.
func (x *Index) slot(key uint64, name string) *int32 {
	const golden = 0x9e3779b97f4a7c15 // a second round spreads names that count upwards
	high, low := bits.Mul64(key, multiplier)
	mask := uint64(len(x.slots) - 1)
	for h := (high ^ low) * golden >> 32; ; h++ {
		slot := &x.slots[h&mask]
		if *slot == 0 || x.keys[*slot-1] == key && (key < longName || x.Names[*slot-1] == name) {
			return slot
		}
	}
}

// Reserve makes room for n names in all.
func (x *Index) Reserve(n int) {
	const fewestSlots = 128 // a few names then seldom collide
	if 2*n <= len(x.slots) {
		return
	}
	x.slots = make([]int32, max(fewestSlots, 1<<bits.Len(uint(2*n-1))))
	x.Names = append(make([]string, 0, max(n, 16)), x.Names...)
	x.keys = append(make([]uint64, 0, max(n, 16)), x.keys...)
	for i, key := range x.keys {
		*x.slot(key, x.Names[i]) = int32(i + 1)
	}
}

// Find returns a name's number, or -1.
func (x *Index) Find(name string) int {
	if x.slots == nil {
		return -1
	}
	return int(*x.slot(keyOf(name), name)) - 1
}

// Add returns a name's number, and gives it the next one if it has none.
func (x *Index) Add(name string) int {
	if 2*len(x.Names) >= len(x.slots) {
		x.Reserve(max(2*len(x.Names), 1))
	}
	key := keyOf(name)
	slot := x.slot(key, name)
	if *slot == 0 {
		x.Names = append(x.Names, name)
		x.keys = append(x.keys, key)
		*slot = int32(len(x.Names))
	}
	return int(*slot) - 1
}

// emptied returns an empty Index with the memory of x.
func (x *Index) emptied() Index {
	clear(x.slots)
	return Index{Names: x.Names[:0], keys: x.keys[:0], slots: x.slots}
}
