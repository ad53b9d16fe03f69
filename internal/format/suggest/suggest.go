// Package suggest finds the name that a misspelt one was meant to be.
package suggest

import (
	"fmt"
	"strings"
)

// longest bounds the work of one comparison.
const longest = 64

// Hint returns `; did you mean "name"?`, or nothing if no name is near.
func Hint(wrong string, names []string) string {
	if name, found := Nearest(wrong, names); found {
		return fmt.Sprintf("; did you mean %q?", name)
	}
	return ""
}

// Nearest returns the name that is fewest edits from wrong, if that is about one
// for every four letters or less. Letter case does not count.
func Nearest(wrong string, names []string) (nearest string, found bool) {
	if len(wrong) > longest {
		return "", false
	}
	wrong = strings.ToLower(wrong)
	least := (len(wrong)+1)/4 + 1
	for _, name := range names {
		if gap := len(name) - len(wrong); max(gap, -gap) >= least {
			continue
		}
		if edits := distance(wrong, strings.ToLower(name)); edits < least {
			nearest, found, least = name, true, edits
		}
	}
	return nearest, found
}

// distance counts insertions, deletions, changes and swaps of neighbours.
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range old {
		old[j] = j
	}
	for i := range len(a) {
		row[0] = i + 1
		for j := range len(b) {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, old, row = old, row, older
	}
	return old[len(b)]
}
