// Package sample has ten operations of different kinds. Each does its work some number of times over,
// which a constant in passes.go gives, so that raising it from 10 to 12 plants a slowdown of 20%.
package sample

import (
	"crypto/sha256"
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

var (
	numbers = rand.New(rand.NewPCG(1, 2)).Perm(512)
	text    = []byte(strings.Repeat("Order 66 left depot 7 at 09:30, for ada@example.com. ", 8))
	address = regexp.MustCompile(`\w+@\w+\.com`)
)

func Sum() (total int) {
	for range passesSum {
		for _, n := range numbers {
			total += n
		}
	}
	return total
}

func Sort(buffer []int) int {
	for range passesSort {
		copy(buffer, numbers)
		slices.Sort(buffer)
	}
	return buffer[0]
}

func Lookup(table map[int]int) (total int) {
	for range passesLookup {
		for _, n := range numbers {
			total += table[n]
		}
	}
	return total
}

func Insert() (size int) {
	for range passesInsert {
		table := map[int]int{}
		for _, n := range numbers[:128] {
			table[n] = n
		}
		size += len(table)
	}
	return size
}

func Format(buffer []byte) int {
	for range passesFormat {
		buffer = buffer[:0]
		for _, n := range numbers[:32] {
			buffer = strconv.AppendFloat(buffer, float64(n)/7, 'g', -1, 64)
		}
	}
	return len(buffer)
}

type order struct {
	Name  string
	Items []int
}

func Marshal() (size int) {
	for range passesMarshal {
		encoded, _ := json.Marshal(order{Name: "depot", Items: numbers[:32]})
		size += len(encoded)
	}
	return size
}

func Hash() (total int) {
	for range passesHash {
		total += int(sha256.Sum256(text)[0])
	}
	return total
}

func Match() (found int) {
	for range passesMatch {
		if address.Match(text) {
			found++
		}
	}
	return found
}

// Chase follows links through an array that is larger than the first level of cache.
func Chase(next []int32, at int32) int32 {
	for range passesChase * 200 {
		at = next[at]
	}
	return at
}

func Lock(lock *sync.Mutex, count *int) {
	for range passesLock * 20 {
		lock.Lock()
		*count++
		lock.Unlock()
	}
}
