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
	keys  []key   // by number
	slots []int32 // open addressing: a name's number plus 1, or 0
}

// The hashes differ from run to run, so that no file can make its names collide.
var (
	seed       = maphash.MakeSeed()
	multiplier = rand.Uint64() | 1
)

// A key holds a name of up to 15 bytes and its length, so that a look-up seldom has
// to fetch the name itself. Of a longer name it holds a hash.
type key struct{ head, tail uint64 }

const (
	lengthShift = 56      // the length is in the top byte of the last word that is used
	longName    = 1 << 63 // as a tail
)

// keyOf loads a name in parts that overlap, to spare a loop.
func keyOf(name string) key {
	n := uint(len(name))
	length := uint64(n) << lengthShift
	switch {
	case n >= 16:
		return key{maphash.String(seed, name), longName}
	case n >= 8:
		first := binary.LittleEndian.Uint64([]byte(name[:8]))
		last := binary.LittleEndian.Uint64([]byte(name[n-8:]))
		return key{first, last>>(8*(16-n)) | length}
	case n >= 4:
		first := binary.LittleEndian.Uint32([]byte(name[:4]))
		last := binary.LittleEndian.Uint32([]byte(name[n-4:]))
		return key{head: uint64(first) | uint64(last)<<(8*(n-4)) | length}
	case n > 0:
		return key{head: uint64(name[0]) | uint64(name[n/2])<<(8*(n/2)) | uint64(name[n-1])<<(8*(n-1)) | length}
	}
	return key{}
}

// spread returns the number of the key's slot, before it is masked.
func (k key) spread() uint64 {
	const golden = 0x9e3779b97f4a7c15 // a second round spreads names that count upwards
	high, low := bits.Mul64(k.head^golden, k.tail^multiplier)
	return (high ^ low) * golden >> 32
}

// FindShort is [Index.Find] for a name of up to 7 bytes that is loaded into a word,
// lowest first. To be quick it looks in one slot, so it may miss the name.
func (x *Index) FindShort(word uint64, length int) int {
	k := key{head: word | uint64(length)<<lengthShift}
	if len(x.slots) > 0 {
		if n := x.slots[k.spread()&uint64(len(x.slots)-1)]; n > 0 && x.keys[n-1] == k {
			return int(n - 1)
		}
	}
	return -1
}

// slot returns where a name's number is, or else where it belongs.
func (x *Index) slot(k key, name string) *int32 {
	mask := uint64(len(x.slots) - 1)
	for h := k.spread(); ; h++ {
		slot := &x.slots[h&mask]
		if *slot == 0 || x.keys[*slot-1] == k && (k.tail != longName || x.Names[*slot-1] == name) {
			return slot
		}
	}
}

// Reserve makes room for n names in all.
func (x *Index) Reserve(n int) {
	const fewestSlots = 256 // a few names then seldom collide
	if 2*n <= len(x.slots) {
		return
	}
	x.slots = make([]int32, max(fewestSlots, 1<<bits.Len(uint(2*n-1))))
	x.Names = append(make([]string, 0, max(n, 16)), x.Names...)
	x.keys = append(make([]key, 0, max(n, 16)), x.keys...)
	for i, k := range x.keys {
		*x.slot(k, x.Names[i]) = int32(i + 1)
	}
}

// Find returns a name's number, or -1.
func (x *Index) Find(name string) int {
	if x.slots == nil {
		return -1
	}
	return int(*x.slot(keyOf(name), name)) - 1
}

// batch is how many names findBatch takes.
const batch = 128

// findBatch is [Index.Find] for several names, in an index that is not empty. In a large
// one each look-up waits for memory twice, and taking them a step at a time lets
// those waits overlap.
func (x *Index) findBatch(names []string) (numbers [batch]int32) {
	var keys, held [batch]key
	for i, name := range names {
		keys[i] = keyOf(name)
	}
	mask := uint64(len(x.slots) - 1)
	for i := range names {
		numbers[i] = x.slots[keys[i].spread()&mask] - 1
	}
	for i := range names {
		held[i] = x.keys[max(numbers[i], 0)]
	}
	for i, name := range names {
		if held[i] != keys[i] || keys[i].tail == longName {
			numbers[i] = *x.slot(keys[i], name) - 1
		}
	}
	return numbers
}

// Add returns a name's number, and gives it the next one if it has none.
func (x *Index) Add(name string) int {
	if 2*len(x.Names) >= len(x.slots) {
		x.Reserve(max(2*len(x.Names), 1))
	}
	k := keyOf(name)
	slot := x.slot(k, name)
	if *slot == 0 {
		x.Names = append(x.Names, name)
		x.keys = append(x.keys, k)
		*slot = int32(len(x.Names))
	}
	return int(*slot) - 1
}

// emptied returns an empty Index with the memory of x.
func (x *Index) emptied() Index {
	clear(x.slots)
	return Index{Names: x.Names[:0], keys: x.keys[:0], slots: x.slots}
}
