//go:build !amd64 || purego

package simd

import (
	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/zeroalloc"
)

// New returns a searcher. This build has no vector code, so it is the best scalar one.
func New() kernel.Searcher { return zeroalloc.New() }

func widestSupported() kernel.Path { return kernel.Scalar }
