package gate

import (
	"testing"

	"github.com/myopic-sched/myopic/benchstat/internal/record"
)

func TestARuleNamesPackagesAsUsersDo(t *testing.T) {
	id := record.ID{Package: "example.com/m/sum/fast", Name: "Sum"}
	for written, want := range map[rule]bool{
		{Package: "fast"}:      true,
		{Package: "./sum/..."}: true,
		{Package: "./..."}:     true,
		{Bench: "fast.Sum"}:    true,
		{Package: "sum"}:       false,
		{Package: "su/..."}:    false,
		{Bench: "slow.Sum"}:    false,
	} {
		written.Skip = true
		if e, err := written.exception(); err != nil || e.covers(id) != want {
			t.Errorf("%+v: got %v, want %v", written, err, want)
		}
	}
}
