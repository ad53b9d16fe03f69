package draft

import (
	"slices"
	"strings"
)

var (
	precedenceStems = []string{"preced", "predec", "successor", "depend", "prereq", "trigger"}
	precedenceWords = strings.Fields(`after before follows following next previous prev pred preds succ succs
		dep deps parent parents child children edges dag chain chains needs blocks blockedby waitsfor waitfor
		runafter runsafter runbefore startafter startsafter upstream downstream`)
)

// StatesPrecedence reports whether the name of a field or column is a usual one
// for an order between tasks.
func StatesPrecedence(name string) bool {
	name = strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name))
	name = strings.ReplaceAll(name, "independ", "")
	return slices.Contains(precedenceWords, name) ||
		slices.ContainsFunc(precedenceStems, func(stem string) bool { return strings.Contains(name, stem) })
}
