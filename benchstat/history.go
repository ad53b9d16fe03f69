package benchstat

import (
	"context"
	"fmt"
	"io"

	"github.com/myopic-sched/myopic/benchstat/internal/history"
	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
	"github.com/myopic-sched/myopic/internal/chart"
)

// A History says which commits to search for those at which a benchmark moved.
type History struct {
	Range  string // as in v1.2.0..HEAD
	Stride int    // measure at least one commit in so many; 0 makes about four parts of the range
	Fresh  bool   // measure again what an earlier search has stored in the git folder
	Plot   string // if not empty, the SVG file to draw the series in
}

// History bisects a range of commits in the checkout that holds dir, and writes the steps to w.
// The verdict is [Pass] if all could be judged, whatever has moved, and otherwise [Inconclusive].
func (g Gate) History(ctx context.Context, w io.Writer, dir string, h History, b Benchmarks) (Verdict, error) {
	if h.Stride < 0 {
		return 0, fmt.Errorf("the stride is %d: it cannot be negative", h.Stride)
	}
	var found *history.History
	err := g.inWorkshop(ctx, dir, b, func(budget context.Context, shop *workshop.Workshop) error {
		commits, err := shop.Checkout.Range(ctx, h.Range)
		if err != nil {
			return err
		}
		store, err := history.OpenStore(ctx, shop)
		if err != nil {
			return err
		}
		store.Fresh = h.Fresh
		found, err = history.Search(budget, history.NewLab(shop, store), commits, h.Stride, g.progress)
		found.Remarks = store.Remarks()
		if err == nil && len(found.Benchmarks) == 0 {
			return fmt.Errorf("%w, or none builds", shop.NoMatch())
		}
		return err
	})
	if outOfTime(ctx, err) {
		found.Remarks = append(found.Remarks, g.overBudget())
	} else if err != nil {
		return 0, err
	}
	if err := g.write(w, found); err != nil {
		return 0, err
	}
	if plot := found.Plot(); h.Plot != "" && len(plot.Series) > 0 {
		if err := chart.Save(h.Plot, plot); err != nil {
			return 0, err
		}
	}
	return verdicts[found.Verdict()], nil
}
