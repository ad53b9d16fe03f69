package sweep

import (
	"fmt"
	"strconv"
	"strings"
)

// maxShards is above the largest job array that Slurm allows.
const maxShards = 10_000_000

// A Shard is part Index of Count, from 0. The zero Shard is the whole sweep.
//
// Sets are dealt to the shards in turn, so each has a like share of every row,
// however uneven the rows' costs are.
type Shard struct{ Index, Count int }

// ParseShard is the inverse of [Shard.String].
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, badIndex := strconv.Atoi(index)
	n, badCount := strconv.Atoi(count)
	if badIndex != nil || badCount != nil || n < 1 {
		return Shard{}, fmt.Errorf("shard %q: want I/N, such as 0/8", text)
	}
	return Shard{i, n}, Shard{i, n}.validate()
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.parts()) }

func (s Shard) parts() int { return max(s.Count, 1) }

func (s Shard) validate() error {
	if s.Count < 0 || s.Count > maxShards {
		return fmt.Errorf("%d shards: the limit is %d", s.Count, maxShards)
	}
	if s.Index < 0 || s.Index >= s.parts() {
		return fmt.Errorf("shard %v does not exist: shards count from 0, so the last is %d", s, s.parts()-1)
	}
	return nil
}

// set returns the number of the shard's i-th set of a family. Each family starts
// the deal at another shard, so all have work even when they outnumber the sets.
func (s Shard) set(family int, i int64) int64 {
	return int64((s.Index+family)%s.parts()) + i*int64(s.parts())
}

// size returns how many of a family's sets are the shard's.
func (s Shard) size(family int, sets int64) int64 {
	return (sets - s.set(family, 0) + int64(s.parts()) - 1) / int64(s.parts())
}
