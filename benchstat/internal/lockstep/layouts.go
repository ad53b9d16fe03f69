package lockstep

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Where its functions lie can make the same code faster or slower, even when they are aligned.
// A layout that lasted from round to round would pass for a change that every run confirms.
// So each side of each round has a layout of its own, and the control shows that luck too.

// relink returns the programs of the next round, by side.
func (p *Pair) relink(ctx context.Context) (programs [sides]string, err error) {
	// The names have one length, because the length of a program's arguments shifts its stack.
	for side := range programs {
		programs[side] = filepath.Join(p.Dir, fmt.Sprintf("side%d.exe", side))
	}
	sources := []source{oldSide: p.base, newSide: p.change, controlSide: p.base}
	// The last round's base, if there is one, saves linking a control.
	if os.Rename(programs[oldSide], programs[controlSide]) == nil {
		sources = sources[:controlSide]
	}
	return programs, together(sources, func(side int, s source) error {
		const seeds = 1 << 30
		return s.compile(ctx, programs[side], fmt.Sprint("-s -w -randlayout=", 1+rand.IntN(seeds)))
	})
}
