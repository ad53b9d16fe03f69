package sweep

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Merge adds up the files of a sweep's shards, in any order. It refuses a shard
// that is missing, doubled, unfinished, damaged or from another sweep.
func Merge(paths ...string) (*Table, error) {
	if len(paths) == 0 {
		return nil, errors.New("no shards to merge")
	}
	var whole part
	pathOf := map[int]string{}
	for _, path := range paths {
		p, err := readPart(path)
		if err != nil {
			return nil, err
		}
		if whole.Table == nil {
			whole = p
		}
		switch earlier, doubled := pathOf[p.shard.Index]; {
		case p.grid != whole.grid || len(p.Rows) != len(whole.Rows):
			return nil, fmt.Errorf("%s is from another grid than %s: %s", path, paths[0], difference(p.Table, whole.Table))
		case p.shard.Count != whole.shard.Count:
			return nil, fmt.Errorf("%s is one of %d shards, but %s is one of %d", path, p.shard.Count, paths[0], whole.shard.Count)
		case !p.finished:
			return nil, fmt.Errorf("%s: shard %v is unfinished: run its sweep again to resume it", path, p.shard)
		case doubled:
			return nil, fmt.Errorf("shard %v is doubled: in %s and in %s", p.shard, earlier, path)
		}
		pathOf[p.shard.Index] = path
		if p.Table != whole.Table {
			for i, row := range p.Rows {
				whole.Rows[i].add(row.Tally)
			}
		}
	}
	if lacking := whole.shard.Count - len(pathOf); lacking > 0 {
		return nil, fmt.Errorf("missing %d of the %d shards: %s", lacking, whole.shard.Count, gaps(pathOf, whole.shard.Count))
	}
	if whole.fingerprint(func(r Row) int64 { return r.Sets }) != whole.grid {
		return nil, errors.New("the shards do not add up to their grid")
	}
	return whole.Table, nil
}

// difference says how the tables of two sweeps differ.
func difference(a, b *Table) string {
	if len(a.Rows) != len(b.Rows) {
		return fmt.Sprintf("it has %d rows, not %d", len(a.Rows), len(b.Rows))
	}
	if identity(a.columns) != identity(b.columns) {
		return "it has other columns"
	}
	for i, row := range a.Rows {
		for j, name := range a.columns {
			if other := b.Rows[i].key[j]; row.key[j] != other {
				return fmt.Sprintf("line %d has %s %q, not %q", i+2, name, row.key[j], other)
			}
		}
	}
	return "it has another number of sets"
}

// gaps lists the indexes below count that are absent, as sbatch --array takes them.
func gaps(present map[int]string, count int) string {
	var runs []string
	for i := 0; i < count; i++ {
		if present[i] != "" {
			continue
		}
		first, run := i, strconv.Itoa(i)
		for i+1 < count && present[i+1] == "" {
			i++
		}
		if i > first {
			run += "-" + strconv.Itoa(i)
		}
		runs = append(runs, run)
	}
	return strings.Join(runs, ",")
}
