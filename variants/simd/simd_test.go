package simd

import (
	"os"
	"slices"
	"testing"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/conformance"
)

// A run under an emulator names the path that it is there to test, so that it
// cannot pass by quietly testing another.
func TestWidestPathConforms(t *testing.T) {
	widest := slices.Max(Paths())
	if want := os.Getenv("MYOPIC_TEST_PATH"); want != "" && want != widest.String() {
		t.Fatalf("the widest path is %v, want %s", widest, want)
	}
	if err := conformance.Check(New, widest); err != nil {
		t.Error(err)
	}
}

func TestTheVariableCapsThePath(t *testing.T) {
	for name, want := range map[string][]kernel.Path{
		"scalar": {kernel.Scalar},
		"avx2":   {kernel.Scalar, kernel.AVX2},
		"avx512": {kernel.Scalar, kernel.AVX2, kernel.AVX512},
		"":       {kernel.Scalar, kernel.AVX2, kernel.AVX512},
		"neon":   {kernel.Scalar, kernel.AVX2, kernel.AVX512},
	} {
		if got := pathsUpTo(widestAllowed(name)); !slices.Equal(got, want) {
			t.Errorf("%q allows %v, want %v", name, got, want)
		}
	}
}
