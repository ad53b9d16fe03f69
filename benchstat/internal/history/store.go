package history

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
	"github.com/myopic-sched/myopic/internal/atomicfile"
	"github.com/myopic-sched/myopic/internal/child"
	"github.com/myopic-sched/myopic/internal/plaintext"
)

// storeVersion is the name of the store's folder. A change in what is stored, or in how it is measured, needs a new one.
const storeVersion = "history-1"

// A Store keeps what has been measured from one run to the next. Each entry is a file,
// so runs that are interrupted or simultaneous lose nothing.
type Store struct {
	Fresh bool // what earlier runs stored is not used

	reused  bool   // an entry came from an earlier run
	failure error  // the first failure to write, which costs only time
	dir     string // empty for a store that keeps nothing on disk
	setting string // all that a measurement depends on, beside its commits
	entries map[string][]byte
}

// NewStore returns a store that forgets everything when the run ends.
func NewStore() *Store { return &Store{entries: map[string][]byte{}} }

// OpenStore returns the store in a checkout's git folder, for this machine and the workshop's settings.
func OpenStore(ctx context.Context, w *workshop.Workshop) (*Store, error) {
	compiler, err := child.Place{Dir: w.Checkout.Dir(), Env: w.Env}.Output(ctx, "go", "env",
		"GOVERSION", "GOOS", "GOARCH", "GOAMD64", "GOARM64", "GOEXPERIMENT", "GOFLAGS", "CGO_ENABLED")
	limits := w.Plan.Limits
	s := NewStore()
	s.dir = filepath.Join(w.Checkout.GitDir, "myopic", storeVersion)
	s.setting = fmt.Sprintln(compiler, cpuid.CPU.BrandName, runtime.GOMAXPROCS(0), os.Getenv("GOGC"), os.Getenv("GODEBUG"),
		w.Selection.Tags, w.Plan.Length, w.Plan.Rounds, limits.Time, limits.Filter, limits.Exceptions)
	return s, err
}

// Remarks returns what a reader of the results should know about the store.
func (s *Store) Remarks() (remarks []string) {
	if s.reused {
		remarks = append(remarks, "measurements from an earlier run were reused (--fresh takes them again)")
	}
	if s.failure != nil {
		remarks = append(remarks, "the measurements could not be kept: "+plaintext.Escape(s.failure.Error()))
	}
	return remarks
}

func (s *Store) path(key string) string {
	return filepath.Join(s.dir, fmt.Sprintf("%x", sha256.Sum256([]byte(s.setting+key))))
}

// load reports whether the store has an entry. A damaged one is as good as none.
func (s *Store) load(key string, value any) bool {
	data, current := s.entries[key]
	if !current && !s.Fresh && s.dir != "" {
		data, _ = os.ReadFile(s.path(key))
	}
	if gob.NewDecoder(bytes.NewReader(data)).Decode(value) != nil {
		return false
	}
	if !current {
		s.entries[key] = data
		s.reused = true
	}
	return true
}

func (s *Store) save(key string, value any) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	s.entries[key] = data.Bytes()
	if err == nil && s.dir != "" {
		err = cmp.Or(os.MkdirAll(s.dir, 0o777), atomicfile.WriteBytes(s.path(key), data.Bytes()))
	}
	s.failure = cmp.Or(s.failure, err)
}
