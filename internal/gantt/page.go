package gantt

import (
	"io"

	"github.com/myopic-sched/myopic/kernel"
)

// WritePage draws r as one self-contained page.
func WritePage(w io.Writer, p *kernel.Problem, r kernel.Result) error {
	if _, err := io.WriteString(w, "<!doctype html>\n<meta charset=\"utf-8\">\n"); err != nil {
		return err
	}
	return WriteSVG(w, p, r)
}
