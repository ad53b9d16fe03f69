//go:build amd64 && !purego

package simd

import (
	"context"

	"github.com/klauspost/cpuid/v2"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/order"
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
	narrow  seatedSearch[int32]
	wide    seatedSearch[int64]
	scalar  kernel.Searcher
	spare   seatedSet // for a sliding search that hands over after it has begun
}

// A set is packed for one of the three kernels, or for scalar code.
type set struct {
	form    form
	path    kernel.Path
	options kernel.Options
	small   smallSet
	order   order.Tasks // for the other two kernels
	sliding slidingSet
	seated  seatedSet
	scalar  kernel.Prepared
}

type form uint8

const (
	scalarForm form = iota
	smallForm
	slidingForm
	seatedForm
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
	if t.form = t.pack(p); t.form == scalarForm {
		t.scalar = s.scalar.Prepare(p, o, t.scalar)
	}
	return t
}

// pack packs p for the fastest kernel that takes it, if any does.
func (t *set) pack(p *kernel.Problem) form {
	if t.path == kernel.Scalar || p.Beyond() != "" {
		return scalarForm
	}
	single := !hasInstances(p)
	if single && t.small.pack(p, &t.options) {
		return smallForm
	}
	t.order.Reset(p)
	if len(t.order.Index) == 0 || t.order.Hopeless {
		return scalarForm // there is nothing to search
	}
	if single && t.sliding.pack(&t.order, &t.options) {
		return slidingForm
	}
	t.seated.pack(&t.order, &t.options)
	return seatedForm
}

func (s *searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	switch t := prepared.(*set); t.form {
	case smallForm:
		s.small.search(ctx, t, out)
	case slidingForm:
		if !s.sliding.search(ctx, t, out) {
			s.spare.pack(&t.order, &t.options)
			s.searchSeated(ctx, t, &s.spare, out)
		}
	case seatedForm:
		s.searchSeated(ctx, t, &t.seated, out)
	default:
		s.scalar.Search(ctx, t.scalar, out)
	}
}

func (s *searcher) searchSeated(ctx context.Context, t *set, packed *seatedSet, out *kernel.Outcome) {
	if packed.keys.narrow {
		s.narrow.search(ctx, packed, &t.options, narrowPasses[t.path], out)
	} else {
		s.wide.search(ctx, packed, &t.options, widePasses[t.path], out)
	}
	out.Path = t.path
}
