//go:build !purego

package restarts

import "github.com/myopic-sched/myopic/kernel"

var kernelsByPath = [...]*kernels{
	kernel.Scalar: &plain,
	kernel.AVX2:   {chooseAVX2, placeAVX2, claimAVX2, clampAVX2, blameAVX2},
	kernel.AVX512: {chooseAVX512, placeAVX512, claimAVX512, clampAVX512, blameAVX512},
}

func chooseAVX2(l *lanes, task *row)
func placeAVX2(l *lanes, task *row)
func claimAVX2(l *lanes)
func clampAVX2(l *lanes)
func blameAVX2(l *lanes)

func chooseAVX512(l *lanes, task *row)
func placeAVX512(l *lanes, task *row)
func claimAVX512(l *lanes)
func clampAVX512(l *lanes)
func blameAVX512(l *lanes)
