package jsonfile

import (
	"slices"
	"strings"
)

var (
	precedenceStems = []string{"preced", "predec", "successor", "depend", "prereq", "trigger", "follow"}
	precedenceWords = strings.Fields(`after before next previous prev prec pred preds succ succs
		dep deps parent parents child children edges dag chain chains needs requires blocks blockedby waitsfor waitfor
		runafter runsafter runbefore startafter startsafter upstream downstream fromtid totid fromjid tojid`)
)

// statesPrecedence reports whether the name of a field is a usual one
// for an order between tasks.
func statesPrecedence(name string) bool {
	name = strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name))
	name = strings.ReplaceAll(name, "independ", "")
	name = strings.ReplaceAll(name, "followup", "")
	for _, noun := range []string{"ids", "id", "list", "tasks", "task", "jobs", "job"} {
		if stem := strings.TrimSuffix(name, noun); !slices.Contains(precedenceWords, name) {
			name = stem // "Parent task ID" says no more than "Parent"
		}
	}
	return slices.Contains(precedenceWords, name) ||
		slices.ContainsFunc(precedenceStems, func(stem string) bool { return strings.Contains(name, stem) })
}
