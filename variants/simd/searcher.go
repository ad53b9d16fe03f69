//go:build amd64 && !purego

package simd

import (
	"context"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/zeroalloc"
)

func widestSupported() kernel.Path {
	switch {
	case !cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.BMI2, cpuid.POPCNT):
		return kernel.Scalar
	case !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL):
		return kernel.AVX2
	}
	return kernel.AVX512
}

// New returns a searcher.
func New() kernel.Searcher { return &searcher{scalar: zeroalloc.New()} }

type searcher struct {
	small   smallState
	sliding slidingSearch
	scalar  kernel.Searcher
	spare   kernel.Prepared // for a search that hands over after it has begun
}

// A set is packed for one of the three searches.
type set struct {
	form    form
	path    kernel.Path
	options kernel.Options
	small   smallSet
	sliding slidingSet
	scalar  kernel.Prepared
}

type form uint8

const (
	scalarForm form = iota
	smallForm
	slidingForm
)

// The range of the vector code.
const (
	maxProcessors = 64
	maxResources  = 64
	maxWindow     = 64
)

func (s *searcher) Prepare(p *kernel.Problem, o kernel.Options, reuse kernel.Prepared) kernel.Prepared {
	t, ok := reuse.(*set)
	if !ok {
		t = new(set)
	}
	t.options, t.path = o, paths[len(paths)-1]
	if o.Path != kernel.AnyPath {
		t.path = min(t.path, o.Path)
	}
	vectors := t.path != kernel.Scalar && p.Beyond() == "" && fitsVectors(p, o.K)
	switch {
	case vectors && t.small.pack(p, &o):
		t.form = smallForm
	case vectors && t.sliding.pack(p, &o):
		t.form = slidingForm
	default:
		t.form, t.scalar = scalarForm, s.scalar.Prepare(p, o, t.scalar)
	}
	return t
}

func fitsVectors(p *kernel.Problem, k int) bool {
	if len(p.Processors) > maxProcessors || len(p.Resources) > maxResources || min(k, len(p.Tasks)) > maxWindow {
		return false
	}
	for r := range p.Resources {
		if p.Resources[r].Instances > 1 {
			return false
		}
	}
	return true
}

func (s *searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	switch t := prepared.(*set); t.form {
	case smallForm:
		s.small.search(ctx, t, out)
	case slidingForm:
		if !s.sliding.search(ctx, t, out) {
			s.spare = s.scalar.Prepare(t.sliding.order.Problem, t.options, s.spare)
			s.scalar.Search(ctx, s.spare, out)
		}
	default:
		s.scalar.Search(ctx, t.scalar, out)
	}
}
