package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/myopic-sched/myopic/internal/atomicfile"
)

// ResumeSuffix, added to the name of a sweep's file, names its unfinished work.
const ResumeSuffix = ".resume"

// saveEvery is about the most work that a crash or a kill can lose.
const saveEvery = 2 * time.Second

// RunTo runs the sweep and writes its CSV, which for a shard is the input of [Merge].
func (s *Sweep) RunTo(ctx context.Context, w io.Writer) (*Table, error) {
	t, err := s.Run(ctx)
	if err != nil {
		return nil, err
	}
	return t, s.write(w)
}

// RunToFile is like [Sweep.RunTo], but the file appears only when it is whole.
// Until then the work done is kept beside it, and a later call goes on from
// there. A shard that is already finished is not run again.
func (s *Sweep) RunToFile(ctx context.Context, path string) (*Table, error) {
	if err := s.Validate(); err != nil {
		return nil, err // before any file is touched
	}
	state, progress := path+ResumeSuffix, s.part()
	if err := s.resume(progress, path, state); err != nil {
		return nil, err
	}
	var due time.Time
	save := func() error {
		began := time.Now()
		err := atomicfile.Write(state, progress.write)
		due = time.Now().Add(max(saveEvery, 20*time.Since(began))) // a slow disk gets 5% of the time
		return err
	}
	if err := save(); err != nil { // so that a bad path is found before the work is done
		return nil, err
	}
	err := s.run(ctx, func() error {
		if time.Now().Before(due) {
			return nil
		}
		return save()
	})
	if err == nil {
		err = atomicfile.Write(path, s.write)
	}
	if err == nil {
		return &s.table, os.Remove(state)
	}
	if done, _ := s.searches(); done == 0 {
		return nil, errors.Join(err, os.Remove(state))
	}
	if failure := save(); failure != nil {
		return nil, failure
	}
	return nil, err
}

// part returns a view of the sweep, which follows it as it runs.
func (s *Sweep) part() part {
	grid := s.table.fingerprint(func(Row) int64 { return s.sets })
	return part{Table: &s.table, grid: grid, shard: Shard{s.Shard.Index, s.Shard.parts()}}
}

func (s *Sweep) write(w io.Writer) error {
	if s.Shard == (Shard{}) {
		return s.table.WriteCSV(w)
	}
	p := s.part()
	p.finished = true
	return p.write(w)
}

// resume takes over what an earlier run of the same sweep left in either file.
func (s *Sweep) resume(own part, path, state string) error {
	earlier, err := readPart(state)
	same := func() bool {
		return earlier.grid == own.grid && earlier.shard == own.shard && len(earlier.Rows) == len(own.Rows)
	}
	const advice = "delete it to start afresh, or write to another file"
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if earlier, err = readPart(path); err != nil || !same() {
			return nil // an old result, to be replaced
		}
	case err != nil:
		return fmt.Errorf("%w: %s", err, advice)
	case earlier.shard != own.shard:
		return fmt.Errorf("%s holds unfinished work of shard %v: %s", state, earlier.shard, advice)
	case !same():
		return fmt.Errorf("%s holds unfinished work of another grid (%s): %s", state, difference(earlier.Table, own.Table), advice)
	}
	for i, row := range earlier.Rows {
		s.table.Rows[i].Tally = row.Tally
	}
	return nil
}
