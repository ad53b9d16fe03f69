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
	case !cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.BMI1, cpuid.BMI2, cpuid.POPCNT):
		return kernel.Scalar
	case !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL):
		return kernel.AVX2
	}
	return kernel.AVX512
}

// New returns a searcher.
func New() kernel.Searcher { return &searcher{scalar: zeroalloc.New()} }

type searcher struct {
	small          smallState
	ring           ring
	sliding        slidingSearch
	originalNarrow originalSearch[int32]
	originalWide   originalSearch[int64]
	seatedNarrow   seatedSearch[int32]
	seatedWide     seatedSearch[int64]
	spare          seatedSet // for a search that outgrows the ring
	scalar         kernel.Searcher
}

// A set is packed for one of the four kernels, or for scalar code.
type set struct {
	form     form
	path     kernel.Path
	options  kernel.Options
	small    smallSet
	order    order.Tasks // for the other three kernels
	sliding  slidingSet
	original originalSet
	seated   seatedSet
	scalar   kernel.Prepared
}

type form uint8

const (
	scalarForm form = iota
	smallForm
	slidingForm
	originalForm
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
	instances := mostInstances(p)
	if instances == 1 && t.small.pack(p, &t.options) {
		return smallForm
	}
	t.order.Reset(p)
	if len(t.order.Index) == 0 || t.order.Hopeless {
		return scalarForm // there is nothing to search
	}
	switch {
	case t.sliding.pack(&t.order, &t.options, instances):
		return slidingForm
	case instances == 1 && t.original.pack(&t.order, &t.options):
		return originalForm
	}
	t.seated.pack(&t.order, &t.options)
	return seatedForm
}

func mostInstances(p *kernel.Problem) int {
	most := 1
	for r := range p.Resources {
		most = max(most, p.Resources[r].Instances)
	}
	return most
}

func (s *searcher) Search(ctx context.Context, prepared kernel.Prepared, out *kernel.Outcome) {
	t := prepared.(*set)
	switch t.form {
	case scalarForm:
		s.scalar.Search(ctx, t.scalar, out)
		return
	case smallForm:
		s.small.search(ctx, t, out)
		return
	case seatedForm:
		s.searchSeated(ctx, t, &t.seated, out)
	default:
		if !s.searchInRing(ctx, t, out) {
			s.spare.pack(&t.order, &t.options)
			s.searchSeated(ctx, t, &s.spare, out)
		}
	}
	if out.Stop == kernel.Found {
		t.order.AppendInstants(&out.Schedule)
	}
}

// searchInRing returns false if the search needs a longer ring than it may have.
func (s *searcher) searchInRing(ctx context.Context, t *set, out *kernel.Outcome) bool {
	switch {
	case t.form == slidingForm:
		return s.sliding.search(ctx, t, &s.ring, out)
	case t.original.keys.narrow:
		return s.originalNarrow.search(ctx, t, &s.ring, narrowOriginal[t.path], out)
	}
	return s.originalWide.search(ctx, t, &s.ring, wideOriginal[t.path], out)
}

func (s *searcher) searchSeated(ctx context.Context, t *set, packed *seatedSet, out *kernel.Outcome) {
	if packed.keys.narrow {
		s.seatedNarrow.search(ctx, packed, &t.options, narrowPasses[t.path], out)
	} else {
		s.seatedWide.search(ctx, packed, &t.options, widePasses[t.path], out)
	}
	out.Path = t.path
}
