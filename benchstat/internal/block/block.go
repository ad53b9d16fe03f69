// Package block rewrites the generated part of a Markdown file.
package block

import (
	"fmt"
	"os"
	"strings"

	"github.com/myopic-sched/myopic/internal/atomicfile"
)

// Replace puts text between <!-- name --> and <!-- /name -->, and leaves the rest of the file as it is.
func Replace(path, name, text string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	opening, closing := "<!-- "+name+" -->", "<!-- /"+name+" -->"
	before, rest, opened := strings.Cut(string(page), opening)
	_, after, closed := strings.Cut(rest, closing)
	switch {
	case !opened:
		return fmt.Errorf("%s has no markers %s and %s", path, opening, closing)
	case !closed:
		return fmt.Errorf("%s: %s is not followed by %s", path, opening, closing)
	}
	return atomicfile.WriteBytes(path, []byte(before+opening+"\n\n"+strings.TrimSpace(text)+"\n\n"+closing+after))
}
