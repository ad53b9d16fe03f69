package draft

import (
	"fmt"
	"hash/maphash"
	"math/bits"
	"strconv"
)

// An Index numbers names from 0. Looking names up is most of the work of reading,
// and this takes a fraction of a map's time and memory. The zero Index is empty.
type Index struct {
	Names []string
	slots []int32 // open addressing: a name's number plus 1, or 0
}

var seed = maphash.MakeSeed()

// Reserve makes room for n names in all.
func (x *Index) Reserve(n int) {
	if 2*n <= len(x.slots) {
		return
	}
	x.slots = make([]int32, max(32, 1<<bits.Len(uint(2*n-1))))
	x.Names = append(make([]string, 0, max(n, 16)), x.Names...)
	for i, name := range x.Names {
		*x.slot(name) = int32(i + 1)
	}
}

func (x *Index) slot(name string) *int32 {
	mask := uint64(len(x.slots) - 1)
	for h := maphash.String(seed, name); ; h++ {
		if slot := &x.slots[h&mask]; *slot == 0 || x.Names[*slot-1] == name {
			return slot
		}
	}
}

// Find returns a name's number, or -1.
func (x *Index) Find(name string) int {
	if x.slots == nil {
		return -1
	}
	return int(*x.slot(name)) - 1
}

// Add returns a name's number, and gives it the next one if it has none.
func (x *Index) Add(name string) int {
	x.Reserve(len(x.Names) + 1)
	slot := x.slot(name)
	if *slot == 0 {
		x.Names = append(x.Names, name)
		*slot = int32(len(x.Names))
	}
	return int(*slot) - 1
}

// settleNames names the tasks that have no name, and refuses a name used twice.
func (b *Builder) settleNames() error {
	taken := &b.taskNames
	taken.Reserve(len(b.problem.Tasks))
	for i := range b.problem.Tasks {
		t := &b.problem.Tasks[i]
		if t.Name == "" {
			continue
		}
		if known := len(taken.Names); taken.Add(t.Name) < known {
			return fmt.Errorf("%s: duplicate task name %.80q, first used at %s",
				b.Place(b.sources[i].at), t.Name, b.placeOf(t.Name))
		}
	}
	for i := range b.problem.Tasks {
		if t := &b.problem.Tasks[i]; t.Name == "" {
			for t.Name = "task" + strconv.Itoa(i+1); taken.Find(t.Name) >= 0; {
				t.Name += "_"
			}
		}
	}
	return nil
}

// placeOf returns the place of the first task with the given name.
func (b *Builder) placeOf(name string) string {
	i := 0
	for b.problem.Tasks[i].Name != name {
		i++
	}
	return b.Place(b.sources[i].at)
}
