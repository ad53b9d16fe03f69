package main

import (
	"strings"
	"testing"
	"testing/synctest"
)

// The clock is simulated, so no goroutine is ever held up.
func TestEveryAdmittedRequestRunsInTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		ledger := 0
		if err := serve(&out, makeRequests(200, &ledger)); err != nil {
			t.Fatal(err)
		}
		count := func(text string) int { return strings.Count(out.String(), text) }
		if count("admitted") == 0 || count("refused") == 0 || count("ends") != count("admitted") || count("with -")+count("overran") > 0 {
			t.Error(out.String())
		}
		writes := 0
		for line := range strings.Lines(out.String()) {
			if strings.Contains(line, "write") && strings.Contains(line, "ends") {
				writes++
			}
		}
		if ledger != writes {
			t.Errorf("the ledger has %d of %d writes", ledger, writes)
		}
	})
}
