package draft

import (
	"fmt"

	"github.com/myopic-sched/myopic/kernel"
)

// checkUses refuses too many uses of resources, needs and precedences.
func checkUses(count int64) error {
	if count > kernel.MaxUses {
		return fmt.Errorf(`%d uses of resources and pools, and "after" entries: the limit is %d`, count, kernel.MaxUses)
	}
	return nil
}
